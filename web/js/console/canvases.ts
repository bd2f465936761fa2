// The canvases of a session, which the app lists and reads as it does a file.
import type { Picture } from '../macro-protocol.js';
import { objectOf } from '../macros/drawn.js';
import type { OpenFile } from '../page/file.js';
import type { Services } from '../page/macros.js';
import type { Handle } from '../page/objects.js';
import type { Request } from '../protocol.js';
import type * as api from '../rootscope.js';

interface Canvas {
  picture: Picture;
  /** Its session has ended, so nothing closes it but another of its name. */
  isOrphan?: boolean;
  object?: Promise<Handle>;
}

const LINGER_MS = 10_000;

export type Listed = [name: string, title: string, isGeometry: boolean];

export class Canvases implements Pick<OpenFile, 'name' | 'size' | 'notices' | 'choices' | 'ls' | 'get' | 'close'> {
  readonly name = 'Console';
  readonly size = 0;
  readonly notices = [];
  readonly choices = [];
  private readonly all = new Map<string, Canvas>();
  private listed = '[]';

  constructor(private readonly services: Services, private readonly onList: (keys: Listed[]) => void) {}

  /** Gives the name that it is listed by. One that has the name of another takes its place, as in ROOT. */
  put(picture: Picture): string {
    const name = picture.name.replace(/[/;]/g, '_') || 'canvas';
    for (const [other, own] of this.all) if (other === name || (own.picture.id === picture.id && !own.isOrphan)) this.drop(other, other !== name);
    this.all.set(name, { picture });
    this.list();
    return name;
  }

  /** Takes all others of this session off the list. */
  keep(ids: string[]): void {
    for (const [name, { picture, isOrphan }] of this.all) if (!isOrphan && !ids.includes(picture.id)) this.drop(name, true);
    this.list();
  }

  disown(): void {
    for (const canvas of this.all.values()) canvas.isOrphan = true;
  }

  /** A geometry has a file, which workers hold until it is closed. Its view has time to take up its successor. */
  private drop(name: string, isUnlisted: boolean): void {
    const close = (object: Handle & { file?: OpenFile }): unknown => object.file && setTimeout(() => object.file?.close(), LINGER_MS);
    this.all.get(name)?.object?.then(close, () => {});
    if (isUnlisted) this.all.delete(name);
  }

  private keys(): Listed[] {
    return [...this.all].map(([name, { picture }]) => ('title' in picture ? [name, picture.title, false] : [name, '', true]));
  }

  private list(): void {
    const [before, keys] = [this.listed, this.keys()];
    this.listed = JSON.stringify(keys);
    if (this.listed !== before) this.onList(keys);
  }

  async ls(): Promise<api.Key[]> {
    return this.keys().map(([name, title, isGeometry]) => ({ name, title, cycle: 1, className: isGeometry ? 'TGeoManager' : 'TCanvas' }));
  }

  async get<T extends api.RootObject>(path: string): Promise<T> {
    const found = this.all.get(path);
    if (!found) throw new Error(`The console has no canvas ${path}.`);
    return (await (found.object ??= objectOf(this.services, found.picture))) as api.RootObject as T;
  }

  /** Serves the gallery, and the inspector, which is shown what a saved canvas would have. */
  async ask(request: Request, call?: api.LongCall): Promise<unknown> {
    if (typeof request === 'object' && 'drawables' in request) return (await this.ls()).filter(({ className }) => className === 'TCanvas');
    if (typeof request === 'object' && 'drawable' in request) return (await this.get<Handle>(request.drawable)).drawable(call);
    if (typeof request !== 'object' || !('inspect' in request)) throw new Error("The console's canvases are in no file. Save them as one first.");
    const file = await this.services.open(new Blob([await (await this.get<Handle>(request.inspect.path)).jsonText(call)]), call);
    try {
      return await file.ask({ inspect: { ...request.inspect, path: (await file.ls())[0]!.name } }, call);
    } finally {
      await file.close();
    }
  }

  /** The user has taken them off the list. Each comes back when it changes. */
  async close(): Promise<void> {
    for (const name of this.all.keys()) this.drop(name, true);
    this.listed = '[]';
  }
}
