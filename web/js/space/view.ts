// A geometry in the page: its canvases, its menus, and what the user has chosen in it.
import type { Picked } from '../geometry-protocol.js';
import { copyPicture, element, shadow } from '../page/dom.js';
import type { GeometryHandle } from '../page/geometry.js';
import { type Exporter, MENU_STYLE, addMenu } from '../page/menu.js';
import { messageOf } from '../protocol.js';
import type * as api from '../rootscope.js';
import { make } from '../tools/controls.js';
import { write } from './files.js';
import { type Steered, listenToGestures } from './gestures.js';
import { type Marks, drawOverlay } from './overlay.js';
import { type Context, askFor } from './painter.js';
import { Panels, TABS } from './panels/index.js';
import { DEFAULTS, type Settings, checked, parseOption, restore, store } from './settings.js';
import type { Shot } from './shot.js';
import { Studio } from './studio.js';
import { along, length } from './vectors.js';

const DOCK_WIDTH = 340;
const LARGEST_CANVAS = 4096;
/** The link is told of a change once none has followed for this many ms. */
const LINK_DELAY_MS = 200;

const STYLE = `
  :host {
    all: initial !important; display: block !important; position: relative !important; overflow: hidden !important;
    width: 100% !important; height: 100% !important; aspect-ratio: 7 / 5 !important; direction: ltr !important;
    visibility: inherit !important; font: 12px/1.45 system-ui, sans-serif !important;
  }
  :host > * { position: absolute; box-sizing: border-box }
  canvas { left: 0; top: 0 }
  .picture { background: white; cursor: grab; touch-action: none; outline-offset: -2px }
  .picture:active { cursor: grabbing }
  .overlay, .tooltip, .status { pointer-events: none }
  .tooltip { max-width: 70%; padding: 5px 8px; border-radius: 5px; background: #1c2430ee; color: white; white-space: pre-line; overflow-wrap: anywhere }
  .status { left: 8px; top: 6px; color: #7b8594; opacity: var(--rootscope-controls-opacity, 0) }
  :host(:is(:hover, :focus-within)) .status { opacity: 1 }
  .notices { left: 4px; bottom: 3px; max-height: 50%; padding: 1px 8px; overflow: auto; border-radius: 4px; background: #fff3cd; color: #5c4400; white-space: pre-line }
  summary { overflow: hidden; white-space: nowrap; text-overflow: ellipsis; cursor: pointer }
  .notices:empty, .tooltip:empty { display: none }
  .dock { inset: 0 0 0 auto; width: ${DOCK_WIDTH}px }
  .dock.below { inset: 55% 0 0; width: auto }
  ${MENU_STYLE}
`;

export class SpaceView implements api.GeometryView, Exporter, Steered {
  notices: string[] = [];
  /** Is given the settings as a link has them. */
  onChange?: (stored: string) => void;
  readonly host = document.createElement('rootscope-view');
  readonly fileName: string;
  readonly formats: Exporter['formats'] = [['glTF of what is visible', 'gltf', 'glb'], ['GDML', 'gdml', 'gdml']];
  readonly studio: Studio;
  private readonly alive = new AbortController();
  readonly signal = this.alive.signal;
  private readonly root = shadow(this.host, STYLE);
  private readonly canvas = Object.assign(element('canvas', 'picture', this.root), { tabIndex: 0, role: 'application', width: 1, height: 1 });
  private readonly overlay = element('canvas', 'overlay', this.root);
  private readonly status = element('div', 'status', this.root);
  private readonly noticeBox = Object.assign(element('div', 'notices', this.root), { role: 'status' });
  private said = '';
  private readonly tooltip = element('div', 'tooltip', this.root);
  private readonly menus = element('div', 'menus', this.root);
  private readonly dock = Object.assign(element('div', 'dock', this.root), { hidden: true });
  private panels?: Panels;
  /** What the option alone gives, and what was wrong with it or with the link. */
  private base = DEFAULTS;
  private remarks: string[] = [];
  private refusals: string[] = [];
  /** What `onChange` was last given. */
  private told?: string;
  private readonly marks = new Map<string, Marks[]>();
  private highlighted = '';
  private measured = '';
  private pictured?: Shot;
  private linkTimer?: number;
  private hovered?: [number, number];
  private isPicking = false;

  constructor(readonly geometry: GeometryHandle) {
    this.fileName = geometry.name || 'geometry';
    this.canvas.ariaLabel = `3D view of ${geometry.name}. Arrow keys turn it, with Shift they move it, plus and minus zoom, Home resets.`;
    this.studio = new Studio(geometry, this.canvas, { measure: () => this.measure(), shown: (shot) => this.shown(shot), failed: (error) => this.complain(error) }, this.signal);
    listenToGestures(this.canvas, this, this.signal);
    for (const tab of TABS) Object.assign(element('button', 'tool', this.menus), { type: 'button', textContent: tab, onclick: () => this.openPanel(tab) });
    addMenu(this.menus, this.host, this, this.signal);
    const observer = new ResizeObserver(() => this.followSize());
    observer.observe(this.host);
    this.signal.addEventListener('abort', () => observer.disconnect());
  }

  get settings(): Settings {
    return structuredClone(this.studio.settings);
  }

  get renderer(): api.GeometryView['renderer'] {
    return this.studio.painter.renderer;
  }

  get shot(): Shot {
    return this.studio.shot;
  }

  /** Without stored settings, the camera stays where it is. */
  async show(option: string, stored: string | undefined, { signal }: api.LongCall): Promise<void> {
    const before = this.base;
    [this.base, this.remarks] = parseOption(option);
    // The view's own settings come back as the link's, which must not take the refusal off the screen.
    if (stored !== this.told) this.refusals = [];
    let changes: Partial<Settings> = { camera: this.studio.settings.camera };
    try {
      if (stored !== undefined) changes = restore(stored);
    } catch (error) {
      this.refusals = [`The view in the link cannot be used: ${messageOf(error)}`];
    }
    // A word that was just typed goes before an older choice in a panel.
    const typed = Object.entries(this.base).filter(([name, value]) => this.pictured && JSON.stringify(value) !== JSON.stringify(before[name as keyof Settings]));
    const drawn = this.apply({ ...this.base, ...changes, ...Object.fromEntries(typed) });
    signal?.throwIfAborted();
    await Promise.race([drawn, new Promise((_, reject) => signal?.addEventListener('abort', () => reject(signal.reason)))]);
  }

  async set(changes: Partial<Settings>): Promise<void> {
    const [before, given] = [this.studio.settings, checked(changes)];
    const drawn = this.apply(given);
    const own = this.studio.settings;
    await drawn.catch((error) => {
      if (this.studio.settings === own) this.change(before);
      throw error;
    });
  }

  /** For the user's own changes, whose failures show in the view. */
  change(changes: Partial<Settings>, isMoving = false): void {
    void this.apply(changes, isMoving);
  }

  private apply(changes: Partial<Settings>, isMoving = false): Promise<void> {
    const settings = (this.studio.settings = { ...this.studio.settings, ...changes });
    clearTimeout(this.linkTimer);
    this.linkTimer = setTimeout(() => this.signal.aborted || this.onChange?.((this.told = store(settings, this.base))), LINK_DELAY_MS);
    const names = Object.keys(changes);
    const isOnTop = this.pictured && names.length && names.every((name) => ['selected', 'time', 'tracks', 'axes'].includes(name));
    const drawn = Promise.all([isOnTop ? this.annotateNow() : this.studio.redraw(isMoving), this.highlight(settings)]).then(() => {});
    if (names.some((name) => name !== 'camera')) this.panels?.update();
    drawn.catch(() => {});
    return drawn;
  }

  private async highlight({ selected, explode }: Settings): Promise<void> {
    const key = JSON.stringify([selected, explode]);
    if (key === this.highlighted) return;
    this.highlighted = key;
    const marks = selected ? [await this.outline(selected, '#ff6a00').catch((error) => this.complain(error))] : [];
    if (key === this.highlighted) this.mark('selected', marks.filter((own) => own !== undefined));
  }

  async outline(path: string, color: string): Promise<Marks> {
    const bytes = await this.geometry.ask<Uint8Array>({ highlight: [path, this.studio.settings.explode] });
    return { numbers: new Float32Array(bytes.buffer), kind: 'lines', color, width: 1.5 };
  }

  /** Replaces the marks of one owner. */
  mark(owner: string, marks: Marks[]): void {
    this.marks.set(owner, marks);
    this.annotateNow();
  }

  move(camera: api.Camera | null): void {
    this.hover();
    this.change({ camera }, true);
  }

  async pick(x: number, y: number): ReturnType<api.GeometryView['pick']> {
    if (![x, y].every(Number.isFinite)) throw new Error('pick takes the x and y of a place in the view.');
    const hit = await this.at(x, y);
    return hit ? { ...(await this.geometry.details(hit.path)), point: hit.point } : null;
  }

  private at(x: number, y: number): Promise<Picked | undefined> {
    const { shot } = this;
    return askFor(this.geometry, shot, { pick: [shot.frame(shot.width, shot.height), [x, y]] });
  }

  click(x: number, y: number): void {
    this.at(x, y).then((hit) => {
      this.change({ selected: hit?.path ?? '' });
      this.tell(hit, [x, y]);
    }, (error) => this.complain(error));
  }

  centre(x: number, y: number): void {
    this.at(x, y).then((hit) => {
      const { camera, forward, isFlat } = this.shot;
      const away = hit && !isFlat ? length(along(hit.point, along(camera.target, forward, -camera.distance), -1)) : camera.distance;
      this.move(hit ? { ...camera, target: hit.point, distance: away / 2 } : null);
    }, (error) => this.complain(error));
  }

  hover(place?: [number, number]): void {
    this.hovered = place;
    if (!place) return this.tell(undefined, [0, 0]);
    if (this.isPicking) return;
    this.isPicking = true;
    void this.at(...place).catch(() => undefined).then((hit) => {
      this.isPicking = false;
      if (this.hovered) this.tell(hit, place);
      if (this.hovered && this.hovered !== place) this.hover(this.hovered);
    });
  }

  private tell(hit: Picked | undefined, [x, y]: [number, number]): void {
    const { tooltip, canvas } = this;
    tooltip.textContent = hit ? `${hit.path}\n${[hit.shape, hit.material].filter(Boolean).join(' of ')}` : '';
    tooltip.style.left = '0';
    const top = y + 18 + tooltip.offsetHeight > canvas.clientHeight ? y - 10 - tooltip.offsetHeight : y + 18;
    Object.assign(tooltip.style, { left: `${Math.max(0, Math.min(x + 12, canvas.clientWidth - tooltip.offsetWidth - 2))}px`, top: `${top}px` });
  }

  /** Looks at a box; along an axis without a range, at all that is drawn. */
  async zoom({ x, y, z }: api.Zoom = {}): Promise<void> {
    const [{ shot }, ranges] = [this, [x, y, z]];
    if (ranges.some((range) => range && !(range[0] < range[1]))) throw new Error('A range is two numbers, the lower one first.');
    const [min, max] = [shot.bounds.min, shot.bounds.max].map((corner, end) => corner.map((own, axis) => ranges[axis]?.[end] ?? own) as api.Vector);
    await this.set({ camera: x || y || z ? shot.fitted({ min: min!, max: max! }) : null });
  }

  async export(format: api.ExportFormat, options: api.ExportOptions = {}): Promise<Blob> {
    if (this.signal.aborted) throw new Error('This view has been destroyed.');
    return write(format, { geometry: this.geometry, shot: this.shot, isTraced: this.studio.isTraced, annotate: (context, shot) => this.annotate(context, shot) }, options);
  }

  copy(options?: api.ExportOptions): Promise<void> {
    return copyPicture(() => this.export('png', options));
  }

  async destroy(): Promise<void> {
    this.alive.abort();
    this.host.remove();
  }

  openPanel(tab?: (typeof TABS)[number]): void {
    this.panels ??= new Panels(this, this.dock);
    this.panels.open(tab);
    this.dock.hidden = !tab;
    for (const button of this.menus.querySelectorAll<HTMLElement>('.tool')) button.hidden = Boolean(tab);
    this.followSize();
  }

  private complain(error: unknown): void {
    this.say([messageOf(error)]);
  }

  /** More than one notice would hide the picture, so they fold behind their first. */
  private say(notices: string[]): void {
    if (this.said === (this.said = notices.join('\n'))) return;
    if (notices.length < 2) return this.noticeBox.replaceChildren(...notices);
    this.noticeBox.replaceChildren(make('details', {}, make('summary', {}, `${notices.length} notices: ${notices[0]}`), this.said));
  }

  /** A view that is hidden has no size on the page, and takes a usual one. */
  private measure(): [number, number, number] {
    let [width, height] = [this.host.clientWidth || 700, this.host.clientHeight || 500];
    if (!this.dock.hidden && this.dock.classList.toggle('below', width < 2 * DOCK_WIDTH)) height = Math.ceil(0.55 * height);
    else if (!this.dock.hidden) width -= DOCK_WIDTH;
    return [width, height, Math.min(devicePixelRatio, 2, LARGEST_CANVAS / Math.max(width, height))];
  }

  private followSize(): void {
    const [width, height] = this.measure();
    if (this.measured === String([width, height])) return;
    this.measured = String([width, height]);
    for (const { style } of [this.canvas, this.overlay]) Object.assign(style, { width: `${width}px`, height: `${height}px` });
    this.noticeBox.style.maxWidth = `${0.8 * width}px`;
    this.menus.style.right = `${Math.max(this.host.clientWidth - width, 0) + 4}px`;
    if (this.pictured && (this.pictured.width !== width || this.pictured.height !== height)) this.change({}, true);
  }

  private shown(shot: Shot): void {
    const { painter, overview, events } = this.studio;
    const isNew = shot !== this.pictured;
    this.pictured = shot;
    this.measured = '';
    this.followSize();
    if (isNew) this.annotateNow();
    const isEmpty = !overview?.count && !events.trails.length;
    this.notices = [...this.remarks, ...this.refusals, ...(isEmpty ? ['No volume is visible.'] : []), ...events.notices, ...painter.notices, ...(overview?.notices ?? [])];
    this.say(this.notices);
    this.status.textContent = painter.renderer === 'CPU' ? 'Traced on the CPU' : painter.status;
    this.panels?.update();
  }

  private annotate(context: Context, shot: Shot): void {
    drawOverlay(context, shot, this.studio.events.trails, [...this.marks.values()].flat());
  }

  /** With the camera of the picture that is on show, which may lag behind the settings. */
  private annotateNow(): void {
    const [shot, { time, tracks, axes }] = [this.pictured, this.studio.settings];
    if (!shot) return;
    Object.assign(this.overlay, { width: this.canvas.width, height: this.canvas.height });
    this.annotate(this.overlay.getContext('2d')!, shot.with({ time, tracks, axes }));
  }
}
