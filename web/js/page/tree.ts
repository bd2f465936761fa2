// The handle of a tree, a chain or a branch, and the queries that it offers.
import type { Description, Query, ScanPage, Values } from '../protocol.js';
import type * as api from '../rootscope.js';
import { checkAnalysis } from './analysis.js';
import { unpackValues } from './arrays.js';
import { Dataset } from './dataset.js';
import type { OpenFile } from './file.js';
import { Computed, type Handle, Stored } from './objects.js';
import { POOL_SIZE, warmUpQueries } from './pool.js';
import { type Outcome, runQuery } from './query.js';

const CSV_ROWS_PER_PAGE = 50_000;

/** The latest results by their names, for `>>+` to add to. */
const named = new Map<string, Outcome>();
const MOST_NAMED = 100;

/** What only a stage asks of a query. */
export interface Brushed {
  /** Conditions from linked plots. */
  brushes?: string[];
  dropsOption?: boolean;
  /** The result keeps its rows, for an unbinned fit. */
  keepsRows?: boolean;
}

function checkRange({ first = 0, count = Infinity }: api.EntryRange): { first: number; count: number } {
  if (!Number.isSafeInteger(first) || first < 0 || !(count >= 0)) throw new Error('first and count must be whole numbers, 0 or more.');
  return { first, count: Math.min(Math.floor(count), Number.MAX_SAFE_INTEGER) };
}

export function checkQuery(expression: string, options: api.QueryOptions & Brushed): Query {
  const [cut, option] = [options.cut ?? '', options.option ?? ''];
  if (typeof expression !== 'string') throw new Error('Give an expression, such as "x>>h(100,0,10)".');
  if (typeof cut !== 'string' || typeof option !== 'string') throw new Error('A cut and an option are strings.');
  return { expression, cut, option, brushes: options.brushes ?? [], dropsOption: options.dropsOption ?? false, rows: options.keepsRows ?? false, ...checkRange(options) };
}

function datasetOf(tree: unknown, role: string): Dataset {
  if (!(tree instanceof TreeHandle)) throw new Error(`${role} must be a tree, which ${(tree as Partial<Handle>)?.name ?? 'this'} is not.`);
  if (tree.dataset.friends.length || tree.dataset.list) throw new Error(`${role} cannot have friends or a list of entries itself. Add those last.`);
  return tree.dataset;
}

export class TreeHandle extends Stored implements Omit<api.Tree, 'kind'> {
  readonly dataset: Dataset;
  readonly entries: number;

  constructor(file: OpenFile, path: string, private readonly description: Description, dataset?: Dataset) {
    super(file, path, description);
    this.dataset = dataset ?? new Dataset([{ file, path: description.tree ?? path, entries: description.entries ?? 0 }]);
    this.entries = this.dataset.list?.length ?? this.dataset.allEntries;
    warmUpQueries(POOL_SIZE);
  }

  with(changes: Partial<Dataset>, className = this.className): TreeHandle & api.Tree {
    return new TreeHandle(this.file, this.path, { ...this.description, className }, this.dataset.with(changes)) as TreeHandle & api.Tree;
  }

  async draw(expression: string, options: api.QueryOptions & Brushed = {}): Promise<Computed> {
    const query = checkQuery(expression, options);
    const earlier = await this.earlier(/>>\s*\+([^(>]*)/.exec(expression)?.[1]?.trim(), options);
    const { onPartial } = options;
    const onPreview = onPartial && ((outcome: Outcome) => onPartial(new Computed(outcome)));
    const { plots } = await runQuery(this.dataset, { draw: [query, POOL_SIZE, earlier] }, { ...options, onPreview });
    const outcome = plots[0]!;
    if (query.rows) return new Computed(outcome, true);
    named.delete(outcome.name);
    named.set(outcome.name, { ...outcome, picture: undefined });
    if (named.size > MOST_NAMED) named.delete(named.keys().next().value!);
    return new Computed(outcome);
  }

  /** The result or else the stored histogram of this name, and whether its range may grow. */
  private async earlier(name: string | undefined, options: api.LongCall): Promise<[Uint8Array, boolean] | undefined> {
    const result = name && named.get(name);
    if (result) return [result.histogram, result.grows];
    const stored = name && (await this.neighbourDrawable(name, options));
    return stored ? [stored, false] : undefined;
  }

  /** Fails as `draw` would for what is written, but reads no entries. */
  async check(expression: string, options: api.QueryOptions): Promise<void> {
    await this.dataset.ask({ draw: [checkQuery(expression, { ...options, count: 0 }), 1, undefined] }, options);
  }

  async analyze(analysis: api.Analysis, options: api.LongCall & api.EntryRange = {}): Promise<api.AnalysisResult> {
    const all = { ...analysis, ...options };
    const { steps, plots } = checkAnalysis(analysis);
    const answer = await runQuery(this.dataset, { analyze: [{ steps, plots, ...checkRange(all) }, POOL_SIZE] }, all);
    const cutFlow = steps.filter((step) => 'filter' in step).map(({ filter: [name] }, at) => {
      const [start = 0, reached = 0, passed = 0] = [0, 2 * at, 2 * at + 1].map((index) => answer.counts[index]);
      return { name, all: reached, passed, efficiency: reached && passed / reached, cumulative: start && passed / start };
    });
    return Object.assign(answer.plots.map((outcome) => new Computed(outcome)), { cutFlow });
  }

  async select(cut: string, options: api.LongCall & api.EntryRange = {}): Promise<Float64Array> {
    return (await runQuery(this.dataset, { select: [checkQuery('', { ...options, cut }), POOL_SIZE] }, options)).entries;
  }

  async array(name: string, { signal, onProgress, ...range }: api.LongCall & api.EntryRange = {}): Promise<any[]> {
    if (typeof name !== 'string') throw new Error('Give the name of a branch.');
    const { first, count } = checkRange(range);
    const [total, all] = [Math.max(0, Math.min(count, this.entries - first)), [] as unknown[]];
    do {
      const [given, values] = await this.dataset.ask<[number, Values]>({ array: [name, first + all.length, total - all.length] }, { signal });
      for (const value of unpackValues(values, given)) all.push(value);
      onProgress?.({ done: all.length, total, unit: 'entries' });
    } while (all.length < total);
    return all;
  }

  private async *pages(expression: string, options: api.ScanOptions & Brushed, rows: () => number, csv: boolean): AsyncGenerator<ScanPage> {
    const { cut, brushes, first: start } = checkQuery(expression, options);
    for (let first: number | undefined = start; first !== undefined && rows() > 0; ) {
      const page: ScanPage = await this.dataset.ask({ scan: { expression, cut, brushes, first, rows: rows(), csv, heading: first === start } }, { signal: options.signal });
      first = page.next;
      options.onProgress?.({ done: first ?? this.dataset.allEntries, total: this.dataset.allEntries, unit: 'entries' });
      yield page;
    }
  }

  async scan(expression = '', { rows: wanted = 25, ...options }: api.ScanOptions & Brushed = {}): Promise<api.ScanPage> {
    if (!Number.isSafeInteger(wanted) || wanted < 1 || wanted > 1e6) throw new Error('rows must be a whole number from 1 to a million.');
    let all: api.ScanPage = { columns: [], rows: [] };
    for await (const { columns, rows, next } of this.pages(expression, options, () => wanted - all.rows.length, false)) {
      all = { columns, rows: all.rows.concat(rows), next };
    }
    return all;
  }

  async csv(expression = '', options: api.ScanOptions & Brushed = {}): Promise<Blob> {
    // Blobs can go to disk, as strings cannot.
    const parts: Blob[] = [];
    for await (const page of this.pages(expression, options, () => CSV_ROWS_PER_PAGE, true)) parts.push(new Blob([page.csv]));
    return new Blob(parts, { type: 'text/csv' });
  }

  async withFriend(friend: api.Tree, alias: string = friend?.name, { index }: api.FriendOptions = {}): Promise<api.Tree> {
    const { members } = datasetOf(friend, 'A friend');
    if (typeof alias !== 'string' || !/^[\p{L}_][\p{L}\p{N}_]*$/u.test(alias)) throw new Error('A friend needs an alias of letters, digits and underscores.');
    if (this.dataset.friends.some((other) => other.alias === alias)) throw new Error(`The tree already has a friend called ${alias}.`);
    const keys = index === undefined ? undefined : [index].flat();
    if (keys && (keys.length > 2 || keys.some((key) => typeof key !== 'string'))) throw new Error('An index is the name of a branch, or of two.');
    return this.with({ friends: [...this.dataset.friends, { alias, members, index: keys }] });
  }

  async withAliases(aliases: Record<string, string>): Promise<api.Tree> {
    const added = Object.entries(aliases ?? {});
    if (added.some(([, text]) => typeof text !== 'string')) throw new Error('Each alias is an expression, as a string.');
    return this.with({ aliases: [...added, ...this.dataset.aliases] });
  }

  async withEntries(entries: ArrayLike<number> | api.RootObject, options?: api.LongCall): Promise<api.Tree> {
    const all = this.dataset.allEntries;
    let list: Float64Array;
    if (entries instanceof Stored) {
      const withItsFile = this.dataset.with({ friends: [{ alias: '', members: [{ file: entries.file, path: entries.path, entries: 0 }] }] });
      list = new Float64Array((await withItsFile.ask<Uint8Array>({ storedList: [entries.file.id, entries.path] }, options)).slice().buffer);
    } else if (typeof entries === 'object' && entries && 'length' in entries) list = Float64Array.from(entries, Number).toSorted();
    else throw new Error('withEntries takes numbers of entries, or a TEntryList or TEventList from a file.');
    const wrong = list.find((entry) => !Number.isInteger(entry) || entry < 0 || entry >= all);
    if (wrong !== undefined) throw new Error(`The tree has no entry ${wrong}; it has ${all} entries.`);
    return this.with({ list: list.filter((entry, at) => entry !== list[at - 1]) });
  }
}

export async function chain(trees: api.Tree[]): Promise<api.Tree> {
  if (!Array.isArray(trees) || !trees.length) throw new Error('chain takes an array of one or more trees.');
  const members = trees.flatMap((tree) => datasetOf(tree, 'Each part of a chain').members);
  const first = trees[0] as api.RootObject as TreeHandle;
  return first.with({ members }, first.kind === 'tree' ? 'TChain' : first.className);
}

export function handleOf(file: OpenFile, path: string, description: Description): Handle {
  return new (description.entries === undefined ? Stored : TreeHandle)(file, path, description);
}
