// What is drawn on top of the volumes: tracks and hits, axes, highlights, and the results of checks.
import type { Trail } from '../geometry-protocol.js';
import type { Vector } from '../rootscope.js';
import type { Context } from './painter.js';
import type { Shot } from './shot.js';
import { AXES, ORIGIN, along, extentOf, length, scaled, short } from './vectors.js';

/** Points, or the ends of lines in pairs. Without a colour, each has its own as a fourth number. */
export interface Marks {
  numbers: ArrayLike<number>;
  kind: 'points' | 'lines';
  color?: string;
  width: number;
}

const AXIS_COLORS = { x: '#d1362f', y: '#2b9348', z: '#2f6fd6' };

/** One path for each colour, since a stroke costs far more than a line. */
class Paths extends Map<string, Path2D> {
  of(color: string): Path2D {
    return this.get(color) ?? this.set(color, new Path2D()).get(color)!;
  }

  dot(color: string, place: [number, number] | undefined, size: number): void {
    if (place) this.of(color).rect(place[0] - size / 2, place[1] - size / 2, size, size);
  }

  paint(context: Context, width?: number): void {
    for (const [color, path] of this) {
      Object.assign(context, { strokeStyle: color, fillStyle: color, lineWidth: width ?? 1 });
      if (width) context.stroke(path);
      else context.fill(path);
    }
  }
}

function drawTrails(context: Context, shot: Shot, trails: Trail[]): void {
  const [lines, dots, now] = [new Paths(), new Paths(), shot.settings.time ?? Infinity];
  for (const { color, isTrack, points, times } of trails) {
    const css = shot.settings.dark && Math.max(...color) < 40 ? 'white' : `rgb(${color.join(' ')})`;
    for (let at = 0; 3 * at < points.length; at++) {
      if (!isTrack) dots.dot(css, shot.place(points, 3 * at), 3);
      else if (at && times[at - 1]! <= now) shot.line(lines.of(css), points, 3 * at - 3, 3 * at, times[at]! <= now ? 1 : (now - times[at - 1]!) / (times[at]! - times[at - 1]!));
    }
  }
  lines.paint(context, trails.length > 200 ? 1 : 1.5);
  dots.paint(context);
}

function drawMarks(context: Context, shot: Shot, { numbers, kind, color, width }: Marks): void {
  const [paths, stride] = [new Paths(), color ? 3 : 4];
  for (let at = 0; at < numbers.length; at += kind === 'lines' ? 2 * stride : stride) {
    const css = color ?? `#${numbers[at + 3]!.toString(16).padStart(6, '0')}`;
    if (kind === 'lines') shot.line(paths.of(css), numbers, at, at + stride);
    else paths.dot(css, shot.place(numbers, at), width);
  }
  paths.paint(context, kind === 'lines' ? width : undefined);
}

/** Through the origin, with ticks in cm. */
function drawAxes(context: Context, shot: Shot): void {
  const rough = Math.max(length(extentOf(shot.bounds)) / 400, Math.min(70 * shot.pixel, length(extentOf(shot.bounds)) / 4));
  const step = [1, 2, 5, 10].map((digit) => digit * 10 ** Math.floor(Math.log10(rough))).find((own) => own >= rough)!;
  Object.assign(context, { font: '11px system-ui, sans-serif', lineJoin: 'round' });
  const label = (text: string, point: Vector, color: string): void => {
    const place = shot.place(point);
    if (!place) return;
    Object.assign(context, { fillStyle: color, strokeStyle: shot.settings.dark ? '#000c' : '#fffc', lineWidth: 3 });
    context.strokeText(text, place[0] + 4, place[1] - 4);
    context.fillText(text, place[0] + 4, place[1] - 4);
  };
  Object.entries(AXES).forEach(([name, axis], index) => {
    const color = AXIS_COLORS[name as keyof typeof AXES];
    if (length(along(axis, shot.forward, -shot.forward[index]!)) < 0.1) return;
    const [low, high] = [shot.bounds.min[index]!, shot.bounds.max[index]!];
    const count = Math.ceil(high / step) - Math.floor(low / step) + 1;
    const values = Array.from({ length: count }, (_, at) => (Math.floor(low / step) + at) * step);
    drawMarks(context, shot, { numbers: [values[0]!, values.at(-1)!].flatMap((value) => along(ORIGIN, axis, value)), kind: 'lines', color, width: 1 });
    drawMarks(context, shot, { numbers: values.flatMap((value) => scaled(axis, value)), kind: 'points', color, width: 3 });
    values.forEach((value, at) => (value || at === count - 1) && label(at === count - 1 ? `${name} = ${short(value)} cm` : short(value), scaled(axis, value), color));
  });
}

export function drawOverlay(context: Context, shot: Shot, trails: Trail[], marks: Marks[]): void {
  context.save();
  context.scale(context.canvas.width / shot.width, context.canvas.height / shot.height);
  if (shot.settings.tracks) drawTrails(context, shot, trails);
  for (const own of marks) drawMarks(context, shot, own);
  if (shot.settings.axes) drawAxes(context, shot);
  context.restore();
}
