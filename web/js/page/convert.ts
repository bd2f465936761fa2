// Has a worker make a ROOT file of an archive, XML, a table, or a file without its index.
import type { Converted, Location, Piece, Source } from '../protocol.js';
import type * as api from '../rootscope.js';
import { calculating } from './pool.js';

/** Pieces that leave no gaps, as one Blob. */
export const joined = (pieces: Piece[], type = ''): Blob => new Blob(pieces.toSorted(([a], [b]) => a - b).map(([, piece]) => piece), { type });

/** From a URL's fragment: `#separator=tab&header=none`, or as ROOT names a member of an archive, `#run1.root`. */
export function readingIn({ hash }: URL): Record<string, string> {
  const given = [...new URLSearchParams(hash.slice(1))];
  return Object.fromEntries(given.map(([name, value]) => (hash.includes('=') ? [name, value] : ['member', name])));
}

/** Gives nothing if the source is in no known format, or the code for that cannot be had. */
export async function convert(base: Source, reading: api.Reading, call?: api.LongCall): Promise<[Location, Converted] | undefined> {
  if (!(await calculating.load('converter').then(() => true, () => false))) return undefined;
  const [pieces, chosen] = [[] as Piece[], Object.entries(reading).flatMap(([name, value]): [string, string][] => (value === undefined ? [] : [[name, String(value)]]))];
  const onPiece = (offset: number, bytes: Uint8Array<ArrayBuffer>): void => void pieces.push([offset, new Blob([bytes])]);
  const converted = await calculating.call<Converted | undefined>({ type: 'convert', source: base, chosen }, { ...call, onPiece });
  if (!converted) return undefined;
  const { kept } = converted;
  const size = pieces.reduce((end, [offset, piece]) => Math.max(end, offset + piece.size), kept.end - kept.start);
  return [kept.end ? { kind: 'patched', base, kept, pieces, size } : { kind: 'blob', blob: joined(pieces) }, converted];
}
