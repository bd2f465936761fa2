// What the app's Rust calls; `web/app/src/bridge.rs` declares the other side.
import type { Progress, Zoom } from '../rootscope.js';
import { type OpenFile, open } from './file.js';
import type { Handle } from './objects.js';
import { Stage } from './stage.js';

type Report = (done: number, total: number, unit: string) => void;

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

  constructor(element: Element, private readonly onZoom: (ranges: unknown[]) => void) {
    this.stage = new Stage(element);
  }

  async show(object: Handle, option: string, [x, y]: [Zoom['x'], Zoom['y']], signal: AbortSignal, report: Report): Promise<void> {
    await this.stage.show(object, option, { ...reporting(signal, report), zoom: { x, y }, onZoom: (zoom) => this.onZoom([zoom.x, zoom.y]) });
  }

  clear(): void {
    this.stage.clear();
  }
}
