// Puts plots into an element. A plot stays until its successor is ready, so a failure loses nothing.
import type * as api from '../rootscope.js';
import type { SpaceView } from '../space/index.js';
import type { Bench, Tab } from '../tools/bench.js';
import { loadPlotter, loadTools, loadWidget } from './assets.js';
import { pdfOfDirectory } from './book.js';
import { Fitting } from './fit.js';
import { parameterNames } from './formula.js';
import { GeometryHandle } from './geometry.js';
import type { Marking } from './marking.js';
import { Derived, Handle } from './objects.js';
import { type Subject, prepare } from './subject.js';
import type { Brushed } from './tree.js';
import { PlotView } from './view.js';

interface Showing extends api.LongCall, Brushed {
  zooms?: api.Zoom[];
  onZoom?: (zooms: api.Zoom[]) => void;
  /** The state of the panels, as `onTools` gave it. */
  tools?: string;
  /** The object is a later state of the one on show, so the view stays, with its zooms and panels. */
  isUpdate?: boolean;
}

export class Stage {
  offersTools = true;
  onTools?: (state: string) => void;
  onFit?: (result: api.FitResult) => void;
  onClick?: PlotView['onClick'];
  private bench?: Bench;
  /** The view, with the object and the query that it shows. */
  private current?: { view: PlotView; object: Handle; query: string; drawn: Handle; rows: Subject['rows'] };
  /** The view in its place, if the object is a geometry. */
  private space?: SpaceView;
  private spaceState?: string;
  private turn = 0;
  private marking?: Marking;
  /** What a running query has so far. It stands in for the current view, and never outlasts its query. */
  private sketch?: PlotView;

  /** A stage that `browses` belongs to a user who sees the whole file, and so offers more than the one plot. */
  constructor(private readonly parent: ParentNode, private readonly browses = false) {}

  async show(object: Handle, text: string, { zooms = [], onZoom, brushes, tools, isUpdate, ...call }: Showing = {}): Promise<api.View> {
    const turn = ++this.turn;
    this.showSketch();
    if (object instanceof GeometryHandle) return this.showGeometry(object, text, isUpdate ? this.spaceState : tools, call);
    // The plot will ask for this only once its object has been read.
    if (/lego|surf/i.test(text) || /^(TH3|TGraph2D)/.test(object.className)) loadPlotter().catch(() => {});
    await loadWidget();
    const subject = await prepare(object, text, { brushes, ...call });
    const { query } = subject;
    const stillWanted = (): void => {
      call.signal?.throwIfAborted();
      if (turn !== this.turn) throw new DOMException('Another plot was drawn in the same element.', 'AbortError');
    };
    stillWanted();

    const before = this.current;
    if (before?.object === object && before.query === query && before.view.host.parentNode) {
      await before.view.update(subject, isUpdate ? before.view.zooms : zooms);
      stillWanted();
      if (tools !== undefined && tools !== (this.bench?.stored ?? '')) await this.useTools(tools);
      else this.bench?.followOption();
      return Object.assign(before.view, { onZoom });
    }
    this.bench?.stop();
    const isOurs = (): boolean => turn === this.turn;
    const onPartial = (partial: Handle): void => void this.sketchOf(partial, subject, zooms, () => isOurs() && !isOver && !isUpdate);
    let isOver = false;
    const drawn = await subject.drawn(onPartial).finally(() => {
      isOver = true;
      if (isOurs()) this.showSketch();
    });
    const drawable = await drawn.drawable(call);
    stillWanted();

    if (isUpdate && before?.view.host.parentNode) {
      this.current = { ...before, object, drawn, rows: subject.rows };
      before.view.drawn = drawn;
      // With panels at work, the plot changes when they are done, and does not flicker.
      if (this.bench?.stored) await this.useTools();
      else await before.view.replace(drawable, false, false);
      return before.view;
    }

    const view = Object.assign(new PlotView(drawable, drawn), { onZoom, onClick: this.onClick });
    view.mark(this.marking);
    if (this.browses) view.exportDirectory = (options) => pdfOfDirectory(object, options);
    const takeBack = this.put(view.host);
    this.current = { view, object, query, drawn, rows: subject.rows };
    try {
      await view.update(subject, zooms);
    } catch (error) {
      if (this.current?.view === view) {
        takeBack();
        this.current = before;
      }
      await view.destroy();
      throw error;
    }
    await before?.view.destroy();
    if (isOurs()) this.dropSpace();
    if (this.offersTools) view.offerTools(tabsFor(drawn), (tab) => this.useTools(undefined, tab));
    if (isOurs()) await this.useTools(tools ?? '');
    return view;
  }

  private async showGeometry(object: GeometryHandle, option: string, stored: string | undefined, call: api.LongCall): Promise<api.View> {
    const [turn, before] = [this.turn, this.space];
    const view = before?.geometry === object && before.host.parentNode ? before : await object.view();
    const overtaken = new DOMException('Another plot was drawn in the same element.', 'AbortError');
    if (turn !== this.turn) {
      await view.destroy();
      throw overtaken;
    }
    this.spaceState = stored;
    view.onChange = (state) => {
      this.spaceState = state;
      this.onTools?.(state);
    };
    if (view === before) {
      await view.show(option, stored, call);
      if (turn === this.turn) this.dropPlot();
      return view;
    }

    const takeBack = this.put(view.host);
    this.space = view;
    try {
      await view.show(option, stored, call);
    } catch (error) {
      // A later turn may be drawing in this very view.
      if (this.space === view && turn !== this.turn) {
        await before?.destroy();
        throw error;
      }
      if (this.space === view) {
        takeBack();
        this.space = before;
      } else await before?.destroy();
      await view.destroy();
      throw error;
    }
    await before?.destroy();
    if (turn === this.turn) this.dropPlot();
    return view;
  }

  /** The plot on show, with the object and the fit that the panels have made. */
  get made(): { view: PlotView; object: Handle; fit?: api.FitResult } | undefined {
    return this.current && { view: this.current.view, object: this.current.drawn, ...this.bench?.madeOf(this.current.view) };
  }

  private get host(): HTMLElement | undefined {
    return [this.current?.view.host, this.space?.host].find((host) => host?.parentNode);
  }

  /** Shows a view in place of the one on show, and gives a way to undo that. */
  private put(host: HTMLElement): () => void {
    const before = this.host;
    if (before) before.replaceWith(host);
    else this.parent.append(host);
    return () => before && host.replaceWith(before);
  }

  private dropSpace(): void {
    void this.space?.destroy();
    this.space = undefined;
  }

  private dropPlot(): void {
    this.bench?.stop();
    void this.current?.view.destroy();
    this.current = undefined;
  }

  /** Gives the panels to the plot on show, in a state or with a tab opened. Their code loads when first needed. */
  private async useTools(state?: string, tab?: Tab): Promise<void> {
    const current = this.current;
    if (!current || !(state || tab || this.bench)) return;
    const { Bench } = await loadTools();
    if (current !== this.current) return;
    const showIn = (parent: Element) => {
      const stage = Object.assign(new Stage(parent), { offersTools: false });
      return async (object?: Handle) => void (object ? await stage.show(object, 'nostat') : stage.clear());
    };
    const derive = (description: Handle, drawable: Uint8Array): Handle => new Derived({ description, drawable });
    const shared = { fitting: Fitting.of, names: parameterNames, showIn, derive, loadPlotter, hasUndo: this.browses, tabsFor };
    this.bench ??= new Bench({ ...shared, onFit: (result) => this.onFit?.(result), onChange: (stored) => this.onTools?.(stored) });
    this.bench.attach(current, state, tab);
  }

  private async sketchOf(partial: Handle, subject: Subject, zooms: api.Zoom[], isWanted: () => boolean): Promise<void> {
    const drawable = await partial.drawable();
    if (!isWanted()) return;
    const sketch = new PlotView(drawable, partial);
    this.showSketch(sketch);
    // What cannot be drawn is for the finished plot to report.
    await sketch.update(subject, zooms).catch(() => {});
  }

  /** Without a sketch, brings the current view back. */
  private showSketch(sketch?: PlotView): void {
    const [shown, next] = [this.sketch?.host ?? this.host, (sketch ?? this.space ?? this.current?.view)?.host];
    if (next && shown?.parentNode && shown !== next && (sketch || this.sketch)) shown.replaceWith(next);
    else if (sketch) this.parent.append(sketch.host);
    void this.sketch?.destroy();
    this.sketch = sketch;
  }

  mark(marking: Marking): void {
    this.marking = marking;
    this.current?.view.mark(marking);
  }

  clear(): void {
    this.turn++;
    this.showSketch();
    this.dropPlot();
    this.dropSpace();
  }
}

function tabsFor({ kind, className }: Handle): Tab[] {
  if (kind === 'histogram' || className.startsWith('THn')) return ['Edit', 'Fit', 'Compute'];
  return kind === 'graph' || className === 'TMultiGraph' ? ['Edit', 'Fit'] : ['Edit'];
}

const stages = new WeakMap<Element, Stage>();

export async function draw<V extends api.View>(element: Element, object: api.RootObject, option?: string, options?: api.LongCall): Promise<V> {
  if (!(element instanceof Element)) throw new Error('draw takes the element to fill as its first argument.');
  if (!(object instanceof Handle)) throw new Error('draw takes an object from file.get or tree.draw as its second argument.');
  if (!stages.has(element)) stages.set(element, new Stage(element));
  return stages.get(element)!.show(object, option ?? '', options) as Promise<V>;
}
