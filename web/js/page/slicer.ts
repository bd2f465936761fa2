// The control that moves a slice through a histogram of three dimensions.
import { element } from './dom.js';
import type { Easel } from './easel.js';

export const SLICER_STYLE = `
  .slicer {
    top: 4px; left: 4px; display: flex; align-items: center; gap: 6px; padding: 2px 6px; border: 1px solid #c9d0da; border-radius: 5px;
    background: #fffffff0; color: #1c2430; opacity: var(--rootscope-controls-opacity, 0); font-variant-numeric: tabular-nums;
  }
  :host(:hover) .slicer, .slicer:focus-within, .slicer.used { opacity: 1 }
  .slicer[hidden] { display: none }
  .slicer select { font: inherit }
  .slicer input { width: 110px; margin: 0 }
`;

/** `Slicer` of `crates/paint`. */
interface Shown {
  plot: number;
  axis?: number;
  step: number;
  steps: number;
  label: string;
}

/** Gives a way to bring it up to date. Few plots have one, so it is made when first needed. */
export function addSlicer(...needs: Parameters<typeof makeSlicer>): () => void {
  let show: (() => void) | undefined;
  return () => (show ??= needs[0].plot.slicer(-1, -1) ? makeSlicer(...needs) : undefined)?.();
}

/** In a canvas with several, it is for the one that was last clicked. */
function makeSlicer(easel: Easel, canvas: HTMLCanvasElement, root: ParentNode, signal: AbortSignal, changed: () => void): () => void {
  const box = Object.assign(element('div', 'slicer', root), { hidden: true });
  const choice = Object.assign(element('select', '', box), { ariaLabel: 'Slice' });
  choice.append(...['No slice', 'Slice x', 'Slice y', 'Slice z'].map((text) => new Option(text)));
  const slider = Object.assign(element('input', '', box), { type: 'range', ariaLabel: 'Place of the slice' });
  const label = element('output', '', box);
  let [at, shown]: [[number, number], Shown?] = [[-1, -1]];

  function show(): void {
    shown = easel.plot.slicer(...at) as Shown | undefined;
    box.hidden = !shown;
    if (!shown) return;
    slider.hidden = label.hidden = !box.classList.toggle('used', shown.axis !== undefined);
    choice.selectedIndex = (shown.axis ?? -1) + 1;
    Object.assign(slider, { max: shown.steps - 1, value: shown.step, ariaValueText: shown.label });
    label.textContent = shown.label;
  }

  function move(step?: number): void {
    if (shown && easel.plot.slice(shown.plot, choice.selectedIndex ? choice.selectedIndex - 1 : undefined, step)) changed();
  }

  choice.addEventListener('change', () => move(), { signal });
  slider.addEventListener('input', () => move(slider.valueAsNumber), { signal });
  canvas.addEventListener('pointerdown', ({ offsetX, offsetY }) => {
    at = [offsetX, offsetY];
    show();
  }, { signal });
  return show;
}
