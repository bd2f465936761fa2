// Saves objects, plots, fits and skims, and merges files.
import type { Piece, SavedItem, Saving } from '../protocol.js';
import type * as api from '../rootscope.js';
import { checkSteps } from './analysis.js';
import { joined } from './convert.js';
import { OpenFile } from './file.js';
import { Handle, Stored } from './objects.js';
import { calculating } from './pool.js';
import { type Brushed, TreeHandle, checkQuery } from './tree.js';
import { PlotView } from './view.js';

const TYPES = { root: 'application/octet-stream', json: 'application/json', arrow: 'application/vnd.apache.arrow.file', macro: 'text/x-c++src' };

function skim({ tree, branches = [], steps = [], ...rest }: api.Skim & Brushed, files: Set<OpenFile>): SavedItem {
  if (!(tree instanceof TreeHandle)) throw new Error('A skim needs a tree.');
  if (!Array.isArray(branches) || branches.some((name) => typeof name !== 'string')) throw new Error('branches is an array of names.');
  const { cut, brushes, first, count } = checkQuery('', rest);
  const columns = branches.length || (tree as Handle).kind === 'tree' ? branches : [tree.name];
  tree.dataset.files.forEach((file) => files.add(file));
  return { tree: [tree.dataset.onWire(), { cut, brushes, steps: checkSteps(steps), columns, first, count }] };
}

/** Adds the files that it is read from. */
async function itemOf(path: string, given: unknown, files: Set<OpenFile>, call: api.LongCall): Promise<SavedItem> {
  const stored = (file: OpenFile, from: string): [number, string] => [(files.add(file), file.id), from];
  if (given instanceof OpenFile) return { stored: stored(given, '') };
  if (given instanceof TreeHandle) return skim({ tree: given as api.Tree }, files);
  if (given instanceof Stored) return { stored: stored(given.file, given.path) };
  if (given instanceof Handle) return { computed: await given.drawable(call) };
  if (given instanceof PlotView) {
    const { drawn } = given;
    return { shown: [given.packed(), drawn instanceof Stored && !drawn.file.closed ? stored(drawn.file, drawn.path) : undefined] };
  }
  if (typeof given === 'object' && given && 'tree' in given) return skim(given as api.Skim, files);
  if (typeof given === 'object' && given && 'covariance' in given) return { fit: { ...(given as api.FitNumbers) } };
  throw new Error(`"${path}" cannot be written. That takes an object, a tree, a skim, a plot, the result of a fit, or a file.`);
}

/** A stream is closed only once the file is whole, and is aborted otherwise. */
async function save(collect: (files: Set<OpenFile>) => Promise<Saving['items']>, options: api.WriteOptions & { to?: api.Destination }): Promise<Blob | undefined> {
  const { format = 'root', compression, name = 'rootscope.root', to, onNotice, signal, onProgress } = options;
  const [files, pieces, now] = [new Set<OpenFile>(), [] as Piece[], new Date()];
  try {
    if (!Object.hasOwn(TYPES, format)) throw new Error(`There is no format "${format}". The formats are ${Object.keys(TYPES).join(', ')}.`);
    const items = await collect(files);
    const closed = [...files].find((file) => file.closed);
    if (closed) throw new Error(`${closed.name} has been closed.`);
    const time = [now.getFullYear(), now.getMonth() + 1, now.getDate(), now.getHours(), now.getMinutes(), now.getSeconds()];
    const saving: Saving = {
      format, items, time, name: String(name), compression: compression === undefined ? undefined : String(compression),
      files: [...files].map((file) => [file.id, file.name]), seed: Math.floor(Math.random() * 2 ** 32),
    };
    const onPiece = (position: number, data: Uint8Array<ArrayBuffer>) => (to ? to.write({ type: 'write', position, data }) : void pieces.push([position, new Blob([data])]));
    const notices = await calculating.call<string[]>({ type: 'save', sources: [...files].map((file) => file.source), saving }, { signal, onProgress, onPiece });
    await to?.close();
    // A file that was read in doubt, or only in part, passes that on.
    for (const notice of [...[...files].flatMap((file) => file.notices.map((own) => `${file.name}: ${own}`)), ...notices]) onNotice?.(notice);
    return to ? undefined : joined(pieces, TYPES[format]);
  } catch (error) {
    await to?.abort(error).catch(() => {});
    throw error;
  }
}

export function write(objects: Record<string, api.Writable>, options: api.WriteOptions & { to?: api.Destination } = {}): Promise<any> {
  return save(async (files) => {
    const given = typeof objects === 'object' && objects && Object.getPrototypeOf(objects) === Object.prototype ? Object.entries(objects) : [];
    if (!given.length) throw new Error('write takes the objects by their paths in the new file, as in { "dir/name": histogram }.');
    return Promise.all(given.map(async ([path, object]): Promise<[string, SavedItem]> => [path, await itemOf(path, object, files, { signal: options.signal })]));
  }, options);
}

export function merge(given: api.RootFile[], options: api.WriteOptions & { to?: api.Destination } = {}): Promise<any> {
  return save(async (files) => {
    if (!Array.isArray(given) || !given.length || !given.every((file) => file instanceof OpenFile)) throw new Error('merge takes an array of open files.');
    return [['', { merged: given.map((file) => (files.add(file), file.id)) }]];
  }, { ...options, format: 'root' });
}
