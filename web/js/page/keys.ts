// The keyboard on a plot: what the wheel and a drag do in its middle.
import type { Easel } from './easel.js';

export const KEYS_HINT = 'Plus and minus zoom, the arrow keys move or turn it, and Home resets it.';

/** Of the plot's size. */
const STEP = 0.06;
const ZOOM = 1.25;
const ARROWS: Record<string, [number, number]> = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

export function listenToKeys(easel: Easel, canvas: HTMLCanvasElement, signal: AbortSignal, zoomed: () => void): void {
  canvas.tabIndex = 0;
  canvas.addEventListener('keydown', (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const [{ plot }, { key }, { offsetWidth: width, offsetHeight: height }] = [easel, event, canvas];
    const [at, arrow] = [[width / 2, height / 2] as const, ARROWS[key]];
    const factor = '+='.includes(key) ? 1 / ZOOM : key === '-' ? ZOOM : 1;
    const by = (sign: number) => [sign * STEP * width * arrow![0], sign * STEP * height * arrow![1]] as const;
    const moved = (): boolean => (plot.turnsAt(...at) ? plot.turn(...at, ...by(-1)) : plot.pan(...at, ...by(1)));
    if (!(arrow ? moved() : key === 'Home' ? plot.reset(-1, -1) : plot.stretch(...at, factor, factor))) return;
    event.preventDefault();
    zoomed();
  }, { signal });
}
