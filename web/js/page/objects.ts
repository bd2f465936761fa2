// The handles that `get` and `draw` give. A handle holds only a file and a path, or the bytes of a query's result.
import type { Description, Request, Target } from '../protocol.js';
import type * as api from '../rootscope.js';
import { type OpenFile, home } from './file.js';
import { POOL_SIZE, warmUp } from './pool.js';
import { runQuery } from './query.js';

/** Workers send arrays of numbers as their bytes. */
function withFloats(value: unknown): unknown {
  if (value instanceof Uint8Array) return new Float64Array(value.buffer, value.byteOffset, value.length / 8);
  if (Array.isArray(value)) return value.map(withFloats);
  return typeof value === 'object' ? Object.fromEntries(Object.entries(value ?? {}).map(([name, inner]) => [name, withFloats(inner)])) : value;
}

export abstract class Handle implements api.RootObject {
  readonly kind: Description['kind'];
  readonly className: string;
  readonly name: string;
  readonly title: string;

  constructor({ kind, className, name, title }: Description) {
    [this.kind, this.className, this.name, this.title] = [kind, className, name, title];
  }

  protected abstract askAbout<T>(request: (target: Target) => Request, options?: api.LongCall): Promise<T>;

  /** The packed object for the painter. */
  abstract drawable(options?: api.LongCall): Promise<Uint8Array>;

  /** The latest cycle of each object that can be drawn in the same directory. */
  async neighbours(_options?: api.LongCall): Promise<Handle[]> {
    return [];
  }

  /** The packed object of this name in the same directory or at the top of the file, if there is one. */
  async neighbourDrawable(_name: string, _options?: api.LongCall): Promise<Uint8Array | undefined> {
    return undefined;
  }

  async toJSON(options?: api.LongCall): Promise<unknown> {
    // JSON.stringify calls this too, with a key.
    return JSON.parse(await this.askAbout((json) => ({ json }), typeof options === 'object' ? options : undefined));
  }

  async data(options?: api.LongCall): Promise<unknown> {
    return withFloats(await this.askAbout((data) => ({ data }), options));
  }
}

class Stored extends Handle {
  /** With a slash at its end, unless it is the top one. */
  private readonly directory: string;

  constructor(protected readonly file: OpenFile, protected readonly path: string, description: Description) {
    super(description);
    this.directory = (description.tree ?? path).replace(/[^/]*$/, '');
  }

  protected askAbout<T>(request: (target: Target) => Request, options?: api.LongCall): Promise<T> {
    return this.file.ask(request({ stored: this.path }), options);
  }

  drawable(options?: api.LongCall): Promise<Uint8Array> {
    return this.file.ask({ drawable: this.path }, options);
  }

  override async neighbours({ signal }: api.LongCall = {}): Promise<Handle[]> {
    const keys: api.Key[] = await this.file.ask({ drawables: this.directory }, { signal });
    return keys.map((key) => new Stored(this.file, `${this.directory}${key.name};${key.cycle}`, { ...key, kind: 'picture' }));
  }

  override async neighbourDrawable(name: string, { signal }: api.LongCall = {}): Promise<Uint8Array | undefined> {
    const at = (path: string): Promise<Uint8Array> => this.file.ask({ drawable: path }, { signal });
    return at(this.directory + name).catch(() => at(name)).catch(() => undefined);
  }
}

/** A tree, or a branch, whose queries run on its tree. */
export class TreeHandle extends Stored {
  readonly entries: number;
  private readonly tree: string;

  constructor(file: OpenFile, path: string, description: Description) {
    super(file, path, description);
    this.entries = description.entries ?? 0;
    this.tree = description.tree ?? path;
    warmUp(POOL_SIZE);
  }

  async draw(expression: string, { cut, option, first = 0, count = Infinity, ...options }: api.QueryOptions = {}): Promise<Computed> {
    if (typeof expression !== 'string') throw new Error('Give an expression to draw, such as "x>>h(100,0,10)".');
    if (!Number.isSafeInteger(first) || first < 0 || !(count >= 0)) throw new Error('first and count must be whole numbers, 0 or more.');
    const query = { expression, cut: cut ?? '', option: option ?? '', first, count: Math.min(Math.floor(count), Number.MAX_SAFE_INTEGER) };
    const { selected, drawable, ...names } = await runQuery(this.file, this.tree, query, options);
    return new Computed({ kind: 'histogram', ...names }, selected, drawable);
  }
}

/** The result of a query. It outlives its file. */
class Computed extends Handle {
  constructor(description: Description, readonly selected: number, private readonly bytes: Uint8Array) {
    super(description);
  }

  protected askAbout<T>(request: (target: Target) => Request, options?: api.LongCall): Promise<T> {
    const nowhere = { id: 0xffffffff, location: { kind: 'page', size: 0 } } as const;
    return home.call({ type: 'serve', source: nowhere, request: request({ computed: this.bytes }) }, options);
  }

  async drawable(): Promise<Uint8Array> {
    return this.bytes;
  }
}

export function handleOf(file: OpenFile, path: string, description: Description): Handle {
  return new (description.entries === undefined ? Stored : TreeHandle)(file, path, description);
}
