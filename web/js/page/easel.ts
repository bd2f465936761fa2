// Holds a plot, and moves it to the module for three dimensions and editing once it needs that.
import type { Plot } from '../../generated/widget.js';
import { loadPlotter } from './assets.js';

export class Easel {
  private moving?: Promise<void>;
  private isFreed = false;

  constructor(public plot: Plot) {}

  /** Makes the scene, and gives the names of the fonts that it needs. */
  async paint(width: number, height: number, density: number): Promise<string[]> {
    const fonts = this.plot.paint(width, height, density);
    if (fonts) return fonts;
    await this.move();
    return this.isFreed ? [] : this.plot.paint(width, height, density)!;
  }

  move(): Promise<void> {
    this.moving ??= loadPlotter().then(({ Plot: Spatial }) => {
      if (this.isFreed) return;
      const flat = this.plot;
      this.plot = Spatial.unpack(flat.pack()) as unknown as Plot;
      flat.free();
    }, (error) => {
      this.moving = undefined;
      throw error;
    });
    return this.moving;
  }

  free(): void {
    this.isFreed = true;
    this.plot.free();
  }
}
