// Checks the numbers that callers give, and puts them in the form that workers take.
import type * as api from '../rootscope.js';

/** Workers send arrays of numbers as their bytes. */
export function withFloats(value: unknown): any {
  if (value instanceof Uint8Array) return new Float64Array(value.buffer, value.byteOffset, value.length / 8);
  if (Array.isArray(value)) return value.map(withFloats);
  return typeof value === 'object' ? Object.fromEntries(Object.entries(value ?? {}).map(([name, inner]) => [name, withFloats(inner)])) : value;
}

export const bytesOf = (floats: Float64Array): Uint8Array => new Uint8Array(floats.buffer, floats.byteOffset, floats.byteLength);

export function number(value: unknown, role: string): number {
  if (typeof value !== 'number') throw new Error(`${role} must be a number.`);
  return value;
}

export function whole(value: unknown, role: string): number {
  if (!Number.isInteger(value) || (value as number) < 0 || (value as number) >= 2 ** 31) throw new Error(`${role} must be a whole number, from 0.`);
  return value as number;
}

export function numbers(values: unknown, role: string): number[] {
  if (typeof values !== 'object' || !values || !('length' in values)) throw new Error(`${role} must be an array of numbers.`);
  return Array.from(values as ArrayLike<unknown>, (value) => number(value, `Each of ${role.toLowerCase()}`));
}

export function range(ends: unknown): api.Range {
  if (!Array.isArray(ends) || ends.length !== 2) throw new Error('A range is [low, high].');
  return numbers(ends, "A range's ends") as api.Range;
}

/** One range, or one for each axis. */
export function ranges(given: unknown): (api.Range | undefined)[] {
  const each = Array.isArray(given) && typeof given[0] !== 'number' ? given : given ? [given] : [];
  return each.map((ends) => (ends ? range(ends) : undefined));
}

export function byParameter<T>(given: unknown, role: string, check: (value: any) => T): [string, T][] {
  if (typeof (given ?? {}) !== 'object') throw new Error(`${role} must be an array, or an object with the parameters' names.`);
  return Object.entries(given ?? {}).filter(([, value]) => (value ?? null) !== null).map(([key, value]) => [key, check(value)]);
}

/** A column of bytes for each coordinate. */
export function columns(places: api.Places): Uint8Array[] {
  if (typeof places?.[0] !== 'object') return [bytesOf(Float64Array.from(numbers(places, 'The places')))];
  const points = places as ArrayLike<number>[];
  return Array.from(points[0]!, (_, axis) => bytesOf(Float64Array.from(points, (point) => number(point?.[axis], 'Each coordinate of a point'))));
}

/** As `Settings` in `crates/fit`. */
export function fitSettings({ option = '', range: chosen, start, fixed = [], limits, minimizer = 'gauss-newton' }: api.FitOptions): object {
  if (typeof option !== 'string' || !Array.isArray(fixed)) throw new Error("A fit's option is a string, and fixed is an array of parameters.");
  return {
    option,
    range: ranges(chosen),
    start: byParameter(start, 'start', (value) => number(value, 'A starting value')),
    fixed: fixed.map(String),
    limits: byParameter(limits, 'limits', (ends) => range(Array.isArray(ends) && ends.map((end, side) => end ?? (side ? Infinity : -Infinity)))),
    minimiser: minimizer,
  };
}
