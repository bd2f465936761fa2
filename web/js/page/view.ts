// A plot in the page: its canvas, its size and its notices.
import { Plot } from '../../generated/widget.js';
import type * as api from '../rootscope.js';
import { loadFont } from './assets.js';
import { element, shadow } from './dom.js';
import { listenToPointer } from './pointer.js';

// Important rules of a shadow tree win over the page's, so nothing of the page reaches in, inherited or selected.
const STYLE = `
  :host {
    all: initial !important; display: block !important; position: relative !important; overflow: hidden !important;
    width: 100% !important; height: 100% !important; aspect-ratio: 7 / 5 !important; direction: ltr !important;
    visibility: inherit !important; font: 12px/1.45 system-ui, sans-serif !important;
  }
  :host > * { position: absolute; box-sizing: border-box }
  canvas { left: 0; top: 0; cursor: crosshair; touch-action: pan-y }
  .highlight, .selection, .tooltip { pointer-events: none }
  .highlight { background: #1a5fb41c; outline: 1px solid #1a5fb455 }
  .selection { background: #1a5fb422; border: 1px solid #1a5fb4 }
  .tooltip { padding: 5px 8px; border-radius: 5px; background: #1c2430ee; color: white; white-space: pre; font-variant-numeric: tabular-nums }
  .notices { left: 4px; bottom: 3px; max-width: 70%; padding: 1px 8px; border-radius: 4px; background: #fff3cd; color: #5c4400 }
  .notices:empty { display: none }
`;

/** Canvases fail beyond about this many pixels a side. */
const LARGEST_CANVAS = 8192;

export class PlotView implements api.View {
  notices: string[] = [];
  /** Called when the user has zoomed. */
  onZoom?: (zoom: api.Zoom) => void;
  readonly host = document.createElement('rootscope-view');
  private readonly canvas: HTMLCanvasElement;
  private readonly noticeBox: HTMLElement;
  private readonly plot: Plot;
  private readonly alive = new AbortController();
  private readonly fonts = new Set<string>();
  /** The size and density that the canvas was last painted for. */
  private painted = '';
  private repaintIsDue = false;

  constructor(drawable: Uint8Array, private option: string, label: string) {
    this.plot = new Plot(drawable);
    const root = shadow(this.host, STYLE);
    this.canvas = Object.assign(element('canvas', '', root), { role: 'img', ariaLabel: label });
    this.noticeBox = Object.assign(element('div', 'notices', root), { role: 'status' });
    listenToPointer(this.plot, this.canvas, root, this.alive.signal, () => {
      this.repaintSoon();
      this.onZoom?.(this.plot.zoom);
    });

    const observer = new ResizeObserver(() => this.followSize());
    observer.observe(this.host);
    this.alive.signal.addEventListener('abort', () => observer.disconnect());
    this.followDensity();
  }

  async zoom(ranges: api.Zoom = {}): Promise<void> {
    await this.update(this.option, ranges);
  }

  async update(option: string, zoom: api.Zoom): Promise<void> {
    if (this.alive.signal.aborted) throw new Error('This plot has been destroyed.');
    this.plot.setZoom(zoom);
    this.option = option;
    await this.repaint();
  }

  async destroy(): Promise<void> {
    if (this.alive.signal.aborted) return;
    this.alive.abort();
    this.host.remove();
    this.plot.free();
  }

  private measure(): [width: number, height: number, density: number] {
    const { clientWidth: width, clientHeight: height } = this.host;
    return [width, height, Math.min(devicePixelRatio, LARGEST_CANVAS / Math.max(width, height))];
  }

  private async repaint(): Promise<void> {
    const [width, height, density] = this.measure();
    this.painted = String([width, height, density]);
    const missing = this.plot.paint(this.option, width, height, density).filter((font) => !this.fonts.has(font));
    if (missing.length) {
      await Promise.all(missing.map((font) => loadFont(font).then(() => this.fonts.add(font))));
      // A later repaint, at another size, has taken over.
      if (this.alive.signal.aborted || this.painted !== String([width, height, density])) return;
    }
    const [columns, rows] = [Math.ceil(width * density), Math.ceil(height * density)];
    Object.assign(this.canvas, { width: columns, height: rows });
    Object.assign(this.canvas.style, { width: `${columns / density}px`, height: `${rows / density}px` });
    // A plot is drawn once and then stands still; in software that is quicker, and takes no GPU context.
    this.notices = this.plot.render(this.canvas.getContext('2d', { willReadFrequently: true })!);
    this.noticeBox.textContent = this.notices.join(' ');
  }

  private repaintSoon(): void {
    if (this.repaintIsDue) return;
    this.repaintIsDue = true;
    requestAnimationFrame(() => {
      this.repaintIsDue = false;
      if (!this.alive.signal.aborted) void this.repaint();
    });
  }

  private followSize(): void {
    if (this.painted !== String(this.measure())) this.repaintSoon();
  }

  /** The density changes when the page is zoomed or moved to another screen. */
  private followDensity(): void {
    const changed = (): void => {
      this.followSize();
      this.followDensity();
    };
    matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener('change', changed, { once: true, signal: this.alive.signal });
  }
}
