// Renders a plot's picture. Large solids go to the GPU once the plot is handled, so that a first picture waits for no device.
import { messageOf } from '../protocol.js';
import type { Reliefs } from '../space/index.js';
import { loadSpace, viewerModule } from './assets.js';
import type { Easel } from './easel.js';

/** A GPU that takes this many times as long as the processor, this often in a row, is one that is emulated. */
const SLOWER = 1.2;
const SLOW_PICTURES = 4;
const QUICK_MS = 40;

export class Renderer {
  /** What drew the last picture's solids. */
  name = 'CPU';
  private reliefs?: Reliefs;
  private isAsked = false;
  private hasLarge = false;
  private processorTime = Infinity;
  private slowPictures = 0;

  constructor(private readonly easel: Easel, private readonly alive: AbortSignal, private readonly repaint: () => void) {
    alive.addEventListener('abort', () => this.dropGpu());
  }

  /** Starts the GPU, if the picture has work for it. */
  async prepare(): Promise<void> {
    if (this.isAsked || !this.hasLarge) return;
    this.isAsked = true;
    try {
      const space = await loadSpace();
      space.warmUp(viewerModule);
      const reliefs = await space.Reliefs.start(() => {
        if (this.reliefs !== reliefs) return;
        this.dropGpu();
        this.isAsked = false;
        this.repaint();
      });
      if (!this.alive.aborted) this.reliefs = reliefs;
    } catch (error) {
      console.warn(messageOf(error));
    }
  }

  render(context: CanvasRenderingContext2D): void {
    const [solids, start] = [this.easel.plot.largeSolids(), performance.now()];
    const pictures = this.reliefs?.draw(solids, (time) => {
      this.slowPictures = time > Math.max(QUICK_MS, SLOWER * this.processorTime) ? this.slowPictures + 1 : 0;
      if (this.slowPictures >= SLOW_PICTURES) this.dropGpu();
    }) ?? [];
    solids.forEach((solid) => solid.free());
    this.easel.plot.render(context, pictures);
    pictures.forEach((picture) => picture.close());
    [this.hasLarge, this.name] = [solids.length > 0, pictures.length ? this.reliefs!.name : 'CPU'];
    if (!pictures.length) this.processorTime = this.hasLarge ? performance.now() - start : Infinity;
  }

  private dropGpu(): void {
    this.reliefs?.keep([]);
    this.reliefs = undefined;
  }
}
