// What the app's Rust calls; `web/app/src/bridge.rs` declares the other side.
import { splitQueryOption } from '../../generated/widget.js';
import { showComparison, showGallery } from '../app/gallery.js';
import { openInApp } from '../app/opening.js';
import { isPlan, openPlan } from '../app/plans.js';
import { type SaveJob, askToSave as ask } from '../app/saving.js';
import { singleFile } from '../app/single-file.js';
import type { Drawn } from '../macros/drawn.js';
import type { Progress, ScanPage, Tree, Zoom } from '../rootscope.js';
import { assetUrl, carried as inFile, loadWidget } from './assets.js';
import { download } from './dom.js';
import type { OpenFile } from './file.js';
import type { Marking } from './marking.js';
import { Computed, type Handle } from './objects.js';
import { overlay } from './overlay.js';
import { Stage } from './stage.js';
import { prepare } from './subject.js';
import { type TreeHandle, chain } from './tree.js';
import { PAD_WORDS } from './view.js';

export { attachConsole, openConsole, openMacro, pickForConsole } from '../app/console.js';
export { askAccess, askReading, listOpenFiles } from '../app/opening.js';
export { exportPlan } from '../app/plans.js';

type Report = (done: number, total: number, unit: string) => void;

type Ranges = [Zoom['x'], Zoom['y'], Zoom['z'], Zoom['angles']?, Zoom['slice']?];

const reporting = (signal: AbortSignal, report: Report) => ({
  signal,
  onProgress: ({ done, total, unit }: Progress): void => void (signal.aborted || report(done, total, unit)),
});

export function openFile(source: string | Blob, together: File[], signal: AbortSignal, report: Report): Promise<OpenFile> {
  return (isPlan(source) ? openPlan : openInApp)(source, { ...reporting(signal, report), together });
}

export function outline(file: OpenFile, path: string, signal: AbortSignal): Promise<Uint8Array> {
  return file.ask({ outline: path }, { signal });
}

export function inspect(file: OpenFile, path: string, trail: Uint32Array, first: number, signal: AbortSignal): Promise<Uint8Array> {
  return file.ask({ inspect: { path, trail: [...trail], first } }, { signal });
}

/** Without a path, the file's first object. */
export async function get(file: OpenFile, path: string, signal: AbortSignal): Promise<Handle> {
  return file.get(path || ((await file.ls('', { signal }))[0]?.name ?? ''), { signal });
}

export function gallery(parent: Element, file: OpenFile, other: OpenFile | undefined, path: string, choose: (path: string, hasRatio: boolean) => void, signal: AbortSignal, report: Report): Promise<void> {
  const call = reporting(signal, report);
  return other ? showComparison(parent, [file, other], path, choose, call) : showGallery(parent, file, path, choose, call);
}

/** What an option draws of an object, as ROOT's JSON, and what that lacks. */
export async function carried(object: Handle & Partial<Drawn>, option: string, brushes: string[], signal: AbortSignal): Promise<[string, string[]]> {
  if (object.carried) return object.carried({ signal });
  if (object.kind === 'geometry') throw new Error('A geometry is too large to carry. Share its file by a URL.');
  await loadWidget();
  const subject = await prepare(object, option, { signal, brushes });
  const drawn = await subject.drawn();
  if (drawn instanceof Computed && drawn.outcome.picture) throw new Error('The single rows of a tree are not carried. Draw a histogram of them, as with "colz".');
  if (subject.cuts.length) throw new Error('Graphical cuts are not carried.');
  return [await drawn.jsonText({ signal }), []];
}

/** What is left of a query's option once its histogram has been filled. */
export const drawOption = (option: string): string => splitQueryOption(option, '')[1] ?? '';

export const pause = (milliseconds: number): Promise<void> => new Promise((done) => setTimeout(done, milliseconds));

export const carriedLink = (): string | undefined => inFile?.link;

export const iconUrl = (): string => assetUrl('icon.svg').href;

/** Whether the page was reloaded, restored or come back to, and not newly opened. */
export const isReturn = (): boolean => (performance.getEntriesByType('navigation')[0] as PerformanceNavigationTiming | undefined)?.type !== 'navigate';

export const saveText = (text: string, name: string): void => download(new Blob([text], { type: 'application/octet-stream' }), name);

export const saveSingleFile = async (link: string): Promise<void> => download(await singleFile(link, assetUrl), 'plots.html');

export const textFile = (name: string, text: string): File => new File([text], name);

const zoomsOf = (ranges: Ranges[]): Zoom[] => ranges.map(([x, y, z, angles, slice]) => ({ x, y, z, angles, slice }));

/** The element's `state` attribute. Its panels are closed. */
export function elementState(ranges: Ranges[], tools: string): string {
  try {
    const own = tools ? { ...JSON.parse(tools), tab: undefined } : undefined;
    return ranges.length || own ? JSON.stringify({ zooms: ranges.length ? zoomsOf(ranges) : undefined, tools: own }) : '';
  } catch {
    return '';
  }
}

/** Of the panels' state, what outlasts a change of overlays. */
export function onlyEdits(tools: string): string {
  try {
    const { edits, tab } = JSON.parse(tools);
    return edits || tab === 'Edit' ? JSON.stringify({ tab: tab === 'Edit' ? tab : undefined, steps: [], edits }) : '';
  } catch {
    return '';
  }
}

export function pressOnPlot(name: string): void {
  const controls = document.querySelector('.pane.active .stage')?.firstElementChild?.shadowRoot?.querySelectorAll<HTMLElement>('button, summary') ?? [];
  const control = [...controls].find(({ textContent }) => textContent === name);
  control?.focus();
  control?.click();
}

/** Chains `other` to a tree, or with an alias makes it a friend, by the branches in `index` if there are any. */
export function combine(tree: Tree, other: Tree, alias: string | undefined, index: string): Promise<Tree> {
  const keys = index.split(/[\s,:]+/).filter(Boolean);
  return alias === undefined ? chain([tree, other]) : tree.withFriend(other, alias, { index: keys.length ? keys : undefined });
}

export function vocabulary(tree: TreeHandle): Promise<string[]> {
  return tree.dataset.ask('vocabulary');
}

export async function check(tree: TreeHandle, expression: string, cut: string, option: string, isTable: boolean): Promise<void> {
  if (isTable) await tree.dataset.ask({ scan: { expression, cut, brushes: [], first: Number.MAX_SAFE_INTEGER, rows: 1, csv: false, heading: false } });
  else await tree.check(expression || '0', { cut, option });
}

export function scan(tree: TreeHandle, [expression = '', cut, ...brushes]: string[], first: number, rows: number, signal: AbortSignal, report: Report): Promise<ScanPage> {
  return tree.scan(expression, { cut, brushes, first, rows, ...reporting(signal, report) });
}

export async function saveScan(tree: TreeHandle, [expression = '', cut, ...brushes]: string[], signal: AbortSignal, report: Report): Promise<void> {
  download(await tree.csv(expression, { cut, brushes, ...reporting(signal, report) }), `${tree.name}.csv`);
}

const stages = new WeakMap<Element, Stage>();

export function askToSave(files: OpenFile[], tree: TreeHandle | undefined, cut: string, brushes: string[]): Promise<SaveJob | undefined> {
  const plots = [document.querySelector('.pane.active .stage'), ...document.querySelectorAll('.pane:not(.active) .stage')].map((own) => (own ? stages.get(own)?.made : undefined));
  return ask({ files, plots, tree, cut, brushes });
}

export const runSave = (job: SaveJob, signal: AbortSignal, report: Report): Promise<string[]> => job.run(reporting(signal, report));

export const hasChoices = (file: OpenFile): boolean => file.choices.length > 0;

export class AppStage {
  private readonly stage: Stage;
  /** The state of the panels, for the next plot. */
  tools = '';
  /** The canvas on show, and how it was asked for. */
  private canvas?: [object: Handle, asked: string];

  constructor(element: Element, private readonly onZoom: (ranges: Ranges[]) => void, private readonly onBrush: Marking['onBrush'], private readonly onLasso: Marking['onLasso']) {
    this.stage = Object.assign(new Stage(element, true), { offersTools: false });
    stages.set(element, this.stage);
  }

  async show(object: Handle & Partial<Drawn>, option: string, ranges: Ranges[], brushes: string[], signal: AbortSignal, report: Report): Promise<void> {
    const onZoom = (zooms: Zoom[]): void => this.onZoom(zooms.map(({ x, y, z, angles, slice }) => [x, y, z, angles, slice]));
    // A later state of a macro's canvas keeps the view, and so whatever the user is doing with it.
    const [before, asked] = [this.canvas, JSON.stringify([object.name, option])];
    const isUpdate = Boolean(object.carried) && before?.[1] === asked && before[0] !== object;
    this.canvas = object.carried && [object, asked];
    await this.stage.show(object, option, { ...reporting(signal, report), zooms: zoomsOf(ranges), onZoom, brushes, tools: this.tools, isUpdate });
  }

  async showOverlay(members: [Handle, option: string, fileName: string][], ratio: boolean, ranges: Ranges[], signal: AbortSignal, report: Report): Promise<void> {
    await loadWidget();
    // The legend tells the members apart by whatever differs between them.
    const names = members.map(([{ kind, name }, option]) => (kind === 'tree' || (kind === 'branch' && option) ? `${kind === 'branch' ? name : ''} ${option.split(';drawopt:')[0]}`.trim() : name));
    const files = members.map(([, , file]) => file);
    const [inName, inFiles] = [names, files].map((own) => new Set(own).size > 1);
    const labelled = members.map(([object, option], at) => ({ object, option, label: [inName || !inFiles ? names[at] : '', inFiles ? files[at] : ''].filter(Boolean).join(', ') }));
    const object = await overlay(labelled, { ratio, ...reporting(signal, report) });
    await this.show(object, members[0]![1].match(PAD_WORDS)?.join(' ') ?? '', ranges, [], signal, report);
  }

  offerTools(onTools: (state: string) => void): void {
    Object.assign(this.stage, { offersTools: true, onTools });
  }

  mark(tool: Marking['tool'], brushed: Marking['brushed']): void {
    this.stage.mark({ tool, brushed, onBrush: this.onBrush, onLasso: this.onLasso });
  }

  clear(): void {
    this.canvas = undefined;
    this.stage.clear();
  }
}
