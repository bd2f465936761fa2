// The handle of a geometry. A worker holds the geometry itself, and loads it again if it has lost it.
import type { GeometryQuestion, Summary, Trail } from '../geometry-protocol.js';
import type { Description } from '../protocol.js';
import type * as api from '../rootscope.js';
import type { SpaceView } from '../space/index.js';
import { loadSpace, viewerModule } from './assets.js';
import { type OpenFile, open } from './file.js';
import { Stored } from './objects.js';
import { calculating, slots } from './pool.js';

/** Each worker that traces holds its own copy of the geometry, so only the smaller ones get several. */
const SHARED_NODES = 1e6;
const MOST_OVERLAPS = 10_000;

let nextJob = 0;

async function ask<T>(file: OpenFile, path: string, question: GeometryQuestion, call?: api.LongCall, slot = calculating): Promise<T> {
  if (file.closed) throw new Error(`${file.name} has been closed.`);
  const others = file.together.map(([name, { id }]): [number, string] => [id, name]);
  const sources = [file.source, ...file.together.map(([, source]) => source)];
  return slot.call<T>({ type: 'geometry', sources, request: { file: file.id, path, others, question } }, call).finally(() => {
    if (file.closed) slot.tell({ type: 'close', source: file.id });
  });
}

function vector(value: api.Vector): api.Vector {
  const numbers = Array.from(value ?? []);
  if (numbers.length !== 3 || !numbers.every(Number.isFinite)) throw new Error('A point or a direction is three finite numbers.');
  return numbers as api.Vector;
}

export class GeometryHandle extends Stored implements api.Geometry {
  declare readonly kind: 'geometry';
  readonly nodes: number;
  readonly notices: string[];
  /** The workers that can trace it, its own first. */
  readonly tracers: number;

  private constructor(file: OpenFile, path: string, description: Description, readonly summary: Summary) {
    super(file, path, description);
    [this.nodes, this.notices] = [summary.top.nodes, summary.notices];
    this.tracers = this.nodes < SHARED_NODES && file.size < 2e7 ? slots.length : 1;
  }

  static async load(file: OpenFile, path: string, description: Description, call?: api.LongCall): Promise<GeometryHandle> {
    const summary = ask<Summary>(file, path, 'summary', call);
    // A picture is what usually comes next, so the GPU starts while the geometry is read.
    loadSpace().then((space) => space.warmUp(viewerModule), () => {});
    return new GeometryHandle(file, path, description, await summary);
  }

  ask<T>(question: GeometryQuestion, call?: api.LongCall, tracer = 0): Promise<T> {
    return ask(this.file, this.path, question, call, slots[(slots.indexOf(calculating) + tracer) % slots.length]);
  }

  async view(): Promise<SpaceView> {
    const { SpaceView, warmUp } = await loadSpace();
    warmUp(viewerModule);
    return new SpaceView(this);
  }

  /** The tracks and hits at a path in the same file. */
  event(path: string): Promise<Trail[]> {
    return ask(this.file, path, 'event');
  }

  async eventIn(source: string | Blob): Promise<Trail[]> {
    const file = await open(source);
    return ask<Trail[]>(file, '', 'event').finally(() => file.close());
  }

  override async drawable(): Promise<Uint8Array> {
    throw new Error(`${this.name} is a geometry, which has a view of its own and cannot be a part of a plot.`);
  }

  async locate(point: api.Vector, call?: api.LongCall): Promise<api.Place | null> {
    return (await this.ask<api.Place | undefined>({ locate: vector(point) }, call)) ?? null;
  }

  async step(point: api.Vector, direction: api.Vector, call?: api.LongCall): Promise<api.BoundaryStep> {
    return this.ask({ step: [vector(point), vector(direction)] }, call);
  }

  async trace(point: api.Vector, direction: api.Vector, call?: api.LongCall): Promise<api.Crossing[]> {
    return this.ask({ trace: [vector(point), vector(direction)] }, call);
  }

  details(path = '', call?: api.LongCall): Promise<api.VolumeDetails> {
    return this.ask({ details: String(path) }, call);
  }

  async weight(path = '', call?: api.LongCall): Promise<api.Weight> {
    for (let total; ; ) {
      const answer = await this.ask<api.Weight | { left: number }>({ weight: String(path) }, call);
      if (!('left' in answer)) return answer;
      total ??= answer.left;
      call?.onProgress?.({ done: total - answer.left, total, unit: 'steps' });
    }
  }

  /** `found` grows as the check goes on, so that a caller who cancels keeps what there is. */
  async overlaps({ path = '', tolerance = 1e-3, ...call }: Parameters<api.Geometry['overlaps']>[0] = {}, found: api.Overlap[] = []): Promise<api.Overlap[]> {
    for (let [job, isNew] = [nextJob++, true]; ; isNew = false) {
      const slice = await this.ask<{ found: api.Overlap[]; done: number; total: number; isOver: boolean }>({ overlaps: { path: String(path), tolerance: Number(tolerance), job, isNew } }, call);
      slice.found.forEach((overlap) => found.push(overlap));
      found.sort((a, b) => b.size - a.size).splice(MOST_OVERLAPS);
      if (slice.isOver) return found;
      call.onProgress?.({ done: slice.done, total: slice.total, unit: 'steps' });
    }
  }
}
