// What the engine reads through, and the merging of neighbouring ranges that all readers share.
import type { Span } from '../protocol.js';

/** Takes bytes of the file, at their offset. They may come in any order, twice, and beyond what was asked for. */
export type Write = (offset: number, bytes: Uint8Array) => void;

/** A merged span grows no further than this, so that large reads still run side by side. */
export const LONGEST_SPAN = 8 << 20;

export abstract class Reader {
  constructor(readonly size: number) {}

  /** Writes every byte of spans that are in order and apart, or fails. */
  protected abstract fetch(spans: Span[], signal: AbortSignal, write: Write): Promise<void>;

  /** The longest gap that costs less to read through than to skip, before `wanted` bytes. */
  protected gapWorthReading(_wanted: number): number {
    return 4096;
  }

  /** `bounds` holds the start and the end of each range in turn, in order of their starts. */
  async read(bounds: Float64Array, signal: AbortSignal, write: Write): Promise<void> {
    const spans: Span[] = [];
    for (let i = 0; i < bounds.length; i += 2) {
      const [start, end, last] = [bounds[i]!, bounds[i + 1]!, spans.at(-1)];
      const isNear = last && start - last.end <= this.gapWorthReading(end - start);
      if (isNear && (start < last.end || end - last.start <= LONGEST_SPAN)) last.end = Math.max(last.end, end);
      else if (end > start) spans.push({ start, end });
    }
    // Once a read is aborted, the engine has freed what it would write to.
    await this.fetch(spans, signal, (offset, bytes) => signal.aborted || write(offset, bytes));
  }
}

export function writeWhole({ start, end }: Span, bytes: Uint8Array, write: Write): void {
  if (bytes.length !== end - start) throw new Error(`${end - start} bytes were asked for at offset ${start}, but ${bytes.length} came.`);
  write(start, bytes);
}

/** Reads a local file in slices. */
export class BlobReader extends Reader {
  constructor(private readonly blob: Blob) {
    super(blob.size);
  }

  /** Each slice is a round trip to the browser's main process, which takes as long as copying this much. */
  protected override gapWorthReading(): number {
    return 128 << 10;
  }

  protected async fetch(spans: Span[], _signal: AbortSignal, write: Write): Promise<void> {
    try {
      await Promise.all(spans.map(async (span) => writeWhole(span, new Uint8Array(await this.blob.slice(span.start, span.end).arrayBuffer()), write)));
    } catch (cause) {
      throw new Error('The file can no longer be read. It may have been changed or moved since it was opened; open it again.', { cause });
    }
  }
}
