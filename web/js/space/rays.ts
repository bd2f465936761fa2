// The ray tracer's picture: traced a few tiles at a time, by the GPU or else by workers, and averaged over samples.
import type { Scene } from '../../generated/viewer.js';
import type { GeometryHandle } from '../page/geometry.js';
import { messageOf } from '../protocol.js';
import { type Device, attempt, device } from './gpu.js';
import { type Order, type Painter, askFor, fill, keyOf } from './painter.js';
import type { Shot } from './shot.js';
import { counted } from './vectors.js';

const TILE = 8;
/** What one dispatch should take, in ms: far below any watchdog's patience. */
const DISPATCH_MS = 50;
/** A dispatch of empty sky says little about the next, so their size also grows slowly, and has a limit. */
const MOST_TILES = 4096;
const SAMPLES = 32;
/** Refining stops after this many ms, even with fewer samples. */
const PATIENCE_MS = 60_000;

interface Pass {
  sample?: number;
  measures?: boolean;
  /** Is given a row of a tile: where it starts in the picture, and its bytes. */
  take(pixel: number, bytes: Uint8Array, from: number, to: number): void;
  onTiles?(): void;
}

export class RayPainter implements Painter {
  renderer: Painter['renderer'] = 'WebGPU';
  notices: string[] = [];
  status = '';
  private loaded?: { key: string; device: Device; scene?: Scene; refusal?: string };
  /** How many tiles are traced at once. */
  private batch = 16;
  private pixelsPerMs = 50;
  /** The first sample of the picture that was painted last. */
  private first?: ImageData;

  constructor(private readonly geometry: GeometryHandle, private readonly usesGpu = true) {}

  async hurry(order: Order): Promise<void> {
    const { width, height } = order.context.canvas;
    const scale = Math.min(1, Math.sqrt(Math.max(this.pixelsPerMs * 1.5 * DISPATCH_MS, 2500) / (width * height)));
    await this.picture(order, new ImageData(Math.ceil(width * scale), Math.ceil(height * scale)), false);
  }

  async paint(order: Order): Promise<void> {
    const { width, height } = order.context.canvas;
    if (width * height > 6 * DISPATCH_MS * this.pixelsPerMs) await this.hurry(order);
    this.first = await this.picture(order, new ImageData(width, height), true);
  }

  async refine({ shot, context, signal }: Order, onProgress?: () => void): Promise<void> {
    const [image, start] = [this.first!, performance.now()];
    const [sums, pixels] = [new Uint16Array(image.data.length), image.data];
    for (let sample = 1; sample <= SAMPLES && performance.now() - start < PATIENCE_MS; sample++) {
      // The first sample has no occlusion. It fades out as the noise of the others does.
      const share = Math.max(0, 4 - sample / 2);
      const plain = sample === 1 ? (this.first = new ImageData(pixels.slice(), image.width)).data : this.first!.data;
      const take: Pass['take'] = (pixel, bytes, from, to) => {
        for (let [at, own] = [from, 4 * pixel]; at < to; at++, own++) pixels[own] = ((sums[own]! += bytes[at]!) + share * plain[own]!) / (sample + share);
      };
      await this.pass(shot, image.width, image.height, signal, { sample, take });
      context.putImageData(image, 0, 0);
      this.status += `, ${sample} to a pixel`;
      onProgress?.();
    }
  }

  free(): void {
    this.loaded?.scene?.free();
    this.loaded = undefined;
  }

  private async picture({ shot, context, signal }: Order, image: ImageData, showsProgress: boolean): Promise<ImageData> {
    const canvas = new OffscreenCanvas(image.width, image.height);
    const show = (): void => {
      canvas.getContext('2d', { willReadFrequently: true })!.putImageData(image, 0, 0);
      fill(context, canvas);
    };
    let shown = performance.now();
    const onTiles = (): void => {
      if (showsProgress && performance.now() - shown > 200) shown = (show(), performance.now());
    };
    await this.pass(shot, image.width, image.height, signal, { take: (pixel, bytes, from, to) => image.data.set(bytes.subarray(from, to), 4 * pixel), onTiles });
    show();
    return image;
  }

  /** Traces each pixel once. */
  async pass(shot: Shot, columns: number, rows: number, signal: AbortSignal, { sample = 0, measures = false, take, onTiles }: Pass): Promise<void> {
    const across = Math.ceil(columns / TILE);
    const [total, lanes] = [across * Math.ceil(rows / TILE), (await this.load(shot, signal))?.scene ? 1 : this.geometry.tracers];
    const begun = performance.now();
    let next = 0;
    const lane = async (tracer: number): Promise<void> => {
      while (next < total) {
        const [first, count, start] = [next, Math.min(this.batch, total - next), performance.now()];
        next += count;
        const bytes = await this.tiles(shot, shot.frame(columns, rows, { sample, tile: first, measures }), { first, count, measures }, signal, tracer);
        if (count === this.batch) this.batch = Math.ceil(Math.min(2 * count, Math.max((count * DISPATCH_MS) / (performance.now() - start + 1), 4), MOST_TILES));
        for (let line = 0; line < count * TILE; line++) {
          const tile = first + Math.floor(line / TILE);
          const [x, y] = [(tile % across) * TILE, Math.floor(tile / across) * TILE + (line % TILE)];
          if (y < rows) take(y * columns + x, bytes, 4 * TILE * line, 4 * (TILE * line + Math.min(TILE, columns - x)));
        }
        onTiles?.();
      }
    };
    await Promise.all(Array.from({ length: lanes }, (_, tracer) => lane(tracer)));
    this.pixelsPerMs = (columns * rows) / (performance.now() - begun + 1);
    this.status = `${counted(Number((1000 * this.pixelsPerMs).toPrecision(2)))} camera rays a second on ${this.renderer === 'CPU' ? 'the CPU' : 'WebGPU'}`;
  }

  private async load(shot: Shot, signal: AbortSignal): Promise<typeof this.loaded> {
    const [own, key] = [this.usesGpu ? await device() : undefined, keyOf(shot)];
    if (own?.name !== 'WebGPU') this.free();
    else if (this.loaded?.key !== key || this.loaded.device !== own) {
      const words = await askFor<Uint8Array>(this.geometry, shot, 'packed', signal).catch(messageOf);
      signal.throwIfAborted();
      this.free();
      this.loaded = typeof words === 'string' ? { key, device: own, refusal: words } : { key, device: own, scene: own.gpu.scene(words) };
    }
    this.renderer = this.loaded?.scene ? 'WebGPU' : 'CPU';
    this.notices = this.loaded?.refusal ? [`${this.loaded.refusal}.`] : [];
    return this.loaded;
  }

  private async tiles(shot: Shot, frame: number[][], tiles: { first: number; count: number; measures: boolean }, signal: AbortSignal, tracer: number): Promise<Uint8Array> {
    for (;;) {
      const { device: own, scene } = (await this.load(shot, signal)) ?? {};
      if (!own || !scene) return askFor(this.geometry, shot, { tiles: { frame, ...tiles } }, signal, tracer);
      const bytes = await attempt(own, () => own.gpu.trace(scene, new Float32Array(frame.flat()), tiles.count));
      signal.throwIfAborted();
      if (bytes) return bytes;
      this.batch = 4;
    }
  }
}

/** The distance to the first surface at each pixel of a view, or −1. Tests hold the GPU's against the CPU's. */
export async function distances({ geometry, shot }: { geometry: GeometryHandle; shot: Shot }, usesGpu: boolean): Promise<Float32Array> {
  const [painter, all] = [new RayPainter(geometry, usesGpu), new Uint8Array(4 * shot.width * shot.height)];
  const take: Pass['take'] = (pixel, bytes, from, to) => all.set(bytes.subarray(from, to), 4 * pixel);
  await painter.pass(shot, shot.width, shot.height, new AbortController().signal, { measures: true, take }).finally(() => painter.free());
  if (usesGpu && painter.renderer === 'CPU') throw new Error('There is no WebGPU.');
  return new Float32Array(all.buffer);
}
