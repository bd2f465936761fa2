// Plan files: the query on show as one, and one that is opened as the file of its results.
import { loadMacros } from '../page/assets.js';
import type { Member } from '../page/dataset.js';
import { download } from '../page/dom.js';
import type { OpenFile } from '../page/file.js';
import { services } from '../page/macros.js';
import { Derived } from '../page/objects.js';
import type { TreeHandle } from '../page/tree.js';
import { write } from '../page/write.js';
import type * as api from '../rootscope.js';
import { make } from '../tools/controls.js';
import { ask, field } from './dialog.js';
import { addressOf, blobOf, openFiles, openInApp } from './opening.js';

const MOST_BYTES = 50e6;

const nameOf = (source: string | Blob): string => (typeof source === 'string' ? source.replace(/[?#].*/, '').replace(/^.*\//, '') : ((source as File).name ?? ''));

/** A browser that saves a second one calls it `a.plan (1).json`. */
export const isPlan = (source: string | Blob): boolean => /\.plan( ?\(\d+\))?\.json$/i.test(nameOf(source));

function listed(members: Member[]): Pick<api.Plan, 'files' | 'tree'> {
  const tree = members[0]!.path;
  return { files: members.map(({ file, path }) => (path === tree ? addressOf(file) : { file: addressOf(file), tree: path })), tree };
}

export async function exportPlan({ dataset }: TreeHandle, expr: string, cut: string, option: string, brushes: string[]): Promise<void> {
  const { files, tree } = listed(dataset.members);
  const friends = dataset.friends.map(({ alias, members, index }) => ({ alias, ...listed(members), index }));
  const name = `${tree.replace(/^.*\/|;\d+$/g, '').replace(/\W+/g, '_')}.plan.json`;
  const lines = files.map((file) => (typeof file === 'string' ? file : `${file.file} (${file.tree})`));
  const paths = make('textarea', { rows: 3, spellcheck: false, required: true, value: lines.join('\n') });
  const code = (value: string) => make('textarea', { rows: value.split('\n').length, readOnly: true, spellcheck: false, value });
  const parts = make('div', { className: 'fields' },
    field('Files', paths, 'One to a line: paths, patterns such as data/*.root, or URLs.'),
    field('In a shell', code(`rootscope query ${name} -o result.root`), 'With --scheduler tcp://host:8786, it runs on a Dask cluster. Drop result.root here to see it.'),
    field('In Python', code(`import rootscope\nresult = rootscope.run_plan("${name}")`), 'With client=, it runs on a Dask cluster.'));
  await ask('Run this query elsewhere', 'Save the plan', [parts], () => {
    if (/>>\s*\+/.test(expr)) throw new Error('A plan cannot add to an earlier histogram. Take the + after >> away.');
    const chosen = paths.value.split('\n').map((line) => line.trim()).filter(Boolean).map((line) => files[lines.indexOf(line)] ?? line);
    const twice = chosen.find((file, at) => chosen.indexOf(file) < at);
    if (twice) throw new Error(`${typeof twice === 'string' ? twice : twice.file} would be counted twice. Give each file its own path.`);
    const draw = { expr, ...(cut && { cut }), ...(option && { option }), ...(brushes.length > 0 && { brushes }) };
    const plan: api.Plan = { format: 'rootscope-plan', version: 1, files: chosen, tree, ...(friends.length > 0 && { friends }), draw };
    download(new Blob([`${JSON.stringify(plan, undefined, 2)}\n`], { type: 'application/json' }), name);
  });
}

/** Some editors and shells save UTF-16. */
async function textOf(blob: Blob): Promise<string> {
  const bytes = new Uint8Array(await blob.arrayBuffer());
  return new TextDecoder(bytes[0] === 0xff || bytes[1] === 0 ? 'utf-16le' : bytes[0] === 0xfe || bytes[0] === 0 ? 'utf-16be' : 'utf-8').decode(bytes);
}

/** The files that were chosen with it go before those that are open. */
export async function openPlan(source: string | Blob, { together = [], ...call }: api.OpenOptions): Promise<OpenFile> {
  const [blob, open] = [await blobOf(source, call.signal), openFiles.filter((file) => !isPlan(file.name))];
  if (blob.size > MOST_BYTES) throw new Error(`A plan can have at most ${MOST_BYTES / 1e6} MB.`);
  const chosen = [...together].filter((file) => !isPlan(file));
  // A plan at a URL means the files beside it.
  const files = typeof source === 'string' ? {} : Object.fromEntries([...open, ...chosen].map((file) => [file.name, file]));
  const base = typeof source === 'string' ? new URL(source, document.baseURI) : undefined;
  const result = await (await loadMacros()).runPlan(services, await textOf(blob), { ...call, files, base, open: openInApp });
  const twin = result.files.find((name) => !chosen.some((file) => file.name === name) && name in files && open.filter((file) => file.name === name).length > 1);
  if (twin) throw new Error(`Several open files are called ${twin}. Close those that the plan does not mean.`);
  if (!result.plots.length) throw new Error('The plan has no plots.');

  const objects: Record<string, api.RootObject> = {};
  for (const [at, plot] of (result.plots as unknown as Derived[]).entries()) {
    // Of a scatter plot too, the result is the histogram.
    objects[!plot.name || Object.hasOwn(objects, plot.name) ? `${plot.name || 'plot'}_${at}` : plot.name] = new Derived({ description: plot, drawable: await plot.operand() });
  }
  const file = await services.open(new File([await write(objects, call)], nameOf(source)), call);
  const read = result.files.length > 10 ? `${result.files.length} files` : result.files.join(', ');
  file.notices.push(
    `The plan ran over ${result.entries.toLocaleString('en')} entries of ${read}.`,
    ...result.cutFlow.map(({ name, all, passed }) => `${name}: ${passed} of ${all} passed.`),
    ...result.skipped.map(({ file: name, cause }) => `${name} was skipped: ${cause}`),
  );
  return file;
}
