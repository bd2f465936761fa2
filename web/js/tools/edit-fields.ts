// The controls for the fields that `crates/edit` describes.
import { button, fill, line, make, named, numberBox, textBox, tick } from './controls.js';
import type { Value } from './state.js';

export interface Field {
  address: string;
  key: string;
  group: string;
  label: string;
  value: Value;
  control:
    | { kind: 'flag' | 'tie' | 'color' | 'latex' | 'lines' | 'object' | 'range' | 'place' }
    | { kind: 'number'; min: number; max: number; step: number }
    | { kind: 'choice'; choices: [Value, string][] }
    | { kind: 'words'; suggestions: string[] }
    | { kind: 'points'; count: number };
}

export interface Changes {
  /** A change that `isLive` is one of several, as while typing. */
  set(field: Field, value: Value, isLive?: boolean): void;
  reset(field: Field): void;
  isEdited(field: Field): boolean;
  /** Of the selected graph. */
  point(index: number): ArrayLike<number> | undefined;
  names(): Promise<string[]>;
  movesPoints: boolean;
}

export interface Row {
  element: HTMLElement;
  show(field: Field): void;
}

/** ROOT's first colours, and Petroff's, which readers with any common colour blindness can tell apart. */
const SWATCHES = '000000 ffffff ff0000 00ff00 0000ff ffff00 ff00ff 00ffff 3f90da ffa90e bd1f01 94a4a2 832db6 a96b59 e76300 b9ac70 717581 92dadd';

/** Without the digits that come from storing a number in 32 bits. */
const short = (value: number, digits = 7): string => String(Number(value.toPrecision(digits)));

let lists = 0;

function suggest(box: HTMLInputElement, values: string[]): HTMLDataListElement {
  box.setAttribute('list', `list${++lists}`);
  return make('datalist', { id: `list${lists}` }, ...values.map((value) => make('option', { value })));
}

function colorControls(label: string, set: (value: Value, isLive: boolean) => void): [HTMLElement[], (value: Value) => void] {
  const [color, opacity] = [make('input', { type: 'color', ariaLabel: label }), make('input', { type: 'range', min: '0', max: '255', ariaLabel: `${label} opacity`, title: 'Opacity' })];
  for (const type of ['input', 'change']) {
    const changed = (): void => set(color.value + (opacity.value === '255' ? '' : opacity.valueAsNumber.toString(16).padStart(2, '0')), type === 'input');
    for (const box of [color, opacity]) box.addEventListener(type, changed);
  }
  const show = (value: Value): void => void ([color.value, opacity.valueAsNumber] = [String(value).slice(0, 7), parseInt(String(value).slice(7), 16)]);
  return [[color, opacity, suggest(color, SWATCHES.split(' ').map((digits) => `#${digits}`))], show];
}

/** The numbers are one edit, which is made once all of them are there. */
function numbersControls(labels: string[], set: (value: Value) => void): [HTMLElement[], (value: ArrayLike<number>) => void] {
  let numbers: (number | undefined)[] = [];
  const boxes = labels.map((label, at) => numberBox(label, (number) => {
    numbers[at] = number;
    if (labels.every((_, own) => numbers[own] !== undefined)) set([...numbers] as number[]);
  }, { title: label }));
  return [boxes, (value) => {
    if (value.length) numbers = Array.from(value);
    boxes.forEach((box, at) => fill(box, numbers[at] === undefined ? '' : short(numbers[at], 10)));
  }];
}

function pointsRow(field: Field, count: number, changes: Changes): Row {
  const index = make('input', { type: 'number', min: '0', max: String(count - 1), value: '0', ariaLabel: 'Number of the point', oninput: () => show() });
  const own = (): Field => ({ ...field, key: `point.${index.valueAsNumber}` });
  const [boxes, showPoint] = numbersControls(['x of the point', 'y of the point'], (value) => index.checkValidity() && index.value && changes.set(own(), value));
  const show = (): void => showPoint(changes.point(index.valueAsNumber) ?? []);
  const [drags] = tick('Drag points on the plot', (checked) => (changes.movesPoints = checked), { checked: changes.movesPoints });
  return { element: make('div', { className: 'cards' }, drags, named('Point', index, ...boxes)), show };
}

export function rowFor(first: Field, changes: Changes): Row {
  let field = first;
  const { control, group, label } = field;
  const [name, set] = [group && group !== label ? `${group}: ${label}` : label, (value: Value, isLive?: boolean) => changes.set(field, value, isLive)];
  if (control.kind === 'points') return pointsRow(field, control.count, changes);
  if (control.kind === 'flag' || control.kind === 'tie') {
    const [element, box] = tick(label, set);
    return { element, show: (now) => void (box.checked = (field = now).value === true) };
  }

  let controls: HTMLElement[];
  let show: (value: any) => void;
  if (control.kind === 'color') [controls, show] = colorControls(name, set);
  else if (control.kind === 'range') [controls, show] = numbersControls(['Range from', 'Range to'], set);
  else if (control.kind === 'place') [controls, show] = numbersControls(['x', 'y', 'Second x', 'Second y'].slice(0, (field.value as number[]).length), set);
  else if (control.kind === 'choice') {
    const list = make('select', { ariaLabel: name, onchange: () => set(control.choices[list.selectedIndex]![0]) }, ...control.choices.map(([, text]) => make('option', {}, text)));
    [controls, show] = [[list], (value) => (list.selectedIndex = control.choices.findIndex(([own]) => own === value))];
  } else if (control.kind === 'number') {
    const box = make('input', { type: 'number', ariaLabel: name, min: String(control.min), max: String(control.max), step: String(control.step) });
    for (const type of ['input', 'change']) {
      box.addEventListener(type, () => {
        const isValid = box.valueAsNumber >= control.min && box.valueAsNumber <= control.max;
        Object.assign(box, { ariaInvalid: String(!isValid), title: isValid ? '' : `From ${control.min} to ${control.max}` });
        if (isValid) set(box.valueAsNumber, type === 'input');
      });
    }
    [controls, show] = [[box], (value) => void (box.valueAsNumber === value && box.matches(':focus') || fill(box, short(value, 5)))];
  } else if (control.kind === 'words' || control.kind === 'object') {
    const box = textBox(name, set);
    const list = suggest(box, control.kind === 'words' ? control.suggestions : []);
    if (control.kind === 'object') box.onfocus = async () => list.replaceChildren(...(await changes.names()).map((value) => make('option', { value })));
    [controls, show] = [[box, list], (value) => fill(box, value)];
  } else {
    // The plot is the preview.
    const box = control.kind === 'lines' ? make('textarea', { rows: 3 }) : make('input', { type: 'text' });
    Object.assign(box, { ariaLabel: name, spellcheck: false, maxLength: 1000, oninput: () => set(box.value, true), onchange: () => set(box.value) });
    [controls, show] = [[box], (value) => void (box.matches(':focus') && changes.isEdited(field) || (box.value = value))];
  }
  const reset = button('↺', () => changes.reset(field), { className: 'dismiss', ariaLabel: `Reset ${name}`, title: 'As stored' });
  return {
    element: line(make('span', { className: 'name', title: label }, label), ...controls, reset),
    show(now) {
      show((field = now).value);
      reset.disabled = !changes.isEdited(field);
    },
  };
}
