// Marking rows on the plot of a query: a range with the brush, or an outline with the lasso.
import { element, place } from './dom.js';
import type { Easel } from './easel.js';

type Point = [x: number, y: number];
export type Range = [number, number] | undefined;

export const MARKING_STYLE = `
  .brushed { pointer-events: none; background: #e6610022; border: 1px solid #e66100 }
  .lasso { inset: 0; width: 100%; height: 100%; pointer-events: none; fill: #e6610022; stroke: #e66100; stroke-width: 1.5 }
  canvas:not(.marking) ~ .lasso { display: none }
  canvas.marking { touch-action: none }
`;

export interface Marking {
  tool: 'zoom' | 'brush' | 'lasso';
  /** Of x and y. */
  brushed: [Range, Range];
  /** A click gives no condition, and takes the brush away. */
  onBrush(condition: string, ranges: [Range, Range]): void;
  onLasso(condition: string): void;
}

/** A lasso gets a corner after this many pixels, and loses those that bend it by less than one. */
const LASSO_STEP = 4;
const LASSO_TOLERANCE = 1;

/** Keeps the corner that lies furthest from the chord, as long as that is far enough, and so on for both halves. */
function simplified(points: Point[]): Point[] {
  const [[ax, ay], [bx, by]] = [points[0]!, points.at(-1)!];
  const chord = Math.hypot(bx - ax, by - ay);
  const distances = points.map(([x, y]) => (chord ? Math.abs((bx - ax) * (y - ay) - (by - ay) * (x - ax)) / chord : Math.hypot(x - ax, y - ay)));
  const at = distances.indexOf(Math.max(...distances));
  if (!(distances[at]! > LASSO_TOLERANCE)) return [points[0]!, points.at(-1)!];
  return [...simplified(points.slice(0, at + 1)).slice(0, -1), ...simplified(points.slice(at))];
}

/** Takes the drags that a tool is for before the plot's own gestures see them. Gives a way to show the brush again. */
export function listenForMarks(easel: Easel, canvas: HTMLCanvasElement, root: ParentNode, signal: AbortSignal, marking: () => Marking | undefined): () => void {
  const box = Object.assign(element('div', 'brushed', root), { hidden: true });
  const svg = root.appendChild(document.createElementNS('http://www.w3.org/2000/svg', 'svg'));
  const outline = svg.appendChild(document.createElementNS('http://www.w3.org/2000/svg', 'polygon'));
  svg.classList.add('lasso');
  svg.ariaHidden = 'true';
  let trail: Point[] = [];

  function show(): void {
    const { tool = 'zoom', brushed = [] } = marking() ?? {};
    canvas.classList.toggle('marking', tool !== 'zoom');
    outline.removeAttribute('points');
    place(box, easel.plot.boxOf(Float64Array.from(brushed[0] ?? []), Float64Array.from(brushed[1] ?? [])));
  }

  const on = (type: 'pointerdown' | 'pointermove' | 'pointerup' | 'pointercancel', listener: (event: PointerEvent, at: Point) => void): void =>
    canvas.addEventListener(type, (event) => {
      const starts = type === 'pointerdown' && event.button === 0 && !event.shiftKey && (marking()?.tool ?? 'zoom') !== 'zoom' && !easel.plot.turnsAt(event.offsetX, event.offsetY);
      if (!starts && !trail.length) return;
      event.stopImmediatePropagation();
      listener(event, [event.offsetX, event.offsetY]);
    }, { signal, capture: true });

  on('pointerdown', ({ pointerId }, at) => {
    trail = [at];
    canvas.setPointerCapture(pointerId);
  });
  on('pointermove', (_, at) => {
    const last = trail.at(-1)!;
    if (marking()?.tool === 'brush') return place(box, easel.plot.selection(...trail[0]!, ...at));
    if (Math.hypot(at[0] - last[0], at[1] - last[1]) >= LASSO_STEP) trail.push(at);
    outline.setAttribute('points', trail.join(' '));
  });
  on('pointerup', (_, at) => {
    const [drawn, wanted] = [[...trail, at], marking()];
    trail = [];
    show();
    if (wanted?.tool === 'brush') {
      const [condition = '', ranges] = easel.plot.brush(...drawn[0]!, ...at) as [string | undefined, [Range, Range]];
      return wanted.onBrush(condition, ranges);
    }
    const condition = easel.plot.lasso(Float64Array.from(simplified(drawn).flat()));
    if (condition) wanted?.onLasso(condition);
  });
  on('pointercancel', () => {
    trail = [];
    show();
  });
  return show;
}
