// Opening a file, and asking a worker about it.
import type { Description, Location, QueryRequest, Request, Source } from '../protocol.js';
import type * as api from '../rootscope.js';
import { loadFont, loadWidget } from './assets.js';
import { convert, readingIn } from './convert.js';
import { GeometryHandle } from './geometry.js';
import { type Slot, home, pageSources, slots, warmUp, warmUpQueries } from './pool.js';
import { handleOf } from './tree.js';

/** As in `crates/formats`. */
const MOST_CONVERSIONS = 4;

let nextId = 0;

const isQuery = (request: Request | QueryRequest): request is QueryRequest => typeof request === 'object' && ('describe' in request || 'ask' in request || 'execute' in request);

export class OpenFile implements api.RootFile {
  notices: string[] = [];
  choices: api.Choice[] = [];
  /** What it was before each conversion. */
  readonly earlier: Source[] = [];
  /** The names of the trees at its top. */
  trees = new Set<string>();
  readonly size: number;
  /** For each piece of a query, the worker that read it last and so may still hold its columns. */
  readonly readers = new Map<string, Slot>();
  /** The files that were opened with it, and that it may include. */
  together: [name: string, Source][] = [];
  closed = false;

  constructor(readonly name: string, public source: Source) {
    this.size = source.location.kind === 'blob' ? source.location.blob.size : source.location.size;
  }

  get id(): number {
    return this.source.id;
  }

  /** `others` are the files that the request may read besides this one. */
  async ask<T>(request: Request | QueryRequest, options?: api.LongCall, others: OpenFile[] = [], slot = home): Promise<T> {
    const files = [...new Set([this, ...others])];
    const closed = files.find((file) => file.closed);
    if (closed) throw new Error(`${closed.name} has been closed.`);
    try {
      const sources = files.map((file) => file.source);
      return await slot.call<T>(isQuery(request) ? { type: 'query', sources, request } : { type: 'serve', sources, request }, options);
    } finally {
      // What was still running when a file was closed has put things back into the worker.
      for (const file of files) if (file.closed) slot.tell({ type: 'close', source: file.id });
    }
  }

  /** Reads its index. What has none, or not a whole one, is converted until it has. */
  async start(reading: api.Reading, call?: api.LongCall): Promise<void> {
    for (;;) {
      const opened = await this.ask<[notices: string[], trees: string[], isWhole: boolean]>('open', call).catch((error: Error) => error);
      call?.signal?.throwIfAborted();
      const needsMore = !(Array.isArray(opened) && opened[2]) && this.earlier.length < MOST_CONVERSIONS;
      const [location, converted] = (needsMore && (await convert(this.source, reading, call))) || [];
      if (!location || !converted) {
        if (!Array.isArray(opened)) throw opened;
        this.notices.push(...opened[0]);
        this.trees = new Set(opened[1]);
        return;
      }
      this.notices.push(...converted.notices);
      this.choices.push(...converted.choices.map((choice) => ({ ...choice, options: choice.options.map(([value, label]) => ({ value, label })) })));
      this.earlier.push(this.source);
      this.source = { id: nextId++, location };
    }
  }

  ls(directory = '', options?: api.LongCall): Promise<api.Key[]> {
    return this.ask({ list: directory }, options);
  }

  async get<T extends api.RootObject>(path: string, options?: api.LongCall): Promise<T> {
    if (typeof path !== 'string' || !path) throw new Error('Give the path of an object, such as "dir/name".');
    const isInTree = this.trees.has(path.split(/[/;]/)[0]!);
    const description = await this.ask<Description>(isInTree ? { describe: [this.id, path] } : { get: path }, options);
    const handle = description.kind === 'geometry' ? await GeometryHandle.load(this, path, description, options) : handleOf(this, path, description);
    return handle as api.RootObject as T;
  }

  async close(): Promise<void> {
    this.closed = true;
    for (const { id } of [this.source, ...this.earlier, ...this.together.map(([, source]) => source)]) {
      pageSources.delete(id);
      slots.forEach((slot) => slot.tell({ type: 'close', source: id }));
    }
  }
}

function absolute(address: string | URL): URL {
  let url: URL;
  try {
    url = new URL(address, document.baseURI);
  } catch {
    throw new Error(`"${address}" is not a valid URL.`);
  }
  if (url.protocol === 'file:') throw new Error('A web page cannot read file: URLs. Drop the file on the page, or choose it with the file picker.');
  if (/^x?roots?:$/.test(url.protocol)) {
    const [, host, path] = /^\w+:\/\/(?:[^/@]*@)?([^/:]*)[^/]*\/*([^?]*)/.exec(url.href) ?? [];
    throw new Error(
      `A browser cannot speak XRootD. Most such servers also have an HTTPS door to the same files, often https://${host}/${path} ` +
        'or that with the port 1094, 8443 or 2880. Use that address, or copy the file with xrdcp and drop it here.',
    );
  }
  if (!/^(https?|blob|data):$/.test(url.protocol)) {
    throw new Error(`A browser cannot read ${url.protocol}// addresses. Use the file's https:// address, or download it and drop it here.`);
  }
  return url;
}

async function locate(id: number, source: Parameters<typeof api.open>[0], options?: api.OpenOptions): Promise<[string, Location, api.Reading?]> {
  if (typeof source === 'string' || source instanceof URL) {
    const url = absolute(source);
    const name = url.protocol.startsWith('http') && url.pathname.split('/').findLast(Boolean);
    const { credentials, token } = options ?? {};
    if (token !== undefined && !/^[!-~]+$/.test(token)) throw new Error('A token is a text of plain characters, without spaces.');
    const access = { credentials: credentials === 'include' ? credentials : undefined, token };
    return [unescapeName(name || url.host || 'file'), await home.call({ type: 'probe', id, url: url.href, access }, options), readingIn(url)];
  }
  if (source instanceof Blob) return [source instanceof File ? source.name : 'file', { kind: 'blob', blob: source }];
  if (typeof source?.read !== 'function' || !Number.isSafeInteger(source.size) || source.size < 0) {
    throw new Error('open takes a URL, a File or Blob, or an object with a size and a read function.');
  }
  pageSources.set(id, source);
  return [source.name ?? 'file', { kind: 'page', size: source.size }];
}

function unescapeName(name: string): string {
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}

export async function open(source: Parameters<typeof api.open>[0], options?: api.OpenOptions & { isForShow?: boolean }): Promise<OpenFile> {
  // A plot is what usually comes next; what it needs loads while the file does.
  loadWidget().catch(() => {});
  void loadFont('sans');
  const id = nextId++;
  const [name, location, reading] = await locate(id, source, options);
  const file = new OpenFile(name, { id, location });
  file.together = [...(options?.together ?? [])].filter((blob) => blob !== source).map((blob) => [blob.name, { id: nextId++, location: { kind: 'blob', blob } }]);
  try {
    await file.start({ ...reading, ...options?.reading }, options);
    warmUpQueries(file.trees.size ? 2 : 0);
  } catch (error) {
    await file.close();
    throw error;
  }
  // A dashboard seldom calculates.
  warmUp(options?.isForShow ? 1 : 2);
  return file;
}
