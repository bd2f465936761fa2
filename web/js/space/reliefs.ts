// Draws the large solids of one plot on the page's GPU device.
import { Relief } from '../../generated/viewer.js';
import type { LargeSolid } from '../../generated/widget.js';
import { type Device, attempt, device, finished } from './gpu.js';

export class Reliefs {
  private readonly uploaded = new Map<number, Relief>();

  private constructor(private readonly own: Device, private readonly onFailure: () => void) {}

  /** Nothing if the browser has no GPU to give. After a failure, what was last drawn may be blank. */
  static async start(onFailure: () => void): Promise<Reliefs | undefined> {
    const own = await device();
    return own && new Reliefs(own, onFailure);
  }

  get name(): string {
    return this.own.name;
  }

  /** A picture for each solid, as far as the device can make it. `onDone` hears how many milliseconds they took. */
  draw(solids: LargeSolid[], onDone: (time: number) => void): ImageBitmap[] {
    const [{ gpu, canvas }, start] = [this.own, performance.now()];
    const pictures: ImageBitmap[] = [];
    this.keep(solids.map(({ id }) => id));
    const work = async (): Promise<true> => {
      for (const solid of solids) {
        const [width = 0, height = 0] = solid.size;
        if (Math.max(width, height) > gpu.longestSide) break;
        if (!this.uploaded.has(solid.id)) {
          const relief = new Relief();
          this.uploaded.set(solid.id, relief);
          for (const mesh of solid.meshes()) gpu.addSheet(relief, ...mesh);
        }
        gpu.drawRelief(this.uploaded.get(solid.id)!, solid.rows, width, height);
        pictures.push(canvas.transferToImageBitmap());
      }
      await finished(this.own);
      return true;
    };
    // The pictures are made before the first wait.
    if (solids.length) void attempt(this.own, work).then((isDone) => (isDone ? onDone(performance.now() - start) : this.onFailure()));
    return pictures;
  }

  /** Frees the meshes of all solids but these. */
  keep(ids: number[]): void {
    for (const [id, relief] of this.uploaded) {
      if (!ids.includes(id) && this.uploaded.delete(id)) relief.free();
    }
  }
}
