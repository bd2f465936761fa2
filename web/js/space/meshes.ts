// The mesh view: has a worker choose the meshes, and the GPU draw them.
import type { Model } from '../../generated/viewer.js';
import type { Meshes } from '../geometry-protocol.js';
import type { GeometryHandle } from '../page/geometry.js';
import { type Device, attempt, device, finished } from './gpu.js';
import { type Order, type Painter, askFor, fill, keyOf } from './painter.js';
import { counted } from './vectors.js';

/** Instances in a first picture, and at most in a refined one. */
const BUDGETS = [40_000, 400_000] as const;
/** What a picture may take while the camera moves, and at rest, in ms. */
const MOVING_MS = 45;
const RESTING_MS = 700;

export class NoGpu extends Error {}

export class MeshPainter implements Painter {
  renderer: Painter['renderer'] = 'WebGPU';
  notices: string[] = [];
  status = '';
  /** Kept for a device that replaces a lost one. */
  private chosen?: { key: string; meshes: Meshes; budget: number };
  private uploaded?: { device: Device; meshes: Meshes; model: Model };
  /** What the last whole picture and the last hurried one took. */
  private wholeMs = 0;
  private hurriedMs = 0;
  private hurriedScale = 1;

  constructor(private readonly geometry: GeometryHandle) {}

  async hurry(order: Order): Promise<void> {
    if (this.wholeMs < MOVING_MS) return this.paint(order);
    if (this.hurriedMs > 1.5 * MOVING_MS) this.hurriedScale = 0.5;
    await this.chooseFirst(order);
    this.hurriedMs = await this.draw(order, this.hurriedScale, true);
  }

  async paint(order: Order): Promise<void> {
    await this.chooseFirst(order);
    this.wholeMs = await this.draw(order, 1);
  }

  async refine(order: Order): Promise<void> {
    const affordable = ((this.chosen?.budget ?? 0) * RESTING_MS) / Math.max(this.wholeMs, 1);
    const budget = Math.round(Math.min(Math.max(affordable, BUDGETS[0]), BUDGETS[1]));
    while (!(await this.choose(order, budget, true)).isFinal);
    await this.paint(order);
    // Edges are smoothed by drawing four pixels for each.
    if (this.wholeMs < RESTING_MS / 2 && order.context.canvas.width < 2 * order.shot.width) await this.draw(order, 2);
  }

  free(): void {
    this.uploaded?.model.free();
    this.uploaded = undefined;
  }

  private async chooseFirst(order: Order): Promise<void> {
    if (this.chosen?.key !== keyOf(order.shot)) await this.choose(order, BUDGETS[0], false);
  }

  private async choose({ shot, context: { canvas }, signal }: Order, budget: number, isFine: boolean): Promise<Meshes> {
    const meshes = await askFor<Meshes>(this.geometry, shot, { meshes: { frame: shot.frame(canvas.width, canvas.height), budget, isFine } }, signal);
    this.chosen = { key: keyOf(shot), meshes, budget };
    const partial = `The ${counted(meshes.count)} largest volumes are drawn, and envelopes stand for smaller ones. Zoom in, or ray trace, for all.`;
    this.notices = [...meshes.notices, ...(meshes.isComplete ? [] : [partial])];
    return meshes;
  }

  /** Gives the time that it took. */
  private async draw({ shot, context, signal }: Order, scale: number, isHurried = false): Promise<number> {
    for (;;) {
      const [own, { meshes }] = [await device(), this.chosen!];
      signal.throwIfAborted();
      if (!own) throw new NoGpu();
      const start = performance.now();
      const picture = await attempt(own, async () => {
        if (this.uploaded?.device !== own || this.uploaded.meshes !== meshes) {
          this.free();
          this.uploaded = { device: own, meshes, model: own.gpu.model(meshes.vertices, meshes.instances, meshes.indices, meshes.batches) };
        }
        const { width, height } = context.canvas;
        const factor = Math.min(scale, own.gpu.longestSide / Math.max(width, height));
        own.gpu.draw(this.uploaded.model, new Float32Array(shot.frame(Math.ceil(width * factor), Math.ceil(height * factor)).flat()), shot.settings.style, isHurried);
        const bitmap = own.canvas.transferToImageBitmap();
        return finished(own).then(() => bitmap);
      });
      if (!picture) continue;
      fill(context, picture);
      picture.close();
      [this.renderer, this.status] = [own.name, `${counted(meshes.count)} volumes, on ${own.name}`];
      return performance.now() - start;
    }
  }
}
