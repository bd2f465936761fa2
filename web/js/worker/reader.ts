// What the engine reads through, and the merging of neighbouring ranges that all readers share.
import type { Span } from '../protocol.js';

/** A merged span grows no further than this, so that large reads still run side by side. */
const LONGEST_SPAN = 4 << 20;

export abstract class Reader {
  constructor(readonly size: number) {}

  /** Gives the bytes of spans that are in order and apart. */
  protected abstract fetch(spans: Span[], signal: AbortSignal): Promise<Uint8Array[]>;

  /** The longest gap that costs less to read through than to skip, after `wanted` bytes. */
  protected gapWorthReading(_wanted: number): number {
    return 4096;
  }

  /** `bounds` holds the start and the end of each range in turn. */
  async read(bounds: Float64Array, signal: AbortSignal): Promise<Uint8Array[]> {
    const ranges = Array.from({ length: bounds.length / 2 }, (_, i) => ({ start: bounds[2 * i]!, end: bounds[2 * i + 1]!, span: -1 }));
    const spans: Span[] = [];
    for (const range of ranges.filter(({ start, end }) => end > start).toSorted((a, b) => a.start - b.start)) {
      const last = spans.at(-1);
      const isNear = last && range.start - last.end <= this.gapWorthReading(range.end - range.start);
      if (isNear && (range.start < last.end || range.end - last.start <= LONGEST_SPAN)) last.end = Math.max(last.end, range.end);
      else spans.push({ start: range.start, end: range.end });
      range.span = spans.length - 1;
    }
    const parts = await this.fetch(spans, signal);
    return ranges.map(({ start, end, span }) => parts[span]?.subarray(start - spans[span]!.start, end - spans[span]!.start) ?? new Uint8Array());
  }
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

  protected async fetch(spans: Span[]): Promise<Uint8Array[]> {
    try {
      return await Promise.all(spans.map(async ({ start, end }) => new Uint8Array(await this.blob.slice(start, end).arrayBuffer())));
    } catch (cause) {
      throw new Error('The file can no longer be read. It may have been changed or moved since it was opened; open it again.', { cause });
    }
  }
}
