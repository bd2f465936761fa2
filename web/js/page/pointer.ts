// Hover, drag, wheel, pinch and double-click on a plot.
import { element, place } from './dom.js';
import type { Easel } from './easel.js';

type Point = [x: number, y: number];

/** One notch of a wheel, about 100 pixels, zooms by a fifth. */
const ZOOM_PER_PIXEL = 0.002;
const PIXELS_PER_DELTA = [1, 33, 400];
/** Fingers that are closer than this along an axis do not stretch it. */
const SHORTEST_PINCH = 30;
/** A finger that moves less than this has tapped. Two taps as near as this in time are a double one. */
const TAP_PIXELS = 12;
const DOUBLE_TAP_MS = 350;

const distance = (a: Point, b: Point): number => Math.hypot(a[0] - b[0], a[1] - b[1]);
const middle = (a: Point, b: Point): Point => [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];

export function listenToPointer(easel: Easel, canvas: HTMLCanvasElement, root: ParentNode, signal: AbortSignal, zoomed: () => void): void {
  const overlay = (name: string): HTMLElement => Object.assign(element('div', name, root), { hidden: true });
  const [highlight, selection, tooltip] = [overlay('highlight'), overlay('selection'), overlay('tooltip')];
  /** Where each pointer that is down was last. */
  const pointers = new Map<number, Point>();
  let gesture: { kind: 'select' | 'turn' | 'pan' | 'pinch'; start: Point } | undefined;
  let lastTap: { at: Point; time: number } | undefined;

  const on = <K extends keyof HTMLElementEventMap>(type: K, listener: (event: HTMLElementEventMap[K], at: Point) => void): void =>
    canvas.addEventListener(type, (event) => listener(event, [(event as MouseEvent).offsetX, (event as MouseEvent).offsetY]), { signal, passive: false });

  function clear(): void {
    highlight.hidden = selection.hidden = tooltip.hidden = true;
  }

  function follow(changed: boolean): boolean {
    if (!changed) return false;
    clear();
    zoomed();
    return true;
  }

  function hover(x: number, y: number): void {
    canvas.classList.toggle('turns', easel.plot.turnsAt(x, y));
    const found = easel.plot.hover(x, y);
    place(highlight, found?.region);
    tooltip.hidden = !found;
    if (!found) return;
    tooltip.textContent = found.text;
    found.free();
    const beside = (at: number, size: number, room: number): string => `${Math.max(0, at + 14 + size > room ? at - 14 - size : at + 14)}px`;
    tooltip.style.left = beside(x, tooltip.offsetWidth, canvas.offsetWidth);
    tooltip.style.top = beside(y, tooltip.offsetHeight, canvas.offsetHeight);
  }

  function pinch(start: Point, from: Point, to: Point, other: Point): void {
    const factor = (axis: 0 | 1): number => {
      const [before, after] = [Math.abs(from[axis] - other[axis]), Math.abs(to[axis] - other[axis])];
      return Math.min(before, after) < SHORTEST_PINCH ? 1 : before / after;
    };
    follow(easel.plot.stretch(...start, factor(0), factor(1)));
    follow(easel.plot.pan(...start, (to[0] - from[0]) / 2, (to[1] - from[1]) / 2));
  }

  function tap(at: Point, time: number): void {
    const isDouble = lastTap && time - lastTap.time < DOUBLE_TAP_MS && distance(at, lastTap.at) < 2 * TAP_PIXELS;
    lastTap = { at, time };
    if (!isDouble || !follow(easel.plot.reset(...at))) hover(...at);
  }

  on('pointerdown', (event, at) => {
    if (event.button > 1 || pointers.size > 1) return;
    const [other] = pointers.values();
    const pans = event.shiftKey || event.button === 1 || (event.pointerType === 'touch' && easel.plot.zooms.length > 0);
    gesture = other ? { kind: 'pinch', start: middle(other, at) } : { kind: easel.plot.turnsAt(...at) ? 'turn' : pans ? 'pan' : 'select', start: at };
    pointers.set(event.pointerId, at);
    canvas.setPointerCapture(event.pointerId);
    // The middle button would start the browser's own scrolling.
    if (event.button === 1) event.preventDefault();
    clear();
  });
  on('pointermove', ({ pointerId, pointerType }, at) => {
    const last = pointers.get(pointerId);
    if (!gesture || !last) return pointerType === 'touch' ? undefined : hover(...at);
    pointers.set(pointerId, at);
    const other = [...pointers].find(([id]) => id !== pointerId)?.[1];
    if (other) pinch(gesture.start, last, at, other);
    else if (gesture.kind === 'select') place(selection, easel.plot.selection(...gesture.start, ...at));
    else follow(easel.plot[gesture.kind === 'turn' ? 'turn' : 'pan'](...gesture.start, at[0] - last[0], at[1] - last[1]));
  });
  on('pointerup', ({ pointerId, pointerType, timeStamp }, at) => {
    if (!pointers.delete(pointerId) || pointers.size || !gesture) return;
    const { kind, start } = gesture;
    gesture = undefined;
    clear();
    if (pointerType === 'touch' && kind !== 'pinch' && distance(start, at) < TAP_PIXELS) tap(at, timeStamp);
    else if (kind === 'turn') hover(...at);
    else if (kind === 'select' && !follow(easel.plot.zoomToSelection(...start, ...at))) hover(...at);
  });
  on('pointercancel', () => {
    pointers.clear();
    gesture = undefined;
    clear();
  });
  // A finger leaves as it lifts, and what it tapped should stay on show.
  on('pointerleave', ({ pointerType }) => pointerType !== 'touch' && clear());
  on('dblclick', (_, at) => follow(easel.plot.reset(...at)));
  on('wheel', (event, at) => {
    const pixels = Math.max(-300, Math.min(300, event.deltaY * (PIXELS_PER_DELTA[event.deltaMode] ?? 1)));
    const factor = Math.exp(pixels * ZOOM_PER_PIXEL);
    // A wheel that changes nothing scrolls the page as usual.
    if (follow(easel.plot.stretch(...at, factor, factor))) event.preventDefault();
  });
}
