// Puts plots into an element. A plot stays until its successor is ready, so a failure loses nothing.
import { parseTreeOption } from '../../generated/widget.js';
import type * as api from '../rootscope.js';
import { loadWidget } from './assets.js';
import { Handle, TreeHandle } from './objects.js';
import { PlotView } from './view.js';

interface Showing extends api.LongCall {
  zoom?: api.Zoom;
  onZoom?: (zoom: api.Zoom) => void;
}

export class Stage {
  /** The view, with the object and the query that it shows. */
  private current?: { view: PlotView; object: Handle; query: string };
  private turn = 0;

  constructor(private readonly parent: ParentNode) {}

  async show(object: Handle, text: string, { zoom = {}, onZoom, ...call }: Showing = {}): Promise<PlotView> {
    const turn = ++this.turn;
    await loadWidget();
    const { expression, cut, option } = object instanceof TreeHandle ? parseTreeOption(text) : { expression: '', cut: '', option: text };
    const query = JSON.stringify([expression, cut]);
    const stillWanted = (): void => {
      call.signal?.throwIfAborted();
      if (turn !== this.turn) throw new DOMException('Another plot was drawn in the same element.', 'AbortError');
    };
    stillWanted();

    const before = this.current;
    if (before?.object === object && before.query === query && before.view.host.parentNode) {
      await before.view.update(option, zoom);
      return Object.assign(before.view, { onZoom });
    }
    const drawn = object instanceof TreeHandle ? await object.draw(expressionFor(object, expression), { cut, ...call }) : object;
    const drawable = await drawn.drawable(call);
    stillWanted();

    const view = Object.assign(new PlotView(drawable, option, `Plot of ${drawn.title || drawn.name}`), { onZoom });
    if (before?.view.host.parentNode) before.view.host.replaceWith(view.host);
    else this.parent.append(view.host);
    this.current = { view, object, query };
    try {
      await view.update(option, zoom);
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

function expressionFor(object: TreeHandle, expression: string): string {
  if (object.kind === 'branch' && (!expression || expression.startsWith('>>'))) return object.name + expression;
  if (!expression) throw new Error(`Say what to draw from the tree ${object.name}: give an expression as the option, such as "x" or "x::y>0".`);
  return expression;
}

const stages = new WeakMap<Element, Stage>();

export async function draw(element: Element, object: api.RootObject, option?: string, options?: api.LongCall): Promise<api.View> {
  if (!(element instanceof Element)) throw new Error('draw takes the element to fill as its first argument.');
  if (!(object instanceof Handle)) throw new Error('draw takes an object from file.get or tree.draw as its second argument.');
  if (!stages.has(element)) stages.set(element, new Stage(element));
  return stages.get(element)!.show(object, option ?? '', options);
}
