// The buttons and sliders that macros make.
import type { Control, Widget } from '../macro-protocol.js';
import { button, make } from '../tools/controls.js';

type Operate = (widget: number, range?: number[]) => void;

export class Widgets {
  readonly element = make('div', { className: 'widgets' });
  /** All but the sliders' ranges. While that stays the same so do the elements, and with them the focus and any drag. */
  private shape = '[]';
  private readonly sliders = new Map<number, HTMLInputElement[]>();

  constructor(private readonly operate: Operate) {}

  show(controls: Control[]): void {
    const shape = JSON.stringify(controls, (key, value) => (key === 'range' ? undefined : value));
    if (shape !== this.shape) {
      this.shape = shape;
      this.sliders.clear();
      const group = ({ title, widgets }: Control): HTMLElement =>
        make('div', { role: 'group', ariaLabel: title }, make('span', { className: 'detail' }, title), ...widgets.flatMap((widget) => this.parts(widget)));
      this.element.replaceChildren(...controls.map(group));
    }
    for (const widget of controls.flatMap(({ widgets }) => widgets)) {
      if (widget.kind === 'slider') this.sliders.get(widget.id)?.forEach((end, at) => end.matches(':active, :focus') || (end.valueAsNumber = widget.range[at]!));
    }
  }

  private parts(widget: Widget): (HTMLElement | string)[] {
    if (widget.kind === 'button') return [button(widget.label, () => this.operate(widget.id), { title: widget.hint })];
    const ends = ['from', 'to'].map((end) => make('input', { type: 'range', min: '0', max: '1', step: '0.005', ariaLabel: `${widget.label} ${end}` }));
    const [low, high] = ends as [HTMLInputElement, HTMLInputElement];
    for (const moved of ends) {
      moved.oninput = () => {
        if (low.valueAsNumber > high.valueAsNumber) low.value = high.value = moved.value;
        this.operate(widget.id, [low.valueAsNumber, high.valueAsNumber]);
      };
    }
    this.sliders.set(widget.id, ends);
    return [widget.label, ...ends];
  }
}

