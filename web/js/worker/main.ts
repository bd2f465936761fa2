// A worker: passes the page's calls to the engine, and the engine's reads to the right reader.
import initCalculator, { calculate, startCalculator } from '../../generated/calculator.js';
import initConverter, { convert, startConverter } from '../../generated/converter.js';
import initGeometer, { GeometryEngine } from '../../generated/geometer.js';
import initQuerier, { QueryEngine } from '../../generated/querier.js';
import initScribe, { save, startScribe } from '../../generated/scribe.js';
import init, { WorkerEngine } from '../../generated/worker.js';
import { type FromWorker, type Job, type Place, type Progress, type ToWorker, messageOf } from '../protocol.js';
import { probe } from './http.js';
import type { Reader } from './reader.js';
import { askPage, hearAnswer, readerOf, readers } from './readers.js';

const send = (message: FromWorker, transfer: Transferable[] = []): void => postMessage(message, transfer);
const panic = (message: string): void => send({ type: 'panic', message });
Object.assign(globalThis, { reportPanic: panic });

let engine: Promise<WorkerEngine>;
let querier: Promise<QueryEngine> | undefined;
let geometer: Promise<GeometryEngine> | undefined;
let calculator: Promise<void> | undefined;
let converter: Promise<void> | undefined;
let scribe: Promise<void> | undefined;
const calls = new Map<number, AbortController>();

/** Hands a file to the page piece by piece, and waits until each has been taken. */
function sinkFor(call: number) {
  let reported = 0;
  return {
    put: (offset: number, bytes: Uint8Array<ArrayBuffer>) => askPage((read) => send({ type: 'piece', call, read, offset, bytes }, [bytes.buffer])),
    report(done: number, total: number, unit: Progress['unit']): void {
      if (performance.now() - reported < BUSY_MS && done < total) return;
      reported = performance.now();
      send({ type: 'progress', call, done, total, unit });
    },
  };
}

/** A calculation lets messages in this often, so that it hears a Cancel and holds up no query. */
const BUSY_MS = 50;

function pauses(call: number): () => Promise<void> | undefined {
  let [since, done] = [performance.now(), 0];
  return () => {
    done++;
    if (performance.now() - since < BUSY_MS) return undefined;
    send({ type: 'progress', call, done, total: 0, unit: 'steps' });
    return new Promise((resolve) => setTimeout(resolve)).then(() => void (since = performance.now()));
  };
}

async function work(call: number, job: Job, signal: AbortSignal): Promise<unknown> {
  if (job.type === 'probe') {
    const { location, reader } = await probe({ ...job.access, url: job.url }, signal, (done, total) => send({ type: 'progress', call, done, total, unit: 'bytes' }));
    if (reader) readers.set(job.id, reader);
    return location;
  }
  const stop = new Promise((resolve) => signal.addEventListener('abort', resolve));
  if (job.type === 'calculate') {
    const report = (done: number, total: number, ...errors: [number, number]): void => send({ type: 'progress', call, done, total, unit: 'epochs', errors });
    return calculator!.then(() => calculate(job.request, stop, pauses(call), report));
  }
  if (job.type === 'save') return scribe!.then(() => save(Uint32Array.from(job.sources, ({ id }) => id), job.sources.map(readerOf), job.saving, sinkFor(call), stop));
  if (job.type === 'convert') {
    const [reader, sink] = [readerOf(job.source), sinkFor(call)];
    const read: Reader['read'] = (bounds, ...rest) => reader.read(bounds, ...rest).then(() => sink.report(bounds.at(-1)!, reader.size, 'bytes'));
    return converter!.then(() => convert({ size: reader.size, read }, job.chosen, sink, stop));
  }
  return (await { query: querier, geometry: geometer, serve: engine }[job.type]!).serve(Uint32Array.from(job.sources, ({ id }) => id), job.sources.map(readerOf), job.request, stop);
}

/** The buffers in a reply, which are handed over instead of copied. */
function buffersOf(value: unknown): Transferable[] {
  if (value instanceof Uint8Array) return [value.buffer];
  return typeof value === 'object' && value && !Array.isArray(value) ? Object.values(value).flatMap(buffersOf) : [];
}

async function answer(call: number, job: Job): Promise<void> {
  const controller = new AbortController();
  calls.set(call, controller);
  try {
    const value = await work(call, job, controller.signal);
    send({ type: 'reply', call, value }, buffersOf(value));
  } catch (error) {
    send({ type: 'error', call, message: messageOf(error), place: (error as { place?: Place })?.place });
  } finally {
    calls.delete(call);
    controller.abort();
  }
}

// Running out of memory or stack traps without a panic, in a task that no call is waiting on.
addEventListener('error', (event) => panic(event.message));
addEventListener('unhandledrejection', (event) => panic(messageOf(event.reason)));

addEventListener('message', ({ data }: MessageEvent<ToWorker>) => {
  switch (data.type) {
    case 'start':
      engine = init({ module_or_path: data.module }).then(() => WorkerEngine.start());
      break;
    case 'load': {
      const given = { module_or_path: data.module };
      if (data.part === 'querier') querier = initQuerier(given).then(() => QueryEngine.start(data.cacheBytes));
      else if (data.part === 'calculator') calculator = initCalculator(given).then(startCalculator);
      else if (data.part === 'geometer') geometer = initGeometer(given).then(() => GeometryEngine.start());
      else if (data.part === 'converter') converter = initConverter(given).then(startConverter);
      else scribe = initScribe(given).then(startScribe);
      break;
    }
    case 'call':
      void answer(data.call, data.job);
      break;
    case 'cancel':
      calls.get(data.call)?.abort();
      break;
    case 'close':
      readers.delete(data.source);
      for (const part of [engine, querier, geometer]) void part?.then((started) => started.close(data.source));
      break;
    case 'bytes':
      hearAnswer(data);
  }
});
