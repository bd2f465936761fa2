// A directory as thumbnails, and its comparison with the same directory of another file.
import type { OpenFile } from '../page/file.js';
import { type Handle, Stored } from '../page/objects.js';
import { overlay } from '../page/overlay.js';
import { messageOf } from '../protocol.js';
import type * as api from '../rootscope.js';
import { button, make } from '../tools/controls.js';

/** Thumbnails come this many at a time, and each is drawn when it is scrolled to. */
const PAGE = 120;
const SIDE_BY_SIDE = 8;
const HISTOGRAM = /^TH[12][A-Z]$|^TProfile(2D)?$/;

interface Entry {
  path: string;
  remark: string;
  object: () => Promise<Handle>;
  hasRatio?: boolean;
  /** Higher ones come first. */
  rank?: number;
}

type Choose = (path: string, hasRatio: boolean) => void;

const counted = (count: number, thing: string): string => `${count.toLocaleString('en')} ${thing}${count === 1 ? '' : 's'}`;
const stored = (file: OpenFile, path: string, key: api.Key): Stored => new Stored(file, path, { ...key, kind: 'picture' });

function fill(parent: Element, summary: string[], entries: Entry[], choose: Choose): void {
  const [list, more] = [make('div', { className: 'thumbnails' }), button('Show more', () => addPage())];
  function addPage(): void {
    for (const { path, remark, object, hasRatio = false } of entries.slice(list.childElementCount, list.childElementCount + PAGE)) {
      const plot = make('root-scope', { opt: 'nostat', inert: true });
      const card = button('', () => choose(path, hasRatio), { className: 'thumbnail', title: remark });
      card.append(make('strong', {}, path), make('span', {}, remark));
      list.append(card);
      object().then((source) => card.prepend(Object.assign(plot, { source })), (error) => (card.title = messageOf(error)));
    }
    more.hidden = list.childElementCount >= entries.length;
  }
  addPage();
  parent.replaceChildren(...summary.map((text) => make('p', { className: 'hint' }, text)), list, more);
}

export async function showGallery(parent: Element, file: OpenFile, directory: string, choose: Choose, call: api.LongCall): Promise<void> {
  const keys = await file.ask<api.Key[]>({ drawables: directory }, call);
  const entry = (key: api.Key): Entry => {
    const path = directory ? `${directory}/${key.name}` : key.name;
    return { path, remark: key.title || key.className, object: async () => stored(file, path, key) };
  };
  fill(parent, [keys.length ? counted(keys.length, 'plot') : 'Nothing in this directory is a plot. Its subdirectories have galleries of their own.'], keys.map(entry), choose);
}

/** The latest cycle of each, in all subdirectories too. */
async function histograms(file: OpenFile, directory: string, call: api.LongCall, depth = 0): Promise<Map<string, api.Key>> {
  const found = new Map<string, api.Key>();
  for (const key of await file.ls(directory, call)) {
    const path = directory ? `${directory}/${key.name}` : key.name;
    if (HISTOGRAM.test(key.className) && key.cycle > (found.get(path)?.cycle ?? -1)) found.set(path, key);
    if (key.className === 'TDirectoryFile' && depth < 32) (await histograms(file, path, call, depth + 1)).forEach((own, name) => found.set(name, own));
  }
  return found;
}

async function difference(a: Handle, b: Handle, call: api.LongCall): Promise<[rank: number, remark: string]> {
  const [own, other] = (await Promise.all([a.data(call), b.data(call)])) as [api.HistogramData, api.HistogramData];
  const isSame = (one: Float64Array, two?: Float64Array): boolean => one.length === two?.length && one.every((value, at) => Object.is(value, two[at]));
  if (isSame(own.values, other.values) && own.edges.every((edges, axis) => isSame(edges, other.edges[axis]))) return [-1, 'The same contents'];
  const { statistic, ndf = 0, probability } = await a.chi2Test(b as api.RootObject as api.Histogram, call);
  return [statistic / Math.max(ndf, 1), `χ²/ndf = ${Number(statistic.toPrecision(4))}/${ndf}, p = ${Number(probability.toPrecision(2))}`];
}

export async function showComparison(parent: Element, files: [OpenFile, OpenFile], directory: string, choose: Choose, { signal, onProgress }: api.LongCall): Promise<void> {
  const [own, other] = await Promise.all([histograms(files[0], directory, { signal }), histograms(files[1], directory, { signal })]);
  const [shared, entries] = [[...own].filter(([path]) => other.has(path)), [] as Entry[]];
  const labels = files.map(({ name }, at) => (files[0].name === files[1].name ? `${name} (${at + 1})` : name));
  async function compare([path, key]: [string, api.Key]): Promise<Entry> {
    const pair = [stored(files[0], path, key), stored(files[1], path, other.get(path)!)] as const;
    // What cannot be compared needs looking at most.
    const [rank, remark] = await difference(...pair, { signal }).catch((error) => [Infinity, messageOf(error)] as const);
    const [hasRatio, members] = [rank < Infinity && !key.className.includes('2'), pair.map((object, at) => ({ object, label: labels[at] }))];
    return { path, remark, rank, hasRatio, object: () => overlay(members, { ratio: hasRatio }) };
  }
  while (entries.length < shared.length) {
    entries.push(...(await Promise.all(shared.slice(entries.length, entries.length + SIDE_BY_SIDE).map(compare))));
    signal?.throwIfAborted();
    onProgress?.({ done: entries.length, total: shared.length, unit: 'histograms' });
  }
  const only = ([[own, other], [other, own]] as const).map(([these, those], at) => {
    const names = [...these.keys()].filter((path) => !those.has(path));
    return names.length ? `Only in ${labels[at]}: ${names.slice(0, 30).join(', ')}${names.length > 30 ? `, and ${names.length - 30} more` : ''}.` : '';
  });
  const summary = `${counted(shared.length, 'histogram')} in both files. Those whose shapes differ most, by χ²/ndf, come first.`;
  fill(parent, [summary, ...only.filter(Boolean)], entries.sort((a, b) => Math.sign(b.rank! - a.rank!) || 0), choose);
}
