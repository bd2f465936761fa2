// Hover, drag, wheel and double-click on a plot.
import type { Plot } from '../../generated/widget.js';
import { element, place } from './dom.js';

/** One notch of a wheel, about 100 pixels, zooms by a fifth. */
const ZOOM_PER_PIXEL = 0.002;
const PIXELS_PER_DELTA = [1, 33, 400];

export function listenToPointer(plot: Plot, canvas: HTMLCanvasElement, root: ParentNode, signal: AbortSignal, zoomed: () => void): void {
  const overlay = (name: string): HTMLElement => Object.assign(element('div', name, root), { hidden: true });
  const [highlight, selection, tooltip] = [overlay('highlight'), overlay('selection'), overlay('tooltip')];
  let start: [number, number] | undefined;

  const on = <K extends keyof HTMLElementEventMap>(type: K, listener: (event: HTMLElementEventMap[K]) => void): void =>
    canvas.addEventListener(type, listener, { signal, passive: false });

  function clear(): void {
    highlight.hidden = selection.hidden = tooltip.hidden = true;
  }

  function hover(x: number, y: number): void {
    const found = plot.hover(x, y);
    place(highlight, found?.region);
    tooltip.hidden = !found;
    if (!found) return;
    tooltip.textContent = found.text;
    found.free();
    const beside = (at: number, size: number, room: number): string => `${Math.max(0, at + 14 + size > room ? at - 14 - size : at + 14)}px`;
    tooltip.style.left = beside(x, tooltip.offsetWidth, canvas.offsetWidth);
    tooltip.style.top = beside(y, tooltip.offsetHeight, canvas.offsetHeight);
  }

  on('pointerdown', (event) => {
    if (event.button !== 0) return;
    start = [event.offsetX, event.offsetY];
    canvas.setPointerCapture(event.pointerId);
  });
  on('pointermove', ({ offsetX, offsetY }) => {
    if (!start) return hover(offsetX, offsetY);
    clear();
    place(selection, plot.selection(...start, offsetX, offsetY));
  });
  on('pointerup', ({ offsetX, offsetY }) => {
    clear();
    if (start && plot.zoomToSelection(...start, offsetX, offsetY)) zoomed();
    else hover(offsetX, offsetY);
    start = undefined;
  });
  on('pointercancel', () => {
    start = undefined;
    clear();
  });
  // A finger leaves as it lifts, and what it tapped should stay on show.
  on('pointerleave', ({ pointerType }) => pointerType !== 'touch' && clear());
  on('dblclick', () => {
    plot.setZoom({});
    clear();
    zoomed();
  });
  on('wheel', (event) => {
    const pixels = Math.max(-300, Math.min(300, event.deltaY * (PIXELS_PER_DELTA[event.deltaMode] ?? 1)));
    // A wheel that changes nothing scrolls the page as usual.
    if (!pixels || !plot.stretch(event.offsetX, event.offsetY, Math.exp(pixels * ZOOM_PER_PIXEL))) return;
    event.preventDefault();
    clear();
    zoomed();
  });
}
