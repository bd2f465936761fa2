// Reads a URL by range requests.
import type { Location, Span } from '../protocol.js';
import { type Part, splitParts } from './multipart.js';
import { BlobReader, Reader } from './reader.js';
import { Unreachable, diagnose, request, shown } from './request.js';

/** The first request asks for this much, which is all of many small files. */
const HEAD_BYTES = 32 << 10;
/** Spans shorter than this share requests. */
const SHORT_SPAN = 256 << 10;
/** Servers limit the number of ranges (Apache to 200) and the length of a header. */
const RANGES_PER_REQUEST = 100;

const header = (spans: Span[]): string => spans.map(({ start, end }) => `${start}-${end - 1}`).join(',');
const discard = (response: Response): void => void response.body?.cancel().catch(() => {});

/** The start of a response's range and the size of the file, where the server lets a page see them. */
function contentRange(response: Response): { start?: number; size?: number } {
  const [, start, size] = /bytes (?:(\d+)-\d+|\*)\/(\d+)?/.exec(response.headers.get('Content-Range') ?? '') ?? [];
  return { start: start ? Number(start) : undefined, size: size ? Number(size) : undefined };
}

function cut(parts: Part[], { start, end }: Span): Uint8Array | undefined {
  const part = parts.find((each) => each.start <= start && end <= each.start + each.bytes.length);
  return part?.bytes.subarray(start - part.start, end - part.start);
}

export class HttpReader extends Reader {
  /** Whether the server may be asked for several ranges at once. It is, until it fails to give them. */
  private multipart = true;

  constructor(private readonly url: string, size: number, private readonly head: Part[] = []) {
    super(size);
  }

  /** Where each span is a request of its own, up to a quarter more is fetched to save some. */
  protected override gapWorthReading(wanted: number): number {
    return this.multipart ? 200 : Math.min(wanted / 4, SHORT_SPAN);
  }

  protected fetch(spans: Span[], signal: AbortSignal): Promise<Uint8Array[]> {
    const short = spans.filter((span) => span.end - span.start < SHORT_SPAN && !cut(this.head, span));
    const shared = new Map<Span, Promise<Part[]>>();
    // Two spans are had sooner by two requests: several ranges need the server's leave first, from another origin.
    for (let first = 0; this.multipart && short.length - first > 2; first += RANGES_PER_REQUEST) {
      const group = short.slice(first, first + RANGES_PER_REQUEST);
      const parts = this.fetchGroup(group, signal);
      for (const span of group) shared.set(span, parts);
    }
    return Promise.all(spans.map(async (span) => cut((await shared.get(span)) ?? this.head, span) ?? this.fetchOne(span, signal)));
  }

  /** Gives as much of the spans as the server will in one answer. */
  private async fetchGroup(spans: Span[], signal: AbortSignal): Promise<Part[]> {
    const receive = async (response: Response): Promise<Part[]> => {
      const { start } = this.checked(response);
      const isMultipart = /^multipart\/byteranges/i.test(response.headers.get('Content-Type') ?? '');
      // One part that spans all the ranges could be most of the file.
      const isSmall = Number(response.headers.get('Content-Length') ?? Infinity) <= 4 * SHORT_SPAN;
      if (response.status !== 206 || !(isMultipart || (start !== undefined && isSmall))) return discard(response), [];
      const bytes = new Uint8Array(await response.arrayBuffer());
      return isMultipart ? splitParts(bytes) : [{ start: start!, bytes }];
    };
    // Whatever is wrong besides the several ranges shows again when they are asked for one by one.
    const parts = await request(this.url, header(spans), { signal, patient: false }, receive).catch(() => []);
    signal.throwIfAborted();
    this.multipart &&= spans.every((span) => cut(parts, span));
    return parts;
  }

  private fetchOne(span: Span, signal: AbortSignal): Promise<Uint8Array> {
    return request(this.url, header([span]), { signal, patient: true }, async (response) => {
      const { start = span.start } = this.checked(response);
      if (response.status !== 206 && span.end - span.start !== this.size) discard(response);
      else {
        const bytes = cut([{ start, bytes: new Uint8Array(await response.arrayBuffer()) }], span);
        if (bytes) return bytes;
      }
      throw new Error(`The server did not send the bytes that were asked of ${shown(this.url)}. Download the file and drop it here.`);
    });
  }

  private checked(response: Response): { start?: number } {
    const range = contentRange(response);
    if (response.status === 416 || (range.size ?? this.size) !== this.size) {
      discard(response);
      throw new Error(`${shown(this.url)} has changed since it was opened. Open it again.`);
    }
    return range;
  }
}

type Report = (done: number, total: number) => void;

/** Finds the size of a URL. From a server without ranges, it fetches the whole file. */
export async function probe(url: string, signal: AbortSignal, report: Report): Promise<{ location: Location; reader: Reader }> {
  const whole = (blob: Blob) => ({ location: { kind: 'blob', blob } as const, reader: new BlobReader(blob) });
  try {
    return await request(url, `0-${HEAD_BYTES - 1}`, { signal, patient: false }, async (response) => {
      if (response.status === 416) return whole(new Blob());
      if (response.status !== 206) return whole(await download(response, report));
      const bytes = new Uint8Array(await response.arrayBuffer());
      const size = contentRange(response).size ?? (bytes.length < HEAD_BYTES ? bytes.length : await hiddenSize(url, signal));
      if (size === bytes.length) return { ...whole(new Blob([bytes])), reader: new HttpReader(url, size, [{ start: 0, bytes }]) };
      return { location: { kind: 'url', url, size }, reader: new HttpReader(url, size, [{ start: 0, bytes }]) };
    });
  } catch (error) {
    throw error instanceof Unreachable ? await diagnose(url, signal) : error;
  }
}

/** A server may hide Content-Range from other origins, but never Content-Length. A signed URL may not allow HEAD. */
function hiddenSize(url: string, signal: AbortSignal): Promise<number> {
  return request(url, '0-', { signal, patient: true }, async (response) => {
    discard(response);
    const length = response.headers.get('Content-Length');
    if (length) return Number(length);
    throw new Error(`The server does not tell the size of ${shown(url)}. Ask its administrator to expose the Content-Range header (CORS).`);
  });
}

function download(response: Response, report: Report): Promise<Blob> {
  const total = Number(response.headers.get('Content-Length'));
  let [done, reported] = [0, 0];
  const count = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, out) {
      done += chunk.length;
      if (performance.now() - reported > 100) {
        report(done, total);
        reported = performance.now();
      }
      out.enqueue(chunk);
    },
  });
  return new Response(response.body?.pipeThrough(count)).blob();
}
