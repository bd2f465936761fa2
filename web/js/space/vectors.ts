// Arithmetic on vectors of three numbers.
import type { Bounds } from '../geometry-protocol.js';
import type { Vector } from '../rootscope.js';

export const ORIGIN: Vector = [0, 0, 0];
export const AXES: Record<'x' | 'y' | 'z', Vector> = { x: [1, 0, 0], y: [0, 1, 0], z: [0, 0, 1] };

export const scaled = ([x, y, z]: Vector, factor: number): Vector => [x * factor, y * factor, z * factor];
/** a + b·factor */
export const along = (a: Vector, b: Vector, factor = 1): Vector => [a[0] + b[0] * factor, a[1] + b[1] * factor, a[2] + b[2] * factor];
export const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const cross = (a: Vector, b: Vector): Vector => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
export const length = (a: Vector): number => Math.hypot(...a);
export const unit = (a: Vector): Vector => scaled(a, 1 / length(a));
export const radians = (degrees: number): number => (degrees * Math.PI) / 180;

export const centreOf = ({ min, max }: Bounds): Vector => scaled(along(min, max), 0.5);
export const extentOf = ({ min, max }: Bounds): Vector => along(max, min, -1);
export const cornersOf = ({ min, max }: Bounds): Vector[] => Array.from({ length: 8 }, (_, at) => [0, 1, 2].map((axis) => ((at >> axis) & 1 ? max : min)[axis]) as Vector);

export const short = (value: number, digits = 4): string => String(Number(value.toPrecision(digits)));
export const counted = (value: number): string => value.toLocaleString('en');
