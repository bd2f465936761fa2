// A plot in the page: its canvas, its size and its notices.
import { Plot } from '../../generated/widget.js';
import { messageOf } from '../protocol.js';
import type * as api from '../rootscope.js';
import type { Tab } from '../tools/bench.js';
import { loadFont } from './assets.js';
import { copyPicture, element, measureTogether, shadow } from './dom.js';
import { Easel } from './easel.js';
import { type Size, write } from './export.js';
import { KEYS_HINT, listenToKeys } from './keys.js';
import { MARKING_STYLE, type Marking, listenForMarks } from './marking.js';
import { type Exporter, MENU_STYLE, addMenu } from './menu.js';
import { listenToPointer } from './pointer.js';
import { Renderer } from './renderer.js';
import { SLICER_STYLE, addSlicer } from './slicer.js';
import type { Subject } from './subject.js';
import { write as save } from './write.js';

/** A panel stands beside a plot that is left at least as wide as itself, and else below it. */
const DOCK_WIDTH = 372;
/** The words of an option that are about the pad, and suit any object. */
export const PAD_WORDS = /log[xyz]+|grid[xy]*|tick[sxy]|nostat|notitle|opt(?:stat|fit)\w*|pal(?:ette)?=\w+/gi;

// Important rules of a shadow tree win over the page's, so nothing of the page reaches in, inherited or selected.
const STYLE = `
  :host {
    all: initial !important; display: block !important; position: relative !important; overflow: var(--rootscope-overflow, hidden) !important;
    width: 100% !important; height: 100% !important; aspect-ratio: 7 / 5 !important; direction: ltr !important;
    visibility: inherit !important; font: 12px/1.45 system-ui, sans-serif !important;
  }
  :host > * { position: absolute; box-sizing: border-box }
  canvas { left: 0; top: 0; cursor: crosshair; touch-action: pan-y }
  canvas:focus-visible { outline: 2px solid #1a5fb4; outline-offset: -2px }
  canvas.turns { cursor: grab }
  canvas.turns:active { cursor: grabbing }
  canvas.zoomed { touch-action: none }
  .highlight, .selection, .tooltip { pointer-events: none }
  .highlight { background: #1a5fb41c; outline: 1px solid #1a5fb455 }
  .selection { background: #1a5fb422; border: 1px solid #1a5fb4 }
  .tooltip { padding: 5px 8px; border-radius: 5px; background: #1c2430ee; color: white; white-space: pre; font-variant-numeric: tabular-nums }
  .notices { left: 4px; bottom: 3px; max-width: 70%; padding: 1px 8px; border-radius: 4px; background: #fff3cd; color: #5c4400 }
  .notices:empty { display: none }
  .grips { inset: 0; pointer-events: none }
  .grips * { position: absolute; box-sizing: border-box }
  .chosen { outline: 1px dashed #1a5fb4; outline-offset: 2px }
  .handle { width: 9px; height: 9px; margin: -4.5px; border: 1px solid #1a5fb4; border-radius: 2px; background: white }
  canvas.editing { cursor: default; touch-action: none }
  canvas.editing ~ :is(.tooltip, .highlight) { display: none }
  .dock { inset: 0 0 0 auto; width: ${DOCK_WIDTH}px }
  .dock.below { inset: 45% 0 0; width: auto }
  ${MARKING_STYLE}
  ${MENU_STYLE}
  ${SLICER_STYLE}
`;

/** A pointer that moves this far has dragged. */
const CLICK_PIXELS = 4;
/** Canvases fail beyond about this many pixels a side. */
const LARGEST_CANVAS = 8192;

/** What edits a plot. */
export interface Retouching {
  /** Gives the plot its edits, and tells what came of that. */
  apply(): string[];
  painted(): void;
}

export class PlotView implements api.View, Exporter {
  notices: string[] = [];
  /** Called when the user has zoomed. */
  onZoom?: (zooms: api.Zoom[]) => void;
  /** Is told of the x and y under the pointer. */
  onHover?: (at: number[]) => void;
  onClick?: (place: api.ClickedPlace) => void;
  retouching?: Retouching;
  private editNotices: string[] = [];
  private marking?: Marking;
  /** A panel's marking, which goes before the other. */
  private panelMarking?: Marking;
  private subject?: Subject;
  /** The object on show is of another kind than the one that the option was written for. */
  private isTransformed = false;
  /** Tells how the object on show was made from the one that was asked for. */
  private origin = '';
  private readonly dockBox: HTMLElement;
  private readonly menus: HTMLElement;
  private readonly showMarks: () => void;
  private readonly showSlicer: () => void;
  private readonly renderer: Renderer;
  exportDirectory?: Exporter['exportDirectory'];
  readonly fileName: string;
  private readonly title: string;
  readonly host = document.createElement('rootscope-view');
  readonly canvas: HTMLCanvasElement;
  private readonly noticeBox: HTMLElement;
  readonly easel: Easel;
  readonly alive = new AbortController();
  private readonly fonts = new Set<string>();
  /** The size and density that the canvas was last painted for. */
  private painted = '';
  private repaintIsDue = false;

  constructor(drawable: Uint8Array, public drawn: api.RootObject) {
    [this.fileName, this.title] = [drawn.name || 'plot', drawn.title || drawn.name];
    this.easel = new Easel(new Plot(drawable));
    const root = shadow(this.host, STYLE);
    this.canvas = Object.assign(element('canvas', '', root), { role: 'img', ariaLabel: `Plot of ${this.title}`, ariaDescription: KEYS_HINT });
    this.noticeBox = Object.assign(element('div', 'notices', root), { role: 'status' });
    this.showMarks = listenForMarks(this.easel, this.canvas, root, this.alive.signal, () => this.panelMarking ?? this.marking);
    const zoomed = (): void => {
      this.repaintSoon();
      this.onZoom?.(this.plot.zooms);
    };
    listenToPointer(this.easel, this.canvas, root, this.alive.signal, zoomed);
    listenToKeys(this.easel, this.canvas, this.alive.signal, zoomed);
    this.showSlicer = addSlicer(this.easel, this.canvas, root, this.alive.signal, zoomed);
    this.renderer = new Renderer(this.easel, this.alive.signal, () => this.repaintSoon());
    this.canvas.addEventListener('pointermove', ({ offsetX, offsetY }) => {
      void this.renderer.prepare();
      const at = this.onHover && this.plot.valuesAt(offsetX, offsetY);
      if (at) this.onHover?.([...at]);
    }, { signal: this.alive.signal });
    this.listenForClicks();
    this.menus = element('div', 'menus', root);
    addMenu(this.menus, root.host, this, this.alive.signal);
    this.dockBox = Object.assign(element('div', 'dock', root), { hidden: true });

    const observer = new ResizeObserver(() => this.followSize());
    observer.observe(this.host);
    this.alive.signal.addEventListener('abort', () => observer.disconnect());
    this.followDensity();
  }

  get zooms(): api.Zoom[] {
    return this.plot.zooms;
  }

  /** The words of the option that are about the pad, and then the rest of it. */
  get words(): string[] {
    const option = this.subject?.option.toLowerCase() ?? '';
    return [...(option.match(PAD_WORDS) ?? []), `=${option.replace(PAD_WORDS, '').replace(/[\s,;]/g, '')}`];
  }

  private get plot(): Plot {
    return this.easel.plot;
  }

  async zoom({ x, y, z, angles, slice, plot }: api.Zoom = {}): Promise<void> {
    this.checkAlive();
    if (plot !== undefined && !(Number.isInteger(plot) && plot >= 0 && plot < 2 ** 32)) throw new Error('plot is a whole number, from 0.');
    if ((x ?? y ?? z ?? angles ?? slice ?? plot ?? null) === null) this.plot.setZooms([]);
    else this.plot.zoomPlot(plot ?? 0, { x, y, z, angles, slice });
    await this.repaint();
    void this.renderer.prepare();
  }

  async update(subject: Subject, zooms: api.Zoom[]): Promise<void> {
    this.checkAlive();
    this.plot.setZooms(zooms);
    const { option, cuts } = (this.subject = subject);
    this.plot.setOption(this.isTransformed ? (option.match(PAD_WORDS)?.join(' ') ?? '') : option, cuts);
    this.editNotices = this.retouching?.apply() ?? [];
    await this.repaint();
  }

  /** Shows the edits as they now are. */
  retouch(unzoom: boolean): void {
    if (this.alive.signal.aborted) return;
    if (unzoom && this.plot.zooms.length) {
      this.plot.setZooms(this.plot.zooms.map(({ angles, slice }: api.Zoom) => ({ angles, slice })));
      this.onZoom?.(this.plot.zooms);
    }
    this.editNotices = this.retouching?.apply() ?? [];
    this.repaintSoon();
  }

  offerTools(tabs: Tab[], open: (tab: Tab) => Promise<void>): void {
    const failed = (error: unknown): void => void (this.noticeBox.textContent = messageOf(error));
    const button = (tab: Tab) => Object.assign(element('button', 'tool', this.menus), { type: 'button', textContent: tab, onclick: () => open(tab).catch(failed) });
    this.menus.prepend(...tabs.map(button));
  }

  /** Shows what a panel has made of the object. */
  async replace(drawable: Uint8Array, isTransformed: boolean, unzoom: boolean): Promise<void> {
    if (this.alive.signal.aborted || !this.subject) return;
    this.plot.setObject(drawable);
    this.isTransformed = isTransformed;
    if (unzoom && this.plot.zooms.length) this.onZoom?.([]);
    await this.update(this.subject, unzoom ? [] : this.plot.zooms);
  }

  dock(panel?: HTMLElement, marking?: Marking, origin = ''): void {
    if (this.alive.signal.aborted) return;
    this.origin = origin;
    if (this.dockBox.firstChild !== panel) this.dockBox.replaceChildren(...(panel ? [panel] : []));
    [this.dockBox.hidden, this.panelMarking] = [!panel, marking];
    this.host.toggleAttribute('docked', Boolean(panel));
    this.showMarks();
    this.followSize();
  }

  mark(marking?: Marking): void {
    this.marking = marking;
    if (!this.alive.signal.aborted) this.showMarks();
  }

  async export(format: api.ExportFormat, options: api.ExportOptions = {}): Promise<Blob> {
    this.checkAlive();
    if (format === 'macro') return save({ [this.fileName]: this }, { ...options, format, name: `${this.fileName}.C` });
    const [easel, [width, height]] = [new Easel(this.plot.copy()), this.measure()];
    // A plot that is hidden has no size on the page.
    const size: Size = width && height ? [width, height] : ([...this.plot.ownSize] as Size);
    return write(format, { easel, size }, this.title, options).finally(() => easel.free());
  }

  /** For saving it as a canvas. */
  packed(): Uint8Array {
    this.checkAlive();
    return this.plot.packShown();
  }

  async copy(options?: api.ExportOptions): Promise<void> {
    await copyPicture(() => this.export('png', options));
  }

  async destroy(): Promise<void> {
    if (this.alive.signal.aborted) return;
    this.alive.abort();
    this.host.remove();
    this.easel.free();
  }

  private listenForClicks(): void {
    let pressed = [0, 0];
    this.canvas.addEventListener('pointerdown', ({ offsetX, offsetY }) => (pressed = [offsetX, offsetY]), { signal: this.alive.signal });
    // The browser's own click also ends each drag, and comes from the menus.
    this.host.addEventListener('click', (event) => this.onClick && event.stopPropagation(), { signal: this.alive.signal });
    this.canvas.addEventListener('click', ({ offsetX, offsetY }) => {
      if (!this.onClick || Math.hypot(offsetX - pressed[0]!, offsetY - pressed[1]!) >= CLICK_PIXELS) return;
      const [[x, y] = [], found] = [this.plot.valuesAt(offsetX, offsetY), this.plot.hover(offsetX, offsetY)];
      const text = found?.text;
      found?.free();
      this.onClick({ x, y, text });
    }, { signal: this.alive.signal });
  }

  private checkAlive(): void {
    if (this.alive.signal.aborted) throw new Error('This plot has been destroyed.');
  }

  private measure(): [width: number, height: number, density: number] {
    let { clientWidth: width, clientHeight: height } = this.host;
    if (!this.dockBox.hidden && this.dockBox.classList.toggle('below', width < 2 * DOCK_WIDTH)) height = Math.floor(0.45 * height);
    else if (!this.dockBox.hidden) width -= DOCK_WIDTH;
    return [width, height, Math.min(devicePixelRatio, LARGEST_CANVAS / Math.max(width, height))];
  }

  private async repaint(): Promise<void> {
    const [width, height, density] = this.painted ? this.measure() : await measureTogether(() => this.measure());
    if (this.alive.signal.aborted) return;
    this.painted = String([width, height, density]);
    const fonts = this.plot.paint(width, height, density);
    if (!fonts) return this.easel.move().then(() => (this.alive.signal.aborted ? undefined : this.repaint()));
    const missing = fonts.filter((font) => !this.fonts.has(font));
    if (missing.length) {
      await Promise.all(missing.map((font) => loadFont(font).then(() => this.fonts.add(font))));
      // A later repaint, at another size, has taken over.
      if (this.alive.signal.aborted || this.painted !== String([width, height, density])) return;
    }
    const [columns, rows] = [Math.ceil(width * density), Math.ceil(height * density)];
    Object.assign(this.canvas, { width: columns, height: rows });
    Object.assign(this.canvas.style, { width: `${columns / density}px`, height: `${rows / density}px` });
    this.menus.style.right = `calc(100% - ${width - 4}px)`;
    // A plot is drawn once and then stands still; in software that is quicker, and takes no GPU context.
    this.renderer.render(this.canvas.getContext('2d', { willReadFrequently: true })!);
    this.canvas.dataset.renderer = this.renderer.name;
    // A finger moves a zoomed plot, and otherwise scrolls the page.
    this.canvas.classList.toggle('zoomed', this.plot.zooms.length > 0);
    this.showMarks();
    this.showSlicer();
    this.retouching?.painted();
    this.notices = [...this.editNotices, ...this.plot.notices];
    this.noticeBox.textContent = [this.origin, ...this.notices].join(' ').trim();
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
    if (this.painted && this.painted !== String(this.measure())) this.repaintSoon();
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
