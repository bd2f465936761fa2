// The Save dialog: a plot, its objects, a skim, a copy of a file, or several merged.
import { download } from '../page/dom.js';
import type { OpenFile } from '../page/file.js';
import type { Stage } from '../page/stage.js';
import { TreeHandle } from '../page/tree.js';
import { merge, write } from '../page/write.js';
import type * as api from '../rootscope.js';
import { make } from '../tools/controls.js';
import { ask, field, select } from './dialog.js';

/** What is open and on show. The plots are those of the tab, the active one first. */
export interface Savable {
  files: OpenFile[];
  plots: (Stage['made'] | undefined)[];
  tree?: TreeHandle;
  cut: string;
  brushes: string[];
}

/** Does the saving, and gives its notices. */
export interface SaveJob {
  name: string;
  run(call: api.LongCall): Promise<string[]>;
}

type Options = api.WriteOptions & { to?: api.Destination };

interface Offer {
  label: string;
  stem: string;
  formats: api.WriteFormat[];
  /** It may be large, and goes straight to disk where the browser allows that. */
  isLarge?: boolean;
  fields?: HTMLElement[];
  check?(): Promise<unknown>;
  save(options: Options): Promise<Blob | undefined>;
}

const FORMATS = { root: 'ROOT', json: "ROOT's JSON", arrow: 'Arrow (Feather), for pandas, Polars and Awkward', macro: 'A macro that ROOT runs' };
const COMPRESSIONS: [string, string][] = [['', 'zlib; whole trees stay as they are'], ['zstd', 'ZSTD: small and fast'], ['lz4', 'LZ4: fastest to read'], ['lzma', 'LZMA: smallest, and slow'], ['zlib', 'zlib'], ['none', 'None']];

const plain = (name: string): string => name.replace(/[^\p{L}\p{N}_]+/gu, '_') || 'plot';
const stemOf = ({ name }: OpenFile): string => name.replace(/\.[^.]*$/, '');

/** Lines such as `ht = Sum(Jet_pt)`. */
function stepsIn(text: string): api.Step[] {
  return text.split('\n').filter((line) => line.trim()).map((line) => {
    const [, define, as] = /^\s*([\p{L}\p{N}_]+)\s*=(?!=)(.+)$/u.exec(line) ?? [];
    if (!define || !as) throw new Error(`"${line}" is no new column. Write its name, an equals sign, and its expression.`);
    return { define, as };
  });
}

function skimOffer(tree: TreeHandle, { cut: given, brushes }: Savable): Offer {
  const box = (value: string, placeholder: string) => make('input', { type: 'text', value, placeholder, spellcheck: false });
  const [branches, cut, defined] = [box('*', 'run, Jet_*'), box(given, 'nJet>2'), make('textarea', { rows: 2, spellcheck: false, placeholder: 'ht = Sum(Jet_pt)' })];
  const name = plain(tree.dataset.members[0]!.path.replace(/^.*\/|;\d+$/g, ''));
  const skim = (): api.Skim => {
    const steps = stepsIn(defined.value);
    const names = [...branches.value.split(/[\s,]+/).filter(Boolean), ...steps.flatMap((step) => ('define' in step ? [step.define] : []))];
    if (!names.length) throw new Error('Name a branch, or * for all.');
    return Object.assign({ tree: tree as api.Tree, branches: names, steps, cut: cut.value }, { brushes });
  };
  return {
    label: `Entries of the tree ${name}`,
    stem: `${name}-skim`,
    formats: ['root', 'arrow'],
    isLarge: true,
    fields: [
      field('Branches', branches, 'With * and ? for any characters.'),
      field('Cut', cut, `An entry is kept if this holds at least once${brushes.length ? ', and the brushed ranges do' : ''}.`),
      field('New columns', defined, "One to a line, in RDataFrame's language."),
    ],
    check: () => write({ [name]: { ...skim(), count: 0 } }),
    save: (options) => write({ [name]: skim() }, options),
  };
}

function mergeOffer(files: OpenFile[]): Offer {
  const boxes = files.map(() => make('input', { type: 'checkbox', checked: true }));
  const chosen = (): OpenFile[] => files.filter((_, at) => boxes[at]!.checked);
  return {
    label: 'Files merged, as by hadd',
    stem: 'merged',
    formats: ['root'],
    isLarge: true,
    fields: [make('fieldset', {}, make('legend', {}, 'Files'), ...files.map(({ name }, at) => make('label', {}, boxes[at]!, name)))],
    check: async () => chosen().length > 1 || Promise.reject(new Error('Choose two files or more.')),
    save: (options) => merge(chosen(), options),
  };
}

function offersFor(savable: Savable): Offer[] {
  const [{ files, tree, plots: [active] }, plots, offers] = [savable, savable.plots.filter((own) => own !== undefined), [] as Offer[]];
  const single = (label: string, stem: string, objects: Record<string, api.Writable>, ...more: api.WriteFormat[]): number =>
    offers.push({ label, stem, formats: ['root', 'json', ...more], save: (options) => write(objects, options) });
  if (active) {
    const name = plain(active.object.name);
    single('The plot as a canvas, with its edits and zoom', name, { [`c_${name}`]: active.view }, 'macro');
    single(`The ${active.object.className || 'object'} that it shows${active.fit ? ', and the result of its fit' : ''}`, name, { [name]: active.object, ...(active.fit && { [`${name}_fit`]: active.fit }) });
  }
  if (plots.length > 1) single(`All ${plots.length} plots of this tab, as canvases`, 'plots', Object.fromEntries(plots.map(({ view, object }, at) => [`c${at + 1}_${plain(object.name)}`, view])));
  if (tree instanceof TreeHandle) offers.unshift(skimOffer(tree, savable));
  for (const file of files) offers.push({ label: `A copy of ${file.name}`, stem: `${stemOf(file)}-copy`, formats: ['root'], isLarge: true, save: (options) => write({ '': file }, options) });
  if (files.length > 1) offers.push(mergeOffer(files));
  return offers;
}

/** The browser writes to a hidden file, which takes the chosen one's place only when it is closed. */
async function pick(suggestedName: string): Promise<FileSystemFileHandle | undefined> {
  const { showSaveFilePicker } = window as { showSaveFilePicker?: (options: { suggestedName: string }) => Promise<FileSystemFileHandle> };
  return showSaveFilePicker?.call(window, { suggestedName }).catch((error: Error) => (error.name === 'AbortError' ? Promise.reject(error) : undefined));
}

export async function askToSave(savable: Savable): Promise<SaveJob | undefined> {
  const offers = offersFor(savable);
  if (!offers.length) throw new Error('Open a file first.');
  const [what, format, compression] = [select(offers.map(({ label }, at) => [String(at), label])), select([]), select(COMPRESSIONS)];
  const [name, own, compressionField] = [make('input', { type: 'text', required: true, spellcheck: false }), make('div', { className: 'fields' }), field('Compression', compression)];
  const offer = (): Offer => offers[what.selectedIndex]!;
  const followFormat = (): void => {
    name.value = `${name.value.replace(/\.[^.]*$/, '')}.${format.value === 'macro' ? 'C' : format.value}`;
    compressionField.hidden = format.value !== 'root';
  };
  const followOffer = (): void => {
    format.replaceChildren(...select(offer().formats.map((value) => [value, FORMATS[value]])).children);
    own.replaceChildren(...(offer().fields ?? []));
    [format.selectedIndex, name.value] = [0, `${offer().stem}.root`];
    followFormat();
  };
  [what.onchange, format.onchange] = [followOffer, followFormat];
  followOffer();
  return ask('Save', 'Save', [field('What', what), own, field('Format', format), compressionField, field('File name', name)], async () => {
    const [chosen, settings] = [offer(), { format: format.value as api.WriteFormat, compression: (compression.value || undefined) as api.Compression, name: name.value }];
    await chosen.check?.();
    const handle = chosen.isLarge ? await pick(name.value) : undefined;
    const run = async (call: api.LongCall): Promise<string[]> => {
      const notices: string[] = [];
      const file = await chosen.save({ ...settings, ...call, to: await handle?.createWritable(), onNotice: (notice) => notices.push(notice) });
      if (file) download(file, settings.name);
      return notices;
    };
    return { name: handle?.name ?? settings.name, run };
  });
}
