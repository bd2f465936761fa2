// Turns, moves and zooms the camera with the mouse, fingers and keys.
import type { Camera } from '../rootscope.js';
import type { Shot } from './shot.js';
import { along } from './vectors.js';

export interface Steered {
  readonly shot: Shot;
  move(camera: Camera | null): void;
  click(x: number, y: number): void;
  /** Makes the surface at a place the centre of the view. */
  centre(x: number, y: number): void;
  hover(place?: [number, number]): void;
}

/** A press that moves by fewer pixels is a click. */
const CLICK_SLACK = 4;
const KEY_PIXELS = 20;
const ARROWS: Record<string, [number, number]> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

function panned(shot: Shot, dx: number, dy: number, camera = shot.camera): Camera {
  return { ...camera, target: along(along(camera.target, shot.right, -dx * shot.pixel), shot.up, dy * shot.pixel) };
}

function dragged(shot: Shot, dx: number, dy: number, pans: boolean): Camera {
  if (pans || shot.isFlat) return panned(shot, dx, dy);
  const [{ camera }, rate] = [shot, 200 / Math.min(shot.width, shot.height)];
  return { ...camera, yaw: (camera.yaw - dx * rate) % 360, pitch: Math.max(-90, Math.min(90, camera.pitch + dy * rate)) };
}

/** What is at a place in the picture stays there. */
function zoomed(shot: Shot, factor: number, x = shot.width / 2, y = shot.height / 2): Camera {
  const distance = Math.max(1e-6, Math.min(1e16, shot.camera.distance * factor));
  const share = distance / shot.camera.distance - 1;
  return { ...panned(shot, (x - shot.width / 2) * share, (y - shot.height / 2) * share), distance };
}

export function listenToGestures(canvas: HTMLElement, view: Steered, signal: AbortSignal): void {
  const pointers = new Map<number, [number, number]>();
  const on = <K extends keyof HTMLElementEventMap>(type: K, listener: (event: HTMLElementEventMap[K]) => void): void => canvas.addEventListener(type, listener, { signal, passive: false });
  let travel = 0;

  on('pointerdown', ({ pointerId, offsetX, offsetY }) => {
    canvas.setPointerCapture(pointerId);
    travel = pointers.size ? Infinity : 0;
    pointers.set(pointerId, [offsetX, offsetY]);
    view.hover();
  });
  on('pointermove', ({ pointerId, offsetX: x, offsetY: y, buttons, shiftKey, ctrlKey }) => {
    const [last, { shot }] = [pointers.get(pointerId), view];
    if (!last) return view.hover([x, y]);
    const [dx, dy] = [x - last[0], y - last[1]];
    if ((travel = Math.max(travel, Math.hypot(dx, dy))) < CLICK_SLACK) return;
    const other = [...pointers].find(([id]) => id !== pointerId)?.[1];
    pointers.set(pointerId, [x, y]);
    if (!other) return view.move(dragged(shot, dx, dy, buttons > 1 || shiftKey || ctrlKey));
    // The other finger holds its place.
    const factor = (Math.hypot(last[0] - other[0], last[1] - other[1]) + 1) / (Math.hypot(x - other[0], y - other[1]) + 1);
    view.move(panned(shot, (dx * factor) / 2, (dy * factor) / 2, zoomed(shot, factor, (last[0] + other[0]) / 2, (last[1] + other[1]) / 2)));
  });
  on('pointerup', ({ pointerId, offsetX, offsetY, button }) => pointers.delete(pointerId) && travel < CLICK_SLACK && !button && view.click(offsetX, offsetY));
  on('pointercancel', ({ pointerId }) => pointers.delete(pointerId));
  on('pointerleave', () => view.hover());
  on('contextmenu', (event) => event.preventDefault());
  on('dblclick', ({ offsetX, offsetY }) => view.centre(offsetX, offsetY));
  on('wheel', (event) => {
    event.preventDefault();
    const pixels = Math.max(-300, Math.min(300, event.deltaY * (event.deltaMode ? 30 : 1)));
    view.move(zoomed(view.shot, Math.exp(pixels * (event.ctrlKey ? 0.008 : 0.0015)), event.offsetX, event.offsetY));
  });
  on('keydown', (event) => {
    const [{ key, shiftKey }, arrow] = [event, ARROWS[event.key]];
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (arrow) view.move(dragged(view.shot, arrow[0] * KEY_PIXELS, arrow[1] * KEY_PIXELS, shiftKey));
    else if (['+', '=', '-'].includes(key)) view.move(zoomed(view.shot, key === '-' ? 1.2 : 1 / 1.2));
    else if (key === 'Home' || key === '0') view.move(null);
    else return;
    event.preventDefault();
  });
}
