// Puts plots into an element. A plot stays until its successor is ready, so a failure loses nothing.
import type * as api from '../rootscope.js';
import { loadWidget } from './assets.js';
import { pdfOfDirectory } from './book.js';
import { Handle } from './objects.js';
import { prepare } from './subject.js';
import { PlotView } from './view.js';

interface Showing extends api.LongCall {
  zooms?: api.Zoom[];
  onZoom?: (zooms: api.Zoom[]) => void;
}

export class Stage {
  /** The view, with the object and the query that it shows. */
  private current?: { view: PlotView; object: Handle; query: string };
  private turn = 0;

  /** A stage that `browses` belongs to a user who sees the whole file, and so offers more than the one plot. */
  constructor(private readonly parent: ParentNode, private readonly browses = false) {}

  async show(object: Handle, text: string, { zooms = [], onZoom, ...call }: Showing = {}): Promise<PlotView> {
    const turn = ++this.turn;
    await loadWidget();
    const subject = await prepare(object, text, call);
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
    const drawn = await subject.drawn();
    const drawable = await drawn.drawable(call);
    stillWanted();

    const view = Object.assign(new PlotView(drawable, drawn), { onZoom });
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

  clear(): void {
    this.turn++;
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
