// Makes JavaScript values of the columns that a worker sends for a branch.
import type { Nesting, Values } from '../protocol.js';

const TYPES = {
  Bool_t: Uint8Array, Char_t: Int8Array, UChar_t: Uint8Array, Short_t: Int16Array, UShort_t: Uint16Array, Int_t: Int32Array,
  UInt_t: Uint32Array, Long64_t: BigInt64Array, ULong64_t: BigUint64Array, Float_t: Float32Array, Double_t: Float64Array,
};

const utf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

/** ROOT stores bytes and no encoding. What is not UTF-8 is Latin-1. */
function text(bytes: Uint8Array): string {
  try {
    return utf8.decode(bytes);
  } catch {
    return Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');
  }
}

/** An integer that a number cannot hold becomes a BigInt. */
function exact(_key: string, value: unknown, context?: { source?: string }): unknown {
  return typeof value === 'number' && !Number.isSafeInteger(value) && /^-?\d+$/.test(context?.source ?? '') ? BigInt(context!.source!) : value;
}

/** Where each of `count` arrays starts, and where the last one ends. */
function startsOf({ size, offsets }: Nesting, count: number): ArrayLike<number> {
  return size === undefined ? new Uint32Array(offsets.slice().buffer) : Array.from({ length: count + 1 }, (_, at) => at * size);
}

function ofColumn({ levels, item, bytes }: Extract<Values, { column: unknown }>['column'], count: number): unknown[] {
  const starts: ArrayLike<number>[] = [];
  for (const level of levels) {
    starts.push(startsOf(level, count));
    count = starts.at(-1)![count]!;
  }
  const cut = <T>(ends: ArrayLike<number>, make: (start: number, end: number) => T): T[] =>
    Array.from({ length: ends.length - 1 }, (_, at) => make(ends[at]!, ends[at + 1]!));
  let items: unknown[];
  if (item === 'text') items = cut(starts.pop()!, (start, end) => text(bytes.subarray(start, end)));
  else if (item === 'json') items = cut(starts.pop()!, (start, end) => JSON.parse(text(bytes.subarray(start, end)), exact));
  else if (item === 'nothing') items = Array.from({ length: count }, () => ({}));
  else if (item === 'Bool_t') items = Array.from(bytes, Boolean);
  else items = Array.from<unknown>(new TYPES[item](bytes.slice().buffer));
  return starts.reduceRight(
    (inner, ends, depth) => cut(ends, (start, end) => (levels[depth]!.optional ? (start < end ? inner[start] : null) : inner.slice(start, end))),
    items,
  );
}

/** One value for each of `count` entries. */
export function unpackValues(values: Values, count: number): unknown[] {
  if ('column' in values) return ofColumn(values.column, count);
  const { depth, members, variant } = values.record;
  const firstColumn = (of?: Values): Nesting[] => (!of ? [] : 'column' in of ? of.column.levels : firstColumn(of.record.members[0]?.[1]));
  const levels = firstColumn(values).slice(0, depth);
  const columns = members.map(([, member]) => unpackValues(member, count));

  function zip(parts: unknown[], level: number): unknown {
    if (level >= levels.length) return variant ? (parts.find((part) => part !== null) ?? null) : Object.fromEntries(members.map(([name], at) => [name, parts[at]]));
    if (levels[level]!.optional) return parts.every((part) => part === null) ? null : zip(parts, level + 1);
    return (parts[0] as unknown[]).map((_, at) => zip(parts.map((part) => (part as unknown[])[at]), level + 1));
  }
  return Array.from({ length: count }, (_, entry) => zip(columns.map((column) => column[entry]), 0));
}
