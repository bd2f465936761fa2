// The handles that `get` and `draw` give. A handle holds only a file and a path, or the bytes of a query's result.
import type { Description, Made, Request, Target } from '../protocol.js';
import type * as api from '../rootscope.js';
import type { OpenFile } from './file.js';
import { Operand } from './operations.js';
import { withFloats } from './numbers.js';
import { home } from './pool.js';
import type { Outcome } from './query.js';

export abstract class Handle extends Operand implements api.RootObject {
  readonly kind: Description['kind'];
  readonly className: string;
  readonly name: string;
  readonly title: string;

  constructor({ kind, className, name, title }: Description) {
    super();
    [this.kind, this.className, this.name, this.title] = [kind, className, name, title];
  }

  protected abstract askAbout<T>(request: (target: Target) => Request, options?: api.LongCall): Promise<T>;

  /** The packed object for the painter. */
  abstract drawable(options?: api.LongCall): Promise<Uint8Array>;

  operand(options?: api.LongCall): Promise<Uint8Array> {
    return this.drawable(options);
  }

  protected made(made: Made): Derived {
    return new Derived(made);
  }

  /** The object at a path from its own directory, or else from the top of its file. */
  async neighbour(path: string, _options?: api.LongCall): Promise<Handle> {
    throw new Error(`${this.name} is in no file, so there is no ${path} beside it.`);
  }

  /** The latest cycle of each object that can be drawn in the same directory. */
  async neighbours(_options?: api.LongCall): Promise<Handle[]> {
    return [];
  }

  /** The packed object of this name in the same directory or at the top of the file, if there is one. */
  async neighbourDrawable(_name: string, _options?: api.LongCall): Promise<Uint8Array | undefined> {
    return undefined;
  }

  jsonText(options?: api.LongCall): Promise<string> {
    return this.askAbout((json) => ({ json }), options);
  }

  async toJSON(options?: api.LongCall): Promise<unknown> {
    // JSON.stringify calls this too, with a key.
    return JSON.parse(await this.jsonText(typeof options === 'object' ? options : undefined));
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

  override neighbour(path: string, options?: api.LongCall): Promise<Handle> {
    return this.file.get<Handle>(this.directory + path, options).catch(() => this.file.get<Handle>(path, options));
  }

  override async neighbourDrawable(name: string, { signal }: api.LongCall = {}): Promise<Uint8Array | undefined> {
    const at = (path: string): Promise<Uint8Array> => this.file.ask({ drawable: path }, { signal });
    return at(this.directory + name).catch(() => at(name)).catch(() => undefined);
  }
}

/** An object that has been computed. It outlives its file. */
export class Derived extends Handle {
  private readonly packed: Uint8Array;

  constructor({ description, drawable }: Made) {
    super(description);
    this.packed = drawable;
  }

  protected askAbout<T>(request: (target: Target) => Request, options?: api.LongCall, computed = this.packed): Promise<T> {
    return home.call({ type: 'serve', sources: [], request: request({ computed }) }, options);
  }

  async drawable(): Promise<Uint8Array> {
    return this.packed;
  }
}

/** The result of a query. */
export class Computed extends Derived implements api.QueryResult {
  declare readonly kind: 'histogram';
  readonly selected: number;

  constructor(readonly outcome: Outcome, readonly hasRows = false) {
    super({ description: { kind: 'histogram', ...outcome }, drawable: outcome.histogram });
    this.selected = outcome.selected;
  }

  override async drawable(): Promise<Uint8Array> {
    return this.outcome.picture ?? this.outcome.histogram;
  }

  override async operand(): Promise<Uint8Array> {
    return this.outcome.histogram;
  }

  async points(options?: api.LongCall): Promise<api.Points | undefined> {
    const { picture } = this.outcome;
    const { x, y, z, color } = ((picture && withFloats(await this.askAbout((data) => ({ data }), options, picture))) ?? {}) as Partial<api.Points>;
    return x && y && { x, y, ...(z && { z }), ...(color?.length && { color }) };
  }
}
