// The rows of the fit panel: each parameter's value, slider, limits and error.
import type * as api from '../rootscope.js';
import { fill, line, make, numberBox, tick } from './controls.js';
import { errorText, short } from './report.js';
import type { ParameterState } from './state.js';

/** Changes a parameter. `moves` is set if the user chose a value, and the curve is to follow that. */
export type Edit = (name: string, change: Partial<ParameterState>, moves: boolean) => void;

export class ParameterRow {
  readonly element: HTMLElement;
  private readonly value: HTMLInputElement;
  private readonly slider: HTMLInputElement;
  private readonly limits: HTMLInputElement[];
  private readonly fixed: HTMLInputElement;
  private readonly error = make('output');
  private shown = 0;

  constructor(readonly name: string, edit: Edit) {
    this.value = numberBox(`Value of ${name}`, (value) => edit(name, { value, ...(value === undefined && { fixed: undefined }) }, true), { className: 'value' });
    this.slider = make('input', { type: 'range', step: 'any', ariaLabel: `Slider of ${name}` });
    this.slider.addEventListener('input', () => edit(name, { value: Number(this.slider.valueAsNumber.toPrecision(6)) }, true));
    const limit = (end: 'min' | 'max', word: string) => numberBox(`${word} limit of ${name}`, (value) => edit(name, { [end]: value }, false), { className: 'limit', placeholder: end });
    this.limits = [limit('min', 'Lower'), limit('max', 'Upper')];
    const [label, fixed] = tick('fix', (checked) => edit(name, { fixed: checked || undefined, value: this.shown }, false), { ariaLabel: `Fix ${name}` });
    this.fixed = fixed;
    const rows = [line(make('b', { title: name }, name), this.value, this.error, label), line(this.limits[0]!, this.slider, this.limits[1]!)];
    this.element = make('li', { className: 'card', ariaLabel: name }, ...rows);
  }

  /** A slider keeps its span while the value is within that, so that it does not move under the user's hand. */
  show(own: Partial<ParameterState>, value: number, span?: api.Range, result?: [api.FitNumbers, number]): void {
    this.shown = value;
    fill(this.value, short(value));
    this.limits.forEach((box, side) => fill(box, String([own.min, own.max][side] ?? '')));
    const [low, high] = [Number(this.slider.min), Number(this.slider.max)];
    const isWithin = low < high && low <= value && value <= high;
    const [min, max] = isWithin ? [low, high] : (span ?? [value - Math.abs(value || 1), value + Math.abs(value || 1)]);
    Object.assign(this.slider, { min: String(own.min ?? min), max: String(own.max ?? max), value: String(value) });
    this.fixed.checked = !!own.fixed;
    this.error.textContent = result ? errorText(...result) : '';
  }
}
