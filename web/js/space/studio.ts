// Keeps a canvas up to date: quickly while things move, wholly when they stop, and ever better while the user looks.
import type { Overview } from '../geometry-protocol.js';
import type { GeometryHandle } from '../page/geometry.js';
import { Events } from './events.js';
import { MeshPainter, NoGpu } from './meshes.js';
import type { Order, Painter } from './painter.js';
import { RayPainter } from './rays.js';
import { DEFAULTS, looksOf } from './settings.js';
import { Shot } from './shot.js';

/** How long nothing must have moved before the whole picture is made, and before that is refined, in ms. */
const REST_MS = 140;

interface Audience {
  /** The width and the height in CSS pixels, and the density. */
  measure(): [number, number, number];
  /** There is a new picture, or something new to say of it. */
  shown(shot: Shot): void;
  failed(error: unknown): void;
}

export class Studio {
  settings = DEFAULTS;
  overview?: Overview;
  readonly events: Events;
  private readonly painters: { meshes: MeshPainter; rays: RayPainter };
  private hasGpu = true;
  private overviewKey = '';
  /** Stops the work on a picture that is no longer wanted. */
  private turn = new AbortController();
  private isMoving = false;
  private isRunning = false;
  private waiting: { resolve(): void; reject(error: unknown): void }[] = [];

  constructor(private readonly geometry: GeometryHandle, private readonly canvas: HTMLCanvasElement, private readonly audience: Audience, private readonly alive: AbortSignal) {
    this.events = new Events(geometry);
    this.painters = { meshes: new MeshPainter(geometry), rays: new RayPainter(geometry) };
    alive.addEventListener('abort', () => {
      this.turn.abort();
      this.waiting.splice(0).forEach(({ reject }) => reject(new DOMException('This view has been destroyed.', 'AbortError')));
      if (!this.isRunning) this.free();
    });
  }

  get isTraced(): boolean {
    return this.settings.style === 'raytrace' || !this.hasGpu;
  }

  get painter(): Painter {
    return this.isTraced ? this.painters.rays : this.painters.meshes;
  }

  get shot(): Shot {
    const [width, height] = this.audience.measure();
    return new Shot(this.settings, this.overview?.bounds ?? this.events.bounds, width, height);
  }

  /** Resolves when a whole picture of the present settings, or of later ones, is on the canvas. */
  redraw(isMoving = false): Promise<void> {
    if (this.alive.aborted) return Promise.reject(new Error('This view has been destroyed.'));
    this.turn.abort();
    [this.turn, this.isMoving] = [new AbortController(), isMoving];
    const whole = new Promise<void>((resolve, reject) => this.waiting.push({ resolve, reject }));
    if (!this.isRunning) void this.run();
    return whole;
  }

  private free(): void {
    for (const painter of Object.values(this.painters)) painter.free();
  }

  private async run(): Promise<void> {
    this.isRunning = true;
    for (let signal; signal !== this.turn.signal && !this.alive.aborted; ) {
      ({ signal } = this.turn);
      try {
        await this.make(signal);
      } catch (error) {
        if (error instanceof NoGpu) [this.hasGpu, signal] = [false, undefined];
        else if (!signal.aborted) {
          this.audience.failed(error);
          this.waiting.splice(0).forEach(({ reject }) => reject(error));
        }
      }
    }
    this.isRunning = false;
    if (this.alive.aborted) this.free();
  }

  private async make(signal: AbortSignal): Promise<void> {
    const { settings, isMoving, painter } = this;
    const key = JSON.stringify(looksOf(settings));
    if (key !== this.overviewKey) [this.overview, this.overviewKey] = [await this.geometry.ask({ draw: [looksOf(settings), 'overview'] }), key];
    await this.events.load(settings);
    const [width, height, density] = this.audience.measure();
    const shot = new Shot(settings, this.overview?.bounds ?? this.events.bounds, width, height);
    const order: Order = { shot, context: this.sized(Math.ceil(width * density), Math.ceil(height * density)), signal };
    const rest = (): Promise<unknown> => new Promise((resolve, reject) => {
      signal.throwIfAborted();
      signal.addEventListener('abort', reject);
      setTimeout(resolve, REST_MS);
    });
    if (isMoving) {
      // This one is always finished, or a camera that never stops would never be seen.
      await painter.hurry({ ...order, signal: this.alive });
      this.audience.shown(shot);
      await rest();
    }
    await painter.paint(order);
    this.audience.shown(shot);
    signal.throwIfAborted();
    this.waiting.splice(0).forEach(({ resolve }) => resolve());
    await rest();
    await painter.refine(order, () => this.audience.shown(shot));
    this.audience.shown(shot);
  }

  /** A canvas that changes its size keeps its old picture, stretched, until there is a new one. */
  private sized(width: number, height: number): CanvasRenderingContext2D {
    const { canvas } = this;
    if (canvas.width !== width || canvas.height !== height) {
      const old = new OffscreenCanvas(canvas.width, canvas.height);
      old.getContext('2d')!.drawImage(canvas, 0, 0);
      Object.assign(canvas, { width, height }).getContext('2d')!.drawImage(old, 0, 0, width, height);
    }
    return canvas.getContext('2d')!;
  }
}
