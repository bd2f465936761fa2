// The panel of operations, and the projections that follow the pointer.
import type { Handle } from '../page/objects.js';
import { messageOf } from '../protocol.js';
import type * as api from '../rootscope.js';
import type { Services } from './bench.js';
import { button, choice, line, make, menu, named, textBox, tick } from './controls.js';
import { short } from './report.js';
import { MOST_STEPS, type State, type Step } from './state.js';
import { OPERATIONS, usualText } from './steps.js';

export class ComputePanel {
  readonly element = make('section', { ariaLabel: 'Operations' });
  private readonly cards = make('ol', { className: 'cards' });
  private readonly names = make('datalist', { id: 'names' });
  private readonly follow: [HTMLLabelElement, HTMLInputElement];
  private readonly slices = [0, 1].map(() => ({ caption: make('p', { className: 'faint' }), box: make('div', { className: 'small' }) }));
  private readonly showSlices: ((object?: Handle) => Promise<void>)[];
  /** The steps that the cards are of. */
  private listed?: Step[];
  private outputs: HTMLOutputElement[] = [];
  private source?: Handle;
  private map?: Handle;
  /** Where the pointer has gone while the last projections were being made. */
  private waiting?: number[];
  private isProjecting = false;

  constructor(services: Services, private readonly state: () => State, private readonly changed: (moves: boolean) => void) {
    const labels = Object.fromEntries(Object.entries(OPERATIONS).map(([name, { label }]) => [name, label]));
    const add = menu('Add an operation', 'Add an operation…', labels, (name) => {
      const fields = Object.fromEntries(Object.entries(OPERATIONS[name]!.fields).map(([key, field]) => [key, usualText(field)]));
      this.setSteps([...state().steps, { name, fields }].slice(0, MOST_STEPS));
      this.cards.lastElementChild?.querySelector('input')?.focus();
    });
    this.follow = tick('Projections follow the pointer', (checked) => {
      state().follow = checked || undefined;
      changed(false);
    });
    this.showSlices = this.slices.map(({ box }) => services.showIn(box));
    const hint = make('p', { className: 'faint' }, 'Operations apply in turn, to a copy.');
    this.element.append(this.cards, line(add), hint, this.names, this.follow[0], ...this.slices.flatMap(({ caption, box }) => [caption, box]));
  }

  /** For the plot, which would otherwise pass for the stored object. */
  get summary(): string {
    const labels = this.state().steps.map(({ name }) => (Object.hasOwn(OPERATIONS, name) ? OPERATIONS[name]!.label : name));
    return labels.length ? `After: ${labels.join(', ')}.` : '';
  }

  private setSteps(steps: Step[]): void {
    this.state().steps = steps;
    this.list();
    this.changed(true);
  }

  private card(step: Step): HTMLElement {
    const { label = step.name, fields = {} } = Object.hasOwn(OPERATIONS, step.name) ? OPERATIONS[step.name]! : {};
    const rows = Object.entries(fields).map(([key, field]) => {
      const [[name, usual, placeholder = ''], value] = [field, step.fields[key] ?? usualText(field)];
      const set = (text: string): void => {
        step.fields[key] = text;
        this.changed(true);
      };
      if (typeof usual === 'boolean') return tick(name, (checked) => set(checked ? 'yes' : ''), { checked: !!value })[0];
      const box = typeof usual === 'object' ? Object.assign(choice(name, usual, set), { value }) : textBox(name, set, { value, placeholder });
      if (key === 'other') box.setAttribute('list', 'names');
      if (key === 'other') box.addEventListener('focus', () => void this.offerNames());
      return named(name, box);
    });
    const remove = button('×', () => this.setSteps(this.state().steps.filter((other) => other !== step)), { className: 'dismiss', ariaLabel: `Remove ${label}` });
    this.outputs.push(make('output', { hidden: true }));
    return make('li', { className: 'card', ariaLabel: label }, line(make('b', { className: 'wide' }, label), remove), ...rows, this.outputs.at(-1)!);
  }

  private async offerNames(): Promise<void> {
    const near = (await this.source?.neighbours().catch(() => [])) ?? [];
    const histograms = near.filter(({ className }) => /^(TH[123][CSILFD]|TProfile)/.test(className)).slice(0, 1000);
    this.names.replaceChildren(...histograms.map(({ name, title }) => make('option', { value: name }, title)));
  }

  private list(): void {
    const { steps } = this.state();
    if (this.listed === steps) return;
    [this.listed, this.outputs] = [steps, []];
    this.cards.replaceChildren(...steps.map((step) => this.card(step)));
  }

  /** Applies the steps. One that fails or is not filled in ends them, and `isWhole` is then false. */
  async run(object: Handle, source: Handle, call: api.LongCall): Promise<{ object: Handle; isWhole: boolean }> {
    this.source = source;
    this.list();
    const [outputs, { steps }] = [this.outputs, this.state()];
    const say = (at: number, textContent = '', className = ''): void => void Object.assign(outputs[at]!, { textContent, className, hidden: !textContent });
    for (const [at, { name, fields }] of steps.entries()) {
      try {
        if (!Object.hasOwn(OPERATIONS, name)) throw new Error('This version of Rootscope has no such operation.');
        const operation = OPERATIONS[name]!;
        const text = (key: string): string => fields[key] ?? usualText(operation.fields[key]!);
        const other = async (): Promise<api.Histogram> => {
          if (!text('other')) throw new Error('Name the other histogram.');
          return (await source.neighbour(text('other'), call)) as api.RootObject as api.Histogram;
        };
        const made = await operation.run(object as api.RootObject as api.Histogram, { call, text, other });
        object = (made.object as Handle | undefined) ?? object;
        say(at, made.reading);
      } catch (error) {
        call.signal?.throwIfAborted();
        outputs.forEach((_, later) => later > at && say(later, 'Not applied.', 'faint'));
        say(at, messageOf(error), 'failure');
        return { object, isWhole: false };
      }
    }
    return { object, isWhole: true };
  }

  /** Gives what should hear of the pointer, if projections of `object` are to follow it. */
  following(object?: Handle): ((at: number[]) => void) | undefined {
    const [isMap, isOn] = [/^(TH2[CSILFD]|TProfile2D)/.test(object?.className ?? ''), !!this.state().follow];
    [this.follow[0].hidden, this.follow[1].checked] = [!isMap, isOn];
    const map = isMap && isOn ? object : undefined;
    if (map !== this.map) {
      this.map = map;
      this.slices.forEach(({ caption }, axis) => (caption.textContent = map && !axis ? 'Move the pointer over the plot.' : ''));
      for (const show of this.showSlices) void show();
    }
    return map && ((at) => void this.project(at));
  }

  private async project(point: number[]): Promise<void> {
    this.waiting = point;
    if (this.isProjecting) return;
    this.isProjecting = true;
    for (let at: number[] | undefined; (at = this.waiting); ) {
      this.waiting = undefined;
      const [map, place] = [this.map, at];
      await Promise.all(this.slices.map(async ({ caption }, axis) => {
        const across = place[1 - axis]!;
        const slice = await map?.project(axis, { [1 - axis]: [across, across] });
        if (!slice || map !== this.map) return;
        caption.textContent = `Along ${'xy'[axis]}, in the bin at ${'yx'[axis]} = ${short(across, 4)}`;
        await this.showSlices[axis]!(slice as api.RootObject as Handle);
      })).catch(() => {});
    }
    this.isProjecting = false;
  }
}
