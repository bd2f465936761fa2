// The console's upper edge, which the pointer and the arrow keys move.
import { make } from '../tools/controls.js';
import { recall, remember } from './stored.js';

/** In hundredths of the window's height. */
const [LEAST, USUAL, MOST, KEY_STEP] = [15, 36, 80, 3];

export function edgeOf(panel: HTMLElement): HTMLElement {
  const edge = make('div', { className: 'divider', role: 'separator', tabIndex: 0, ariaOrientation: 'horizontal', ariaLabel: 'Height of the console' });
  let height = USUAL;
  function resize(wanted: number): void {
    height = Math.min(Math.max(wanted, LEAST), MOST);
    panel.style.setProperty('--height', `${height}vh`);
    edge.ariaValueNow = height.toFixed();
    remember('console height', height);
  }
  resize(Number(recall('console height')) || USUAL);
  edge.onpointerdown = ({ pointerId }) => edge.setPointerCapture(pointerId);
  edge.onpointermove = ({ pointerId, clientY }) => edge.hasPointerCapture(pointerId) && resize(100 * (1 - clientY / innerHeight));
  edge.onkeydown = ({ key }) => resize(height + KEY_STEP * (Number(key === 'ArrowUp') - Number(key === 'ArrowDown')));
  return edge;
}

