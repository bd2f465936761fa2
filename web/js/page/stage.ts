// Puts plots into an element. A plot stays until its successor is ready, so a failure loses nothing.
import type * as api from '../rootscope.js';
import { loadWidget } from './assets.js';
import { pdfOfDirectory } from './book.js';
import type { Marking } from './marking.js';
import { Handle } from './objects.js';
import { type Subject, prepare } from './subject.js';
import type { Brushed } from './tree.js';
import { PlotView } from './view.js';

interface Showing extends api.LongCall, Brushed {
  zooms?: api.Zoom[];
  onZoom?: (zooms: api.Zoom[]) => void;
}

export class Stage {
  /** The view, with the object and the query that it shows. */
  private current?: { view: PlotView; object: Handle; query: string };
  private turn = 0;
  private marking?: Marking;
  /** What a running query has so far. It stands in for the current view, and never outlasts its query. */
  private sketch?: PlotView;

  /** A stage that `browses` belongs to a user who sees the whole file, and so offers more than the one plot. */
  constructor(private readonly parent: ParentNode, private readonly browses = false) {}

  async show(object: Handle, text: string, { zooms = [], onZoom, brushes, ...call }: Showing = {}): Promise<PlotView> {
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
      return Object.assign(before.view, { onZoom });
    }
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
    this.current = { view, object, query };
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
    return view;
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
    this.showSketch();
    void this.current?.view.destroy();
    this.current = undefined;
  }
}

const stages = new WeakMap<Element, Stage>();

export async function draw(element: Element, object: api.RootObject, option?: string, options?: api.LongCall): Promise<api.View> {
  if (!(element instanceof Element)) throw new Error('draw takes the element to fill as its first argument.');
  if (!(object instanceof Handle)) throw new Error('draw takes an object from file.get or tree.draw as its second argument.');
  if (!stages.has(element)) stages.set(element, new Stage(element));
  return stages.get(element)!.show(object, option ?? '', options);
}
