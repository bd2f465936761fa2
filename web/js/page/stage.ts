// Puts plots into an element. A plot stays until its successor is ready, so a failure loses nothing.
import type * as api from '../rootscope.js';
import type { Bench, Tab } from '../tools/bench.js';
import { loadTools, loadWidget } from './assets.js';
import { pdfOfDirectory } from './book.js';
import { Fitting } from './fit.js';
import { parameterNames } from './formula.js';
import type { Marking } from './marking.js';
import { Handle } from './objects.js';
import { type Subject, prepare } from './subject.js';
import type { Brushed } from './tree.js';
import { PlotView } from './view.js';

interface Showing extends api.LongCall, Brushed {
  zooms?: api.Zoom[];
  onZoom?: (zooms: api.Zoom[]) => void;
  /** The state of the panels, as `onTools` gave it. */
  tools?: string;
}

export class Stage {
  offersTools = true;
  onTools?: (state: string) => void;
  private bench?: Bench;
  /** The view, with the object and the query that it shows. */
  private current?: { view: PlotView; object: Handle; query: string; drawn: Handle; rows: Subject['rows'] };
  private turn = 0;
  private marking?: Marking;
  /** What a running query has so far. It stands in for the current view, and never outlasts its query. */
  private sketch?: PlotView;

  /** A stage that `browses` belongs to a user who sees the whole file, and so offers more than the one plot. */
  constructor(private readonly parent: ParentNode, private readonly browses = false) {}

  async show(object: Handle, text: string, { zooms = [], onZoom, brushes, tools, ...call }: Showing = {}): Promise<PlotView> {
    const turn = ++this.turn;
    this.showSketch();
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
      await before.view.update(subject, zooms);
      if (tools !== undefined && tools !== (this.bench?.stored ?? '')) await this.useTools(tools);
      return Object.assign(before.view, { onZoom });
    }
    this.bench?.stop();
    const isOurs = (): boolean => turn === this.turn;
    const onPartial = (partial: Handle): void => void this.sketchOf(partial, subject, zooms, () => isOurs() && !isOver);
    let isOver = false;
    const drawn = await subject.drawn(onPartial).finally(() => {
      isOver = true;
      if (isOurs()) this.showSketch();
    });
    const drawable = await drawn.drawable(call);
    stillWanted();

    const view = Object.assign(new PlotView(drawable, drawn), { onZoom });
    view.mark(this.marking);
    if (this.browses) view.exportDirectory = (options) => pdfOfDirectory(object, options);
    if (before?.view.host.parentNode) before.view.host.replaceWith(view.host);
    else this.parent.append(view.host);
    if (this.offersTools) view.offerTools(tabsFor(drawn), (tab) => this.useTools(undefined, tab));
    this.current = { view, object, query, drawn, rows: subject.rows };
    try {
      await view.update(subject, zooms);
    } catch (error) {
      if (this.current?.view === view) {
        if (before) view.host.replaceWith(before.view.host);
        this.current = before;
      }
      await view.destroy();
      throw error;
    }
    await before?.view.destroy();
    if (isOurs()) await this.useTools(tools ?? '');
    return view;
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
    this.bench ??= new Bench({ fitting: Fitting.of, names: parameterNames, showIn, onChange: (stored) => this.onTools?.(stored) });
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
    const [shown, next] = [(this.sketch ?? this.current?.view)?.host, (sketch ?? this.current?.view)?.host];
    if (next && shown?.parentNode && shown !== next) shown.replaceWith(next);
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
    this.bench?.stop();
    this.showSketch();
    void this.current?.view.destroy();
    this.current = undefined;
  }
}

function tabsFor({ kind, className }: Handle): Tab[] {
  if (kind === 'histogram' || className.startsWith('THn')) return ['Fit', 'Compute'];
  return kind === 'graph' || className === 'TMultiGraph' ? ['Fit'] : [];
}

const stages = new WeakMap<Element, Stage>();

export async function draw(element: Element, object: api.RootObject, option?: string, options?: api.LongCall): Promise<api.View> {
  if (!(element instanceof Element)) throw new Error('draw takes the element to fill as its first argument.');
  if (!(object instanceof Handle)) throw new Error('draw takes an object from file.get or tree.draw as its second argument.');
  if (!stages.has(element)) stages.set(element, new Stage(element));
  return stages.get(element)!.show(object, option ?? '', options);
}
