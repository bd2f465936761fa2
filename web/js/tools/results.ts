// The lower part of the fit panel: the correlations, their scans and contours, and copying.
import type { Handle } from '../page/objects.js';
import { messageOf } from '../protocol.js';
import type * as api from '../rootscope.js';
import type { Services } from './bench.js';
import { button, line, make } from './controls.js';
import { asJson, asLatex, asText } from './report.js';

/** A larger matrix is left to the copies. */
const MOST_SHOWN = 40;

export class Results {
  readonly element = make('div', { className: 'cards' });
  private readonly small = make('div', { className: 'small' });
  private readonly status = make('p', { className: 'faint', role: 'status' });
  private readonly showSmall: (object?: Handle) => Promise<void>;
  private exploring?: AbortController;

  constructor(services: Services) {
    this.showSmall = services.showIn(this.small);
  }

  clear(): void {
    this.exploring?.abort();
    this.element.replaceChildren();
    this.status.textContent = '';
    void this.showSmall();
  }

  show(result: api.FitResult, model: string, option: string): void {
    this.clear();
    const formats = { Text: () => asText(result, model), LaTeX: () => asLatex(result), JSON: () => asJson(result, model, option) };
    const copies = Object.entries(formats).map(([name, write]) => button(name, () => void this.copy(write()), { ariaLabel: `Copy as ${name}` }));
    this.element.append(line(make('span', { className: 'faint' }, 'Copy as'), ...copies), this.matrix(result), this.status, this.small);
  }

  private async copy(text: string): Promise<void> {
    const refusal = navigator.clipboard ? await navigator.clipboard.writeText(text).then(() => '', messageOf) : 'that needs https';
    this.status.replaceChildren(refusal ? `The browser refused to copy: ${refusal}` : 'Copied.', ...(refusal ? [make('textarea', { value: text, rows: 6, cols: 40, readOnly: true })] : []));
  }

  private matrix(result: api.FitResult): HTMLElement {
    const { names, correlation } = result;
    const free = [...names.keys()].filter((at) => !result.fixed[at] && !Number.isNaN(result.errors[at]));
    if (!free.length || free.length > MOST_SHOWN) return make('p', { className: 'faint' }, free.length ? 'The correlations are in the copies.' : '');
    const heading = (at: number): HTMLElement => make('th', { title: names[at]! }, names[at]!);
    const cell = (a: number, b: number): HTMLElement => {
      const entry = correlation[a]![b]!;
      const made = button(entry.toFixed(2), () => void this.explore(result, b, a), { title: a === b ? `Scan ${names[a]}` : `Contour of ${names[a]} and ${names[b]}` });
      made.style.background = `rgb(${entry < 0 ? '26 95 180' : '230 97 0'} / ${0.45 * Math.abs(entry)})`;
      return make('td', {}, made);
    };
    const rows = free.map((a) => make('tr', {}, heading(a), ...free.map((b) => cell(a, b))));
    const caption = make('caption', {}, 'Correlations. Click one for its contour or scan.');
    return make('div', { className: 'matrix' }, make('table', {}, caption, make('tr', {}, make('td'), ...free.map(heading)), ...rows));
  }

  private async explore(result: api.FitResult, x: number, y: number): Promise<void> {
    this.exploring?.abort();
    const { signal } = (this.exploring = new AbortController());
    this.status.replaceChildren('Working… ', button('Cancel', () => {
      this.exploring?.abort();
      this.status.textContent = '';
    }));
    try {
      const graph = await (x === y ? result.scan(x, { signal }) : result.contour(x, y, { signal }));
      this.status.textContent = x === y ? 'With the other parameters fitted at each point:' : 'Where χ² has risen by 1:';
      await this.showSmall(graph as api.RootObject as Handle);
      this.small.scrollIntoView({ block: 'nearest' });
    } catch (error) {
      if (!signal.aborted) this.status.textContent = messageOf(error);
    }
  }
}
