// The controls of the panels. Each keeps itself in step with the settings.
import type { Vector } from '../../rootscope.js';
import { choice, make, named, parseNumber, tick } from '../../tools/controls.js';
import { short } from '../vectors.js';

export interface Panel {
  section: HTMLElement;
  update(): void;
}

export class Controls {
  private readonly updates: (() => void)[] = [];

  update(): void {
    this.updates.forEach((update) => update());
  }

  follow<T>(part: T, update: (part: T) => void): T {
    this.updates.push(() => update(part));
    return part;
  }

  slider(name: string, range: () => [min: number, max: number, step?: number], get: () => number, set: (value: number) => void, unit = ''): HTMLElement {
    const [input, output] = [make('input', { type: 'range', ariaLabel: name }), make('output')];
    input.addEventListener('input', () => set(input.valueAsNumber));
    return this.follow(named(name, input, output), () => {
      const [min, max, step = 'any'] = range();
      Object.assign(input, { min, max, step }, { value: get() });
      output.textContent = short(get(), 3) + unit;
    });
  }

  tick(name: string, get: () => boolean, set: (checked: boolean) => void): HTMLElement {
    const [label, box] = tick(name, set);
    return this.follow(label, () => (box.checked = get()));
  }

  choice(name: string, choices: Record<string, string>, get: () => string, set: (value: any) => void): HTMLElement {
    return named(name, this.follow(choice(name, choices, set), (list) => list.value === get() || (list.value = get())));
  }

  /** Shows its parts only while a condition holds. */
  when(holds: () => boolean, ...parts: HTMLElement[]): HTMLElement {
    return this.follow(make('div', { className: 'group' }, ...parts), (group) => (group.hidden = !holds()));
  }
}

export const heading = (text: string): HTMLElement => make('h3', {}, text);

export const wrapping = (...parts: HTMLElement[]): HTMLElement => make('div', { className: 'line wraps' }, ...parts);

export function facts(pairs: [name: string, value: string | false | undefined][]): HTMLElement {
  return make('dl', {}, ...pairs.flatMap(([name, value]) => (value ? [make('dt', {}, name), make('dd', {}, value)] : [])));
}

export function parseVector({ value, ariaLabel }: HTMLInputElement): Vector {
  const spaced = value.replace(/[()[\]]/g, '').trim().split(/[,;]?\s+|;/);
  const numbers = (spaced.length === 3 ? spaced : value.split(',')).map(parseNumber);
  if (numbers.length !== 3 || !numbers.every(Number.isFinite)) throw new Error(`${ariaLabel} needs three numbers, such as 0 0 1.`);
  return numbers as Vector;
}
