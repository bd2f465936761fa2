// What the app's Rust calls; `web/app/src/bridge.rs` declares the other side.
import type { Progress, ScanPage, Tree, Zoom } from '../rootscope.js';
import { download } from './dom.js';
import { type OpenFile, open } from './file.js';
import type { Marking } from './marking.js';
import type { Handle } from './objects.js';
import { Stage } from './stage.js';
import { type TreeHandle, chain } from './tree.js';

type Report = (done: number, total: number, unit: string) => void;

type Ranges = [Zoom['x'], Zoom['y'], Zoom['z'], Zoom['angles']?, Zoom['slice']?];

const reporting = (signal: AbortSignal, report: Report) => ({
  signal,
  onProgress: ({ done, total, unit }: Progress): void => void (signal.aborted || report(done, total, unit)),
});

export function openFile(source: string | Blob, together: File[], signal: AbortSignal, report: Report): Promise<OpenFile> {
  return open(source, { ...reporting(signal, report), together });
}

export function outline(file: OpenFile, path: string, signal: AbortSignal): Promise<Uint8Array> {
  return file.ask({ outline: path }, { signal });
}

export function inspect(file: OpenFile, path: string, trail: Uint32Array, first: number, signal: AbortSignal): Promise<Uint8Array> {
  return file.ask({ inspect: { path, trail: [...trail], first } }, { signal });
}

export function get(file: OpenFile, path: string, signal: AbortSignal): Promise<Handle> {
  return file.get(path, { signal });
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

export class AppStage {
  private readonly stage: Stage;
  /** The state of the panels, for the next plot. */
  tools = '';

  constructor(element: Element, private readonly onZoom: (ranges: Ranges[]) => void, private readonly onBrush: Marking['onBrush'], private readonly onLasso: Marking['onLasso']) {
    this.stage = Object.assign(new Stage(element, true), { offersTools: false });
  }

  async show(object: Handle, option: string, ranges: Ranges[], brushes: string[], signal: AbortSignal, report: Report): Promise<void> {
    const onZoom = (zooms: Zoom[]): void => this.onZoom(zooms.map(({ x, y, z, angles, slice }) => [x, y, z, angles, slice]));
    await this.stage.show(object, option, { ...reporting(signal, report), zooms: ranges.map(([x, y, z, angles, slice]) => ({ x, y, z, angles, slice })), onZoom, brushes, tools: this.tools });
  }

  offerTools(onTools: (state: string) => void): void {
    Object.assign(this.stage, { offersTools: true, onTools });
  }

  mark(tool: Marking['tool'], brushed: Marking['brushed']): void {
    this.stage.mark({ tool, brushed, onBrush: this.onBrush, onLasso: this.onLasso });
  }

  clear(): void {
    this.stage.clear();
  }
}
