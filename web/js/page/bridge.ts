// What the app's Rust calls; `web/app/src/bridge.rs` declares the other side.
import type { Progress, Zoom } from '../rootscope.js';
import { type OpenFile, open } from './file.js';
import type { Handle } from './objects.js';
import { Stage } from './stage.js';

type Report = (done: number, total: number, unit: string) => void;

type Ranges = [Zoom['x'], Zoom['y'], Zoom['z']];

const reporting = (signal: AbortSignal, report: Report) => ({
  signal,
  onProgress: ({ done, total, unit }: Progress): void => void (signal.aborted || report(done, total, unit)),
});

export function openFile(source: string | Blob, signal: AbortSignal, report: Report): Promise<OpenFile> {
  return open(source, reporting(signal, report));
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

export class AppStage {
  private readonly stage: Stage;

  constructor(element: Element, private readonly onZoom: (ranges: Ranges[]) => void) {
    this.stage = new Stage(element, true);
  }

  async show(object: Handle, option: string, ranges: Ranges[], signal: AbortSignal, report: Report): Promise<void> {
    const onZoom = (zooms: Zoom[]): void => this.onZoom(zooms.map(({ x, y, z }) => [x, y, z]));
    await this.stage.show(object, option, { ...reporting(signal, report), zooms: ranges.map(([x, y, z]) => ({ x, y, z })), onZoom });
  }

  clear(): void {
    this.stage.clear();
  }
}
