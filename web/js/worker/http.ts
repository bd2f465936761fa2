// Reads a URL by range requests. A request costs the browser as much as half a megabyte does, so they are kept few.
import type { Location, Remote, Span } from '../protocol.js';
import { writeParts, writeRange } from './body.js';
import { BlobReader, LONGEST_SPAN, Reader, type Write } from './reader.js';
import { type Address, Unreachable, diagnose, request, shown } from './request.js';

/** The first request asks for this much, which is all of many small files. */
const HEAD_BYTES = 16 << 10;
/** The index is at the end, and the object that was written last, often a tree, is just before it. */
const TAIL_BYTES = 32 << 10;
/** A file up to this size is fetched whole once this many reads of it run side by side, as a dashboard's do. */
const SMALL_BYTES = 1 << 20;
const CROWD = 6;
/** Servers limit the number of ranges (Apache to 200) and the length of a header. */
const RANGES_PER_REQUEST = 180;

/** Bytes of the file that are kept. */
interface Kept extends Span {
  bytes: Uint8Array;
}

const header = (spans: Span[]): string => spans.map(({ start, end }) => `${start}-${end - 1}`).join(',');
const discard = (response: Response): void => void response.body?.cancel().catch(() => {});
const holding = <T extends Span>(spans: T[], { start, end }: Span): T | undefined => spans.find((each) => each.start <= start && end <= each.end);

/** The start of a response's range and the size of the file, where the server lets a page see them. */
function contentRange(response: Response): { start?: number; size?: number } {
  const [, start, size] = /bytes (?:(\d+)-\d+|\*)\/(\d+)?/.exec(response.headers.get('Content-Range') ?? '') ?? [];
  return { start: start ? Number(start) : undefined, size: size ? Number(size) : undefined };
}

/** A server may mark an ETag as weak, or by its encoding, in one answer and not in the next. */
const marksOf = ({ headers }: Response): (string | undefined)[] => ['ETag', 'Last-Modified'].map((name) => headers.get(name)?.replace(/^W\/|-(gzip|br)(?="$)/g, ''));

export class HttpReader extends Reader {
  /** Whether the server may be asked for several ranges at once. It is, until it fails to give them. */
  private multipart = true;
  private readonly kept: Kept[] = [];
  /** Only the reader that opened the file, and so has its head, goes on to read its index. */
  private wantsTail: boolean;
  private reads = 0;
  private whole?: Promise<void>;

  constructor(private readonly remote: Remote, head?: Uint8Array) {
    super(remote.size);
    this.wantsTail = Boolean(head);
    if (head) this.kept.push({ start: 0, end: head.length, bytes: head });
  }

  /** Where each span is a request of its own, up to a quarter more is fetched to save some. */
  protected override gapWorthReading(wanted: number): number {
    return this.multipart ? 200 : Math.min(wanted / 4, 512 << 10);
  }

  protected async fetch(spans: Span[], signal: AbortSignal, write: Write): Promise<void> {
    try {
      if (++this.reads >= CROWD && this.size <= SMALL_BYTES) this.whole ??= this.keepWhole();
      if (this.whole) await this.whole;
      await this.fetchSpans(spans, signal, write);
    } finally {
      this.reads--;
    }
  }

  /** If that fails, each read finds out why by itself. */
  private async keepWhole(): Promise<void> {
    const all = { start: 0, end: this.size, bytes: new Uint8Array(this.size) };
    await this.fetchOne(all, new AbortController().signal, (offset, piece) => all.bytes.set(piece, offset)).then(() => this.kept.push(all), () => {});
  }

  private async fetchSpans(spans: Span[], signal: AbortSignal, write: Write): Promise<void> {
    const tail = { start: Math.max(0, this.size - TAIL_BYTES), end: this.size };
    if (this.wantsTail && spans.some((span) => !holding(this.kept, span)) && spans.every((span) => holding([...this.kept, tail], span))) {
      const bytes = new Uint8Array(tail.end - tail.start);
      await this.fetchOne(tail, signal, (offset, piece) => bytes.set(piece.subarray(0, Math.max(0, tail.end - offset)), offset - tail.start));
      this.kept.push({ ...tail, bytes });
      this.wantsTail = false;
    }

    const groups: { spans: Span[]; bytes: number }[] = [];
    for (const span of spans) {
      const [kept, last, bytes] = [holding(this.kept, span), groups.at(-1), span.end - span.start];
      if (kept) write(kept.start, kept.bytes);
      else if (this.multipart && last && last.spans.length < RANGES_PER_REQUEST && last.bytes + bytes <= LONGEST_SPAN) {
        last.spans.push(span);
        last.bytes += bytes;
      } else groups.push({ spans: [span], bytes });
    }
    await Promise.all(groups.map((group) => this.fetchGroup(group.spans, group.bytes, signal, write)));
  }

  /** Asks for the spans together, and then one by one for any that the server did not give. */
  private async fetchGroup(spans: Span[], bytes: number, signal: AbortSignal, write: Write): Promise<void> {
    const receive = async (response: Response): Promise<Span[]> => {
      const { start } = this.checked(response);
      if (response.status === 206 && /^multipart\/byteranges/i.test(response.headers.get('Content-Type') ?? '')) return writeParts(response, write);
      // One part that reaches over all the ranges could be most of the file.
      const isSmall = Number(response.headers.get('Content-Length') ?? Infinity) <= 2 * bytes;
      if (response.status === 206 && start !== undefined && isSmall) return [await writeRange(response, start, write)];
      discard(response);
      return [];
    };
    // Whatever is wrong besides the several ranges shows again when they are asked for one by one.
    const covered = spans.length > 1 ? await request(this.remote, header(spans), { signal, patient: false }, receive).catch(() => []) : [];
    signal.throwIfAborted();
    const missing = spans.filter((span) => !holding(covered, span));
    if (spans.length > 1 && missing.length) this.multipart = false;
    await Promise.all(missing.map((span) => this.fetchOne(span, signal, write)));
  }

  private fetchOne(span: Span, signal: AbortSignal, write: Write): Promise<void> {
    return request(this.remote, header([span]), { signal, patient: true }, async (response) => {
      const { start = span.start } = this.checked(response);
      if (start !== span.start || (response.status !== 206 && span.end - span.start !== this.size)) discard(response);
      else if ((await writeRange(response, start, write)).end >= span.end) return;
      throw new Error(`The server did not send the bytes that were asked of ${shown(this.remote.url)}. Download the file and drop it here.`);
    });
  }

  private checked(response: Response): { start?: number } {
    const range = contentRange(response);
    // The ETag decides if there is one, and else the time.
    const [isSame = true] = marksOf(response).flatMap((mark, at) => (mark && this.remote.marks[at] ? [mark === this.remote.marks[at]] : []));
    if (response.status === 416 || (range.size ?? this.size) !== this.size || !isSame) {
      discard(response);
      throw new Error(`${shown(this.remote.url)} has changed since it was opened. Open it again.`);
    }
    return range;
  }
}

type Report = (done: number, total: number) => void;

/** Finds the size of a URL. From a server without ranges, it fetches the whole file. */
export async function probe(address: Address, signal: AbortSignal, report: Report): Promise<{ location: Location; reader: Reader }> {
  const whole = (blob: Blob) => ({ location: { kind: 'blob', blob } as const, reader: new BlobReader(blob) });
  try {
    return await request(address, `0-${HEAD_BYTES - 1}`, { signal, patient: false }, async (response) => {
      if (response.status === 416) return whole(new Blob());
      if (response.status !== 206) return whole(await download(response, report));
      const bytes = new Uint8Array(await response.arrayBuffer());
      const size = contentRange(response).size ?? (bytes.length < HEAD_BYTES ? bytes.length : await hiddenSize(address, signal));
      const location: Remote = { ...address, kind: 'url', size, marks: marksOf(response) };
      return { location, reader: new HttpReader(location, bytes) };
    });
  } catch (error) {
    throw error instanceof Unreachable ? await diagnose(address, signal) : error;
  }
}

/** A server may hide Content-Range from other origins, but never Content-Length. A signed URL may not allow HEAD. */
function hiddenSize(address: Address, signal: AbortSignal): Promise<number> {
  return request(address, '0-', { signal, patient: true }, async (response) => {
    discard(response);
    const length = response.headers.get('Content-Length');
    if (length) return Number(length);
    throw new Error(`The server does not tell the size of ${shown(address.url)}. Ask its administrator to expose the Content-Range header (CORS).`);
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
