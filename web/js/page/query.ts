// Runs a query's tasks on the pool.
import { QueryRun } from '../../generated/widget.js';
import type { Query } from '../protocol.js';
import type { LongCall } from '../rootscope.js';
import { loadWidget } from './assets.js';
import type { OpenFile } from './file.js';
import { POOL_SIZE, type Slot, slots } from './pool.js';

/** While a worker computes on one task, the bytes of the next are arriving. */
const TASKS_PER_WORKER = 2;

interface Task {
  /** Names the same entries of the same tree in every query. */
  piece: string;
  bytes: Uint8Array;
}

interface Outcome {
  selected: number;
  className: string;
  name: string;
  title: string;
  drawable: Uint8Array;
}

export async function runQuery(file: OpenFile, path: string, query: Query, options: LongCall): Promise<Outcome> {
  const [plan] = await Promise.all([file.ask<Uint8Array>({ plan: { path, query } }, options), loadWidget()]);
  const run = new QueryRun(plan, POOL_SIZE);
  const over = new AbortController();
  try {
    await drive(run, file, path, { ...options, signal: AbortSignal.any([over.signal, options.signal ?? over.signal]) });
    const outcome = run.finish();
    const { selected, className, name, title, drawable } = outcome;
    outcome.free();
    return { selected, className, name, title, drawable };
  } finally {
    over.abort();
    run.free();
  }
}

function drive(run: QueryRun, file: OpenFile, path: string, { signal, onProgress }: LongCall & { signal: AbortSignal }): Promise<void> {
  const running = new Map<Slot, number>(slots.map((slot) => [slot, 0]));
  const waiting: Task[] = [];

  /** A worker's own earlier pieces come first, then those of nobody. It takes another's only rather than stand idle. */
  function choose(slot: Slot): Task | undefined {
    for (let next; waiting.length < 2 * POOL_SIZE && (next = run.nextTask()); next.free()) {
      waiting.push({ piece: `${next.first} ${path}`, bytes: next.bytes });
    }
    const index = [slot, undefined].map((reader) => waiting.findIndex(({ piece }) => file.readers.get(piece) === reader)).find((at) => at >= 0);
    if (index !== undefined) return waiting.splice(index, 1)[0];
    return running.get(slot) === 0 && waiting.length >= 2 * POOL_SIZE ? waiting.shift() : undefined;
  }

  return new Promise((resolve, reject) => {
    async function execute(slot: Slot, { piece, bytes }: Task): Promise<void> {
      file.readers.set(piece, slot);
      running.set(slot, running.get(slot)! + 1);
      const partial = await file.ask<Uint8Array>({ execute: bytes }, { signal }, slot);
      signal.throwIfAborted();
      running.set(slot, running.get(slot)! - 1);
      const [done = 0, total = 0] = run.accept(partial);
      onProgress?.({ done, total, unit: 'entries' });
      handOut();
    }

    function handOut(): void {
      for (let depth = 0; depth < TASKS_PER_WORKER; depth++) {
        for (const slot of slots) {
          const task = running.get(slot) === depth && choose(slot);
          if (task) execute(slot, task).catch(reject);
        }
      }
      if ([...running.values()].every((count) => count === 0)) resolve();
    }
    handOut();
  });
}
