// Runs a query's tasks on the pool.
import { type QueryOutcome, QueryRun } from '../../generated/widget.js';
import type { Question } from '../protocol.js';
import type { LongCall } from '../rootscope.js';
import { loadWidget } from './assets.js';
import type { Dataset } from './dataset.js';
import type { OpenFile } from './file.js';
import { POOL_SIZE, type Slot, slots } from './pool.js';

/** While a worker computes on one task, the bytes of the next are arriving. */
const TASKS_PER_WORKER = 2;
/** A query that is over sooner shows nothing but its result. */
const PREVIEW_MS = 250;

interface Task {
  files: OpenFile[];
  /** Names the same entries of the same tree in every query. */
  piece: string;
  bytes: Uint8Array;
}

export type Outcome = Pick<QueryOutcome, 'selected' | 'className' | 'name' | 'title' | 'grows' | 'histogram' | 'picture' | 'rows'>;

interface Answer {
  plots: Outcome[];
  /** For each filter, how many entries reached it and how many passed. */
  counts: Float64Array;
  entries: Float64Array;
}

interface Options extends LongCall {
  onPreview?: (outcome: Outcome) => void;
}

function taken(outcome: QueryOutcome): Outcome {
  const { selected, className, name, title, grows, histogram, picture, rows } = outcome;
  outcome.free();
  return { selected, className, name, title, grows, histogram, picture, rows };
}

export async function runQuery(dataset: Dataset, question: Question, { onPreview, onProgress, signal }: Options): Promise<Answer> {
  const [plan] = await Promise.all([dataset.ask<Uint8Array>(question, { signal }), loadWidget()]);
  const run = new QueryRun(plan);
  const over = new AbortController();
  let previewed = performance.now();
  const report = (done: number, total: number): void => {
    onProgress?.({ done, total, unit: 'entries' });
    const preview = onPreview && done < total && performance.now() - previewed > PREVIEW_MS && run.preview();
    if (!preview) return;
    onPreview(taken(preview));
    previewed = performance.now();
  };
  try {
    await drive(run, dataset, AbortSignal.any([over.signal, signal ?? over.signal]), report);
    const answer = run.finish();
    const { plots, counts, entries } = answer;
    answer.free();
    return { plots: plots.map(taken), counts, entries };
  } finally {
    over.abort();
    run.free();
  }
}

function drive(run: QueryRun, dataset: Dataset, signal: AbortSignal, report: (done: number, total: number) => void): Promise<void> {
  const running = new Map<Slot, number>(slots.map((slot) => [slot, 0]));
  const waiting: Task[] = [];
  const { file: home, path } = dataset.members[0]!;
  const files = new Map(dataset.files.map((file) => [file.id, file]));

  /** A worker's own earlier pieces come first, then those of nobody. It takes another's only rather than stand idle. */
  function choose(slot: Slot): Task | undefined {
    for (let next; waiting.length < 2 * POOL_SIZE && (next = run.nextTask()); next.free()) {
      waiting.push({ files: Array.from(next.files, (id) => files.get(id)!), piece: `${next.first} ${path}`, bytes: next.bytes });
    }
    const index = [slot, undefined].map((reader) => waiting.findIndex(({ piece }) => home.readers.get(piece) === reader)).find((at) => at >= 0);
    if (index !== undefined) return waiting.splice(index, 1)[0];
    return running.get(slot) === 0 && waiting.length >= 2 * POOL_SIZE ? waiting.shift() : undefined;
  }

  return new Promise((resolve, reject) => {
    async function execute(slot: Slot, task: Task): Promise<void> {
      home.readers.set(task.piece, slot);
      running.set(slot, running.get(slot)! + 1);
      const partial = await home.ask<Uint8Array>({ execute: task.bytes }, { signal }, task.files, slot);
      signal.throwIfAborted();
      running.set(slot, running.get(slot)! - 1);
      const [done = 0, total = 0] = run.accept(partial);
      handOut();
      report(done, total);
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
