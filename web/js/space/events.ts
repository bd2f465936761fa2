// The tracks and hits of a view, from wherever its settings say, each read once.
import type { Bounds, Trail } from '../geometry-protocol.js';
import type { GeometryHandle } from '../page/geometry.js';
import { messageOf } from '../protocol.js';
import type { Settings } from './settings.js';

export class Events {
  trails: Trail[] = [];
  notices: string[] = [];
  /** Files from this computer, which no link can carry. */
  files: File[] = [];
  private known = new Map<unknown, Promise<Trail[] | string>>();

  constructor(private readonly geometry: GeometryHandle) {}

  async load({ events, eventFiles }: Settings): Promise<void> {
    const [geometry, known] = [this.geometry, new Map<unknown, Promise<Trail[] | string>>()];
    const want = (key: unknown, read: () => Promise<Trail[]>): unknown => known.set(key, this.known.get(key) ?? read().catch(messageOf));
    if (geometry.summary.trails) want(geometry, () => geometry.ask('trails'));
    for (const path of events) want(`path ${path}`, () => geometry.event(path));
    for (const source of [...eventFiles, ...this.files]) want(source, () => geometry.eventIn(source));
    const all = await Promise.all((this.known = known).values());
    this.trails = all.filter((own) => typeof own !== 'string').flat();
    this.notices = all.filter((own) => typeof own === 'string');
  }

  get bounds(): Bounds {
    const bounds: Bounds = { min: [-1, -1, -1], max: [1, 1, 1] };
    for (const { points } of this.trails) {
      points.forEach((value, at) => {
        if (Number.isFinite(value)) [bounds.min[at % 3], bounds.max[at % 3]] = [Math.min(bounds.min[at % 3]!, value), Math.max(bounds.max[at % 3]!, value)];
      });
    }
    return bounds;
  }

  /** When the first track starts and the last ends. */
  get span(): [number, number] {
    return this.trails.reduce<[number, number]>(([from, to], { times }) => [Math.min(from, times[0] ?? 0), Math.max(to, times.at(-1) ?? 0)], [0, 0]);
  }
}
