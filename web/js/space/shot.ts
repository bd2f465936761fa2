// One picture to be made: its camera, its light and its cut, in the numbers that shaders and workers take.
import type { Bounds, Frame } from '../geometry-protocol.js';
import type { Camera, Clip, Vector } from '../rootscope.js';
import type { Settings } from './settings.js';
import { AXES, along, centreOf, cornersOf, cross, dot, extentOf, length, radians, scaled, unit } from './vectors.js';

/** The tangent of half the field of view, across the shorter side. */
const SPREAD = Math.tan(radians(15));
/** The yaw and the pitch of each camera at first. */
const ANGLES: Record<Settings['projection'], [number, number]> = { perspective: [55, 24], xy: [0, 0], xz: [0, -90], zy: [-90, 0] };

/** The directions to the right, up and away. */
function basis(yaw: number, pitch: number): [Vector, Vector, Vector] {
  const [turn, rise] = [radians(yaw), radians(pitch)];
  const right: Vector = [Math.cos(turn), 0, -Math.sin(turn)];
  const back: Vector = [Math.sin(turn) * Math.cos(rise), Math.sin(rise), Math.cos(turn) * Math.cos(rise)];
  return [right, cross(back, right), scaled(back, -1)];
}

/** The planes round what is cut away, or round what is kept. */
function planesOf(clip: Clip | null): [planes: number[][], keeps: boolean] {
  if (!clip) return [[], false];
  const plane = (normal: Vector, offset = 0): number[] => [...normal, dot(normal, clip.point) + offset];
  if (clip.shape === 'plane') return [[plane(scaled(unit(clip.normal), -1))], false];
  if (clip.shape === 'box') return [Object.values(AXES).flatMap((axis, at) => [1, -1].map((side) => plane(scaled(axis, side), clip.size[at]! / 2))), clip.keepsInside];
  const [first, second] = { x: [AXES.y, AXES.z], y: [AXES.z, AXES.x], z: [AXES.x, AXES.y] }[clip.axis] as [Vector, Vector];
  const toward = (degrees: number): Vector => along(scaled(first, Math.cos(radians(degrees))), second, Math.sin(radians(degrees)));
  const turn = clip.angle > 180 ? -90 : 90;
  return [[plane(toward(clip.from - turn)), plane(toward(clip.from + clip.angle + turn))], clip.angle > 180];
}

export class Shot {
  readonly camera: Camera;
  readonly right: Vector;
  readonly up: Vector;
  readonly forward: Vector;
  readonly isFlat: boolean;
  private readonly eye: Vector;
  private readonly radius: number;
  /** Half the width and the height of what is seen: at a distance of 1, unless the camera is orthographic. */
  private readonly halves: [number, number];
  private readonly depths: [number, number];

  /** The size is in CSS pixels. */
  constructor(readonly settings: Settings, readonly bounds: Bounds, readonly width: number, readonly height: number) {
    this.isFlat = settings.projection !== 'perspective';
    const { camera } = settings;
    const [yaw, pitch] = camera && !this.isFlat ? [camera.yaw, camera.pitch] : ANGLES[settings.projection];
    [this.right, this.up, this.forward] = basis(yaw, pitch);
    this.radius = length(extentOf(bounds)) / 2 || 1;
    this.halves = [width, height].map((side) => (SPREAD * side) / Math.min(width, height)) as [number, number];
    this.camera = camera ?? this.fitted(bounds);
    const { target, distance } = this.camera;
    const beyond = dot(along(centreOf(bounds), target, -1), this.forward);
    // An orthographic camera stands outside everything, however close it looks.
    const back = this.isFlat ? 2 * this.radius - beyond : distance;
    this.eye = along(target, this.forward, -back);
    this.depths = [Math.max(back + beyond - 1.01 * this.radius, back / 200), Math.max(back + beyond + 1.01 * this.radius, back)];
    if (this.isFlat) this.halves = [this.halves[0] * distance, this.halves[1] * distance];
  }

  with(changes: Partial<Settings>): Shot {
    return new Shot({ ...this.settings, ...changes }, this.bounds, this.width, this.height);
  }

  /** The camera that looks the same way, and just shows a box. */
  fitted(bounds: Bounds): Camera {
    const target = centreOf(bounds);
    const needs = cornersOf(bounds).map((corner) => along(corner, target, -1)).map((offset) => {
      const across = Math.max(Math.abs(dot(offset, this.right)) / this.width, Math.abs(dot(offset, this.up)) / this.height);
      return (1.06 * across * Math.min(this.width, this.height)) / SPREAD - (this.isFlat ? 0 : dot(offset, this.forward));
    });
    const [yaw, pitch] = this.settings.camera ? [this.settings.camera.yaw, this.settings.camera.pitch] : ANGLES.perspective;
    return { target, distance: Math.max(...needs) || 1, yaw, pitch };
  }

  /** The length that a CSS pixel spans at the target. */
  get pixel(): number {
    return (2 * SPREAD * this.camera.distance) / Math.min(this.width, this.height);
  }

  /** For a picture of so many pixels. */
  frame(columns: number, rows: number, { sample = 0, tile = 0, measures = false } = {}): Frame {
    const { ambient, light, clip, dark, style, shadows, occlusion } = this.settings;
    const [x, y, z] = scaled(basis(...light)[2], -1);
    const [planes, keeps] = planesOf(clip);
    return [
      [...this.eye, +this.isFlat],
      [...scaled(this.right, this.halves[0]), this.depths[0]],
      [...scaled(this.up, this.halves[1]), this.depths[1]],
      [...this.forward, 0],
      [...along(along(scaled(this.right, x), this.up, y), this.forward, -z), ambient],
      [planes.length, +keeps, 0, 0],
      [columns, rows, sample, tile],
      [...(dark ? [0.07, 0.08, 0.1] : [1, 1, 1]), style === 'outline' ? 0.3 : dark ? 1 : 0.75],
      [+shadows, occlusion ? 0.15 * Math.min(this.radius, this.camera.distance) : 0, 4e-6 * (length(this.eye) + this.depths[1]), +measures],
      ...Array.from({ length: 6 }, (_, at) => planes[at] ?? [0, 0, 0, 0]),
    ];
  }

  /** From the eye: to the right, up, and away. */
  private seen(points: ArrayLike<number>, at: number): Vector {
    const offset: Vector = [points[at]! - this.eye[0], points[at + 1]! - this.eye[1], points[at + 2]! - this.eye[2]];
    return [dot(offset, this.right), dot(offset, this.up), dot(offset, this.forward)];
  }

  private flattened([x, y, depth]: Vector): [number, number] {
    const scale = this.isFlat ? 1 : depth;
    return [((1 + x / (scale * this.halves[0])) * this.width) / 2, ((1 - y / (scale * this.halves[1])) * this.height) / 2];
  }

  /** Where the point at an index is in the picture, unless it is behind the camera. */
  place(points: ArrayLike<number>, at = 0): [number, number] | undefined {
    const seen = this.seen(points, at);
    return this.isFlat || seen[2] > 0 ? this.flattened(seen) : undefined;
  }

  /** Adds what the camera sees of the line between the points at two indices, or of its first `share`. */
  line(path: CanvasPath, points: ArrayLike<number>, from: number, to: number, share = 1): void {
    const between = (a: Vector, b: Vector, part: number): Vector => along(a, along(b, a, -1), part);
    const [start, near] = [this.seen(points, from), this.isFlat ? -Infinity : this.camera.distance / 200];
    const end = between(start, this.seen(points, to), share);
    if (start[2] < near && end[2] < near) return;
    const cut = (own: Vector, other: Vector): Vector => (own[2] < near ? between(own, other, (near - own[2]) / (other[2] - own[2])) : own);
    path.moveTo(...this.flattened(cut(start, end)));
    path.lineTo(...this.flattened(cut(end, start)));
  }
}
