// The workers, shared by every file and plot on the page.
import { type Calculation, type FromWorker, type Job, type Part, type Span, type ToWorker, messageOf } from '../protocol.js';
import type { ByteSource, LongCall } from '../rootscope.js';
import { engineModule, partModules, startWorker } from './assets.js';

export const POOL_SIZE = Math.min(Math.max(navigator.hardwareConcurrency || 2, 1), 8);
/** Decoded columns that all workers together may keep. */
const CACHE_BYTES = 256 << 20;

/** The sources that only the page can read, by their number. */
export const pageSources = new Map<number, ByteSource>();

interface Call {
  resolve(value: unknown): void;
  reject(reason: unknown): void;
  onProgress: LongCall['onProgress'];
  onPiece?(offset: number, bytes: Uint8Array<ArrayBuffer>): Promise<void> | void;
}

const PART_FOR: Partial<Record<Job['type'], Part>> = { query: 'querier', calculate: 'calculator', geometry: 'geometer', convert: 'converter', save: 'scribe' };

let nextCall = 0;

/** A place in the pool. Its worker starts when first needed, and again after it has failed. */
export class Slot {
  private worker?: Promise<Worker>;
  /** The same, before it has its engine. */
  private bare?: Worker;
  /** For each part, the worker that has been given it. */
  private readonly loaded = new Map<Part, Worker>();
  private readonly calls = new Map<number, Call>();

  start(): Promise<Worker> {
    if (this.worker) return this.worker;
    const starting = (async () => {
      const worker = (this.bare = startWorker());
      worker.addEventListener('message', ({ data }: MessageEvent<FromWorker>) => this.worker === starting && this.receive(data));
      worker.addEventListener('error', ({ message }) => {
        const blocked = "Rootscope's worker could not start. The page's content security policy may forbid it, or worker.js is missing.";
        if (this.worker === starting) this.fail(message ? crashed(message) : new Error(blocked));
      });
      const module = await engineModule().catch((error) => (worker.terminate(), Promise.reject(error)));
      worker.postMessage({ type: 'start', module } satisfies ToWorker);
      return worker;
    })();
    starting.catch((error) => this.worker === starting && this.fail(error));
    return (this.worker = starting);
  }

  async load(part: Part): Promise<Worker> {
    const [worker, module] = await Promise.all([this.start(), partModules.get(part)!()]);
    if (this.loaded.get(part) !== worker) worker.postMessage({ type: 'load', part, module, cacheBytes: Math.floor(CACHE_BYTES / POOL_SIZE) } satisfies ToWorker);
    this.loaded.set(part, worker);
    return worker;
  }

  private startFor({ type }: Job): Promise<Worker> {
    // A server is asked about its file while the engine is on its way.
    if (type === 'probe') return Promise.race([this.start(), ...(this.bare ? [this.bare] : [])]);
    return PART_FOR[type] ? this.load(PART_FOR[type]) : this.start();
  }

  call<T>(job: Job, { signal, onProgress, onPiece }: LongCall & Pick<Call, 'onPiece'> = {}): Promise<T> {
    const call = nextCall++;
    const cancel = (): void => {
      this.calls.get(call)?.reject(signal?.reason);
      this.tell({ type: 'cancel', call });
    };
    return new Promise<T>((resolve, reject) => {
      signal?.throwIfAborted();
      signal?.addEventListener('abort', cancel);
      this.calls.set(call, { resolve, reject, onProgress, onPiece });
      this.startFor(job).then((worker) => this.calls.has(call) && worker.postMessage({ type: 'call', call, job } satisfies ToWorker)).catch(reject);
    }).finally(() => {
      this.calls.delete(call);
      signal?.removeEventListener('abort', cancel);
    });
  }

  /** Sends a message if there is a worker to hear it. */
  tell(message: ToWorker): void {
    this.worker?.then((worker) => worker.postMessage(message), () => {});
  }

  private receive(message: FromWorker): void {
    switch (message.type) {
      case 'reply':
        return this.calls.get(message.call)?.resolve(message.value);
      case 'error': {
        const [text, start, end] = message.place ?? [];
        return this.calls.get(message.call)?.reject(Object.assign(new Error(message.message), message.place && { place: { text, start, end } }));
      }
      case 'progress':
        return this.calls.get(message.call)?.onProgress?.({ done: message.done, total: message.total, unit: message.unit, ...(message.errors && { errors: message.errors }) });
      case 'panic':
        return this.fail(crashed(message.message));
      case 'piece':
        return this.answer(message.read, async () => (await this.calls.get(message.call)?.onPiece?.(message.offset, message.bytes), []));
      case 'read':
        return this.answer(message.read, () => readForWorker(message.source, message.spans));
    }
  }

  private answer(read: number, work: () => Promise<Uint8Array[]>): void {
    work().then((parts) => this.tell({ type: 'bytes', read, parts }), (error) => this.tell({ type: 'bytes', read, error: messageOf(error) }));
  }

  /** Nothing is lost with a worker but its calls: any other can open the same files again. */
  private fail(error: unknown): void {
    this.worker?.then((worker) => worker.terminate(), () => {});
    this.worker = this.bare = undefined;
    for (const call of this.calls.values()) call.reject(error);
  }
}

function crashed(cause: string): Error {
  return new Error(`A worker stopped, from lack of memory or a fault in Rootscope, and will be replaced: ${cause}`);
}

export async function readForWorker(id: number, spans: Span[]): Promise<Uint8Array[]> {
  const source = pageSources.get(id);
  if (!source) throw new Error('The file has been closed.');
  // Copied, because a view would take its whole buffer along.
  return Promise.all(spans.map(async ({ start, end }) => new Uint8Array(await source.read(start, end - start))));
}

export const slots = Array.from({ length: POOL_SIZE }, () => new Slot());

/** One worker answers all that is asked about keys and objects, so that each is parsed once. */
export const home = slots[0]!;

/** Another takes fits, operations, geometries and files that are made, so that the file can be browsed meanwhile. */
export const calculating = slots[1] ?? home;

export function calculate<T>(request: Calculation, options?: LongCall): Promise<T> {
  return calculating.call({ type: 'calculate', request }, options);
}

/** Starts workers ahead of their work. Failures show when there is some. */
export function warmUp(count: number): void {
  for (const slot of slots.slice(0, count)) slot.start().catch(() => {});
}

export function warmUpQueries(count: number): void {
  for (const slot of slots.slice(0, count)) slot.load('querier').catch(() => {});
}
