// The pointer and the keyboard on a plot that is being edited, and the outline of what is selected.
import type { Editor, Plot } from '../../generated/plotter.js';
import { place } from '../page/dom.js';
import type { PlotView } from '../page/view.js';
import { make } from './controls.js';
import type { Value } from './state.js';

export interface Handling {
  movesPoints: boolean;
  select(address: string): void;
  /** A drag has got as far as an edit. */
  move(address: string, key: string, value: Value): void;
  /** It has ended, and with `isKept` false, never was. */
  release(isKept: boolean): void;
  remove(): void;
}

/** A pointer that moves less than this has clicked. */
const CLICK_PIXELS = 3;
const ARROWS: Record<string, [number, number]> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

export const plotOf = (view: PlotView): Plot => view.easel.plot as unknown as Plot;

export class Surface {
  private readonly grips = make('div', { className: 'grips' });
  private readonly alive = new AbortController();
  private drag?: { from: [number, number]; hasMoved: boolean };

  constructor(readonly view: PlotView, private readonly editor: Editor, private readonly handling: Handling) {
    const { canvas } = view;
    canvas.classList.add('editing');
    canvas.after(this.grips);
    // These come before the plot's own gestures, which get what is not for them.
    const on = <K extends keyof HTMLElementEventMap>(type: K, takes: (event: HTMLElementEventMap[K]) => boolean): void =>
      canvas.addEventListener(type, (event) => takes(event) && event.stopImmediatePropagation(), { signal: this.alive.signal, capture: true });
    on('pointerdown', (event) => this.press(event));
    on('pointermove', (event) => this.follow(event));
    on('pointerup', () => this.release(true));
    on('pointercancel', () => this.release(false));
    on('keydown', (event) => this.type(event));
  }

  show(outline?: number[], handles: number[][] = []): void {
    const box = make('div', { className: 'chosen' });
    place(box, outline);
    this.grips.replaceChildren(box, ...handles.map(([x, y]) => {
      const handle = make('div', { className: 'handle' });
      Object.assign(handle.style, { left: `${x}px`, top: `${y}px` });
      return handle;
    }));
  }

  close(): void {
    this.alive.abort();
    this.grips.remove();
    this.view.canvas.classList.remove('editing');
  }

  private press({ button, offsetX: x, offsetY: y, pointerId }: PointerEvent): boolean {
    if (button !== 0 || this.drag) return false;
    const grab = (): boolean => this.editor.grab(plotOf(this.view), x, y, this.handling.movesPoints);
    if (!grab()) {
      this.handling.select(this.editor.partAt(plotOf(this.view), x, y) ?? '');
      if (!grab()) return false;
    }
    this.drag = { from: [x, y], hasMoved: false };
    this.view.canvas.setPointerCapture(pointerId);
    return true;
  }

  private follow({ offsetX: x, offsetY: y, shiftKey }: PointerEvent): boolean {
    if (!this.drag) return false;
    this.drag.hasMoved ||= Math.hypot(x - this.drag.from[0], y - this.drag.from[1]) >= CLICK_PIXELS;
    if (this.drag.hasMoved) this.handling.move(...(this.editor.dragged(x, y, shiftKey) as [string, string, Value]));
    return true;
  }

  private release(isKept: boolean): boolean {
    const { drag } = this;
    this.drag = undefined;
    if (drag?.hasMoved) this.handling.release(isKept);
    return Boolean(drag);
  }

  private type(event: KeyboardEvent): boolean {
    const [{ key }, step] = [event, event.shiftKey ? 10 : 1];
    if (event.ctrlKey || event.metaKey || event.altKey) return false;
    if (key === 'Escape') return this.release(false);
    if (key === 'Delete' || key === 'Backspace') this.handling.remove();
    else if (ARROWS[key] && !this.drag && this.editor.hold(plotOf(this.view))) {
      this.handling.move(...(this.editor.dragged(step * ARROWS[key][0], step * ARROWS[key][1], false) as [string, string, Value]));
      this.handling.release(true);
    } else return false;
    event.preventDefault();
    return true;
  }
}
