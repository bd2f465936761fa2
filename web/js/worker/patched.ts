// Reads a file that is a part of another, or another with a new index laid over it.
import type { Patched, Span } from '../protocol.js';
import { Reader, type Write } from './reader.js';

export class PatchedReader extends Reader {
  constructor(private readonly location: Patched, private readonly base: Reader) {
    super(location.size);
  }

  /** The base decides which gaps to read through. */
  protected override gapWorthReading(): number {
    return 0;
  }

  protected async fetch(spans: Span[], signal: AbortSignal, write: Write): Promise<void> {
    const { kept, pieces } = this.location;
    const bounds = spans.flatMap(({ start, end }) => [start, end].map((offset) => Math.min(kept.start + offset, kept.end)));
    await this.base.read(Float64Array.from(bounds), signal, (offset, bytes) => {
      const own = bytes.subarray(Math.max(0, kept.start - offset), Math.max(0, kept.end - offset));
      if (own.length) write(Math.max(0, offset - kept.start), own);
    });
    for (const [offset, piece] of pieces) {
      if (spans.some(({ start, end }) => start < offset + piece.size && offset < end)) write(offset, new Uint8Array(await piece.arrayBuffer()));
    }
  }
}
