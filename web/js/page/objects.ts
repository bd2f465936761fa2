// The handles that `get` and `draw` give. A handle holds only a file and a path, or the bytes of a query's result.
import type { Description, Request, Target } from '../protocol.js';
import type * as api from '../rootscope.js';
import type { OpenFile } from './file.js';
import { home } from './pool.js';
import type { Outcome } from './query.js';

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

  async data(options?: api.LongCall): Promise<any> {
    return withFloats(await this.askAbout((data) => ({ data }), options));
  }
}

export class Stored extends Handle {
  /** With a slash at its end, unless it is the top one. */
  private readonly directory: string;

  constructor(readonly file: OpenFile, readonly path: string, description: Description) {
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

/** The result of a query. It outlives its file. */
export class Computed extends Handle implements api.QueryResult {
  declare readonly kind: 'histogram';
  readonly selected: number;

  constructor(private readonly outcome: Outcome) {
    super({ kind: 'histogram', ...outcome });
    this.selected = outcome.selected;
  }

  protected askAbout<T>(request: (target: Target) => Request, options?: api.LongCall, computed = this.outcome.histogram): Promise<T> {
    return home.call({ type: 'serve', sources: [], request: request({ computed }) }, options);
  }

  async drawable(): Promise<Uint8Array> {
    return this.outcome.picture ?? this.outcome.histogram;
  }

  async points(options?: api.LongCall): Promise<api.Points | undefined> {
    const { picture } = this.outcome;
    const { x, y, color, size } = ((picture && withFloats(await this.askAbout((data) => ({ data }), options, picture))) ?? {}) as Partial<api.Points>;
    return x && y && { x, y, ...(color?.length && { color }), ...(size?.length && { size }) };
  }
}
