// The edit panel: the form of whatever is selected on the plot.
import type { Editor } from '../../generated/plotter.js';
import type { Handle } from '../page/objects.js';
import type { PlotView, Retouching } from '../page/view.js';
import type { LongCall } from '../rootscope.js';
import type { Services } from './bench.js';
import { button, choice, line, make, named } from './controls.js';
import { type Changes, type Field, type Row, rowFor } from './edit-fields.js';
import { type Handling, Surface, plotOf } from './edit-surface.js';
import { CANVAS, add, drop, isAdded, isOfData, padOf, set, valuesOf } from './edits.js';
import type { State, Value } from './state.js';

interface Selection {
  fields: Field[];
  outline?: number[];
  handles: number[][];
  retied: number[];
}

const KINDS = { text: 'Text', note: 'Text box', legend: 'Legend', line: 'Line', arrow: 'Arrow', box: 'Box', ellipse: 'Ellipse', marker: 'Marker' };
/** What is wanted most comes first. */
const GROUPS = ['', 'Contents', 'Whole canvas', 'Entries', 'Text', 'Drawing', 'Range', 'Title', 'Line', 'Head', 'Colours', 'Fill', 'Marker', 'Points', 'Binning', 'Statistics', 'Fit', 'Scales', 'Labels', 'Ticks', 'Slices', 'Border', 'Place', 'Divide'];
const MOST_LISTED = 500;
/** Typing that pauses this long is a step to undo. */
const PAUSE_MS = 700;

export class EditPanel implements Retouching, Changes, Handling {
  readonly element = make('section', { ariaLabel: 'Edit' });
  movesPoints = false;
  private readonly parts = choice('Part', {}, (address) => this.select(address));
  private readonly form = make('div', { className: 'cards' });
  private readonly resetPart = button('Reset', () => this.dropEdits((address) => address === this.selected));
  private readonly resetAll = button('Reset all', () => this.dropEdits(() => true));
  private readonly steps = ['Undo', 'Redo'].map((name, at) => button(name, () => this.step(at)));
  private editor?: Editor;
  private view?: PlotView;
  private source?: Handle;
  private surface?: Surface;
  private selected = CANVAS;
  private selection?: Selection;
  private rows: Row[] = [];
  /** What the list of parts and the form were last made for. */
  private made = ['', ''];
  /** The field that gets the focus once it is there. */
  private wanted?: string;
  private provided: string[] = [];
  /** The edits when the last change was complete, and those to undo and to redo. */
  private settled = '';
  private history: [string[], string[]] = [[], []];
  private timer?: ReturnType<typeof setTimeout>;

  /** The bench can `tell` of the state, or `refresh` the plot from its object on. */
  constructor(private readonly services: Services, private readonly state: () => State, private readonly bench: { tell(): void; refresh(): void }) {
    const adders = Object.entries(KINDS).map(([kind, name]) => button(name, () => this.addThing(kind), { ariaLabel: `Add: ${name}` }));
    this.element.append(
      named('Add', make('div', { className: 'line wraps adders' }, ...adders)),
      named('Part', this.parts, this.resetPart),
      make('p', { className: 'faint' }, 'Click a part of the plot to edit it, or drag it.'),
      this.form,
      line(...(services.hasUndo ? [] : this.steps), this.resetAll),
    );
  }

  /** Makes ready to edit a plot, if it has edits or the panel is open. They show when it is next given its object. */
  async prepare(view: PlotView, source: Handle, call: LongCall): Promise<void> {
    const [isOpen, isNeeded] = [this.state().tab === 'Edit', this.state().tab === 'Edit' || this.state().edits];
    if (isNeeded) {
      const [{ Editor }] = await Promise.all([this.services.loadPlotter(), view.easel.move()]);
      this.editor ??= new Editor();
      await this.provide(source, call);
    }
    if (this.surface && (!isOpen || this.surface.view !== view)) this.surface = void this.surface.close();
    [this.view, this.source, view.retouching, this.settled] = [view, source, isNeeded ? this : undefined, JSON.stringify(this.state().edits ?? null)];
    if (isOpen) this.surface ??= new Surface(view, this.editor!, this);
  }

  /** The object that a fit is of. */
  async reshaped(object: Handle, call: LongCall): Promise<Handle> {
    if (!valuesOf(this.state(), isOfData).length) return object;
    const drawable = await object.operand(call);
    this.editor!.setEdits(this.state().edits ?? {});
    const shaped = this.editor!.reshaped(drawable);
    return shaped ? this.services.derive(object, shaped) : object;
  }

  /** Reads the objects that new pads name. */
  private async provide(source: Handle, call: LongCall): Promise<void> {
    const names = [...new Set(valuesOf(this.state(), (key) => key === 'object').map(String))].filter(Boolean);
    const objects = await Promise.all(names.map((name) => source.neighbourDrawable(name, call)));
    call.signal?.throwIfAborted();
    for (const name of this.provided) this.editor!.provide(name);
    (this.provided = names).forEach((name, at) => this.editor!.provide(name, objects[at]));
  }

  apply(): string[] {
    this.editor!.setEdits(this.state().edits ?? {});
    return this.editor!.apply(plotOf(this.view!), this.selected, true);
  }

  painted(): void {
    if (!this.surface) return;
    const parts: { address: string; label: string }[] = this.editor!.parts();
    // An undo may have taken the selected part away.
    if (parts.length && !parts.some(({ address }) => address === this.selected)) return this.select(this.selected.replace(/\/[^/]*$/, ''));
    const { fields = [], outline, handles } = (this.selection = this.editor!.selection(plotOf(this.view!))) ?? ({} as Partial<Selection>);
    this.surface.show(outline, handles);
    const listed = parts.filter(({ address }, at) => at < MOST_LISTED || address === this.selected);
    const made = [JSON.stringify(listed), JSON.stringify([this.selected, fields.map(({ address, key, control }: Field) => [address, key, control])])];
    const indent = (address: string): string => '\u2003'.repeat(address.split('/').length - 1);
    if (made[0] !== this.made[0]) this.parts.replaceChildren(...listed.map(({ address, label }) => make('option', { value: address }, indent(address) + label)));
    if (made[1] !== this.made[1]) this.makeForm(fields);
    [this.made, this.parts.value] = [made, this.selected];
    this.rows.forEach((row, at) => row.show(fields[at]!));
    Object.assign(this.resetPart, { textContent: isAdded(this.selected) ? 'Remove' : 'Reset', disabled: !this.state().edits?.[this.selected] });
    this.resetAll.disabled = !this.state().edits;
    this.steps.forEach((own, at) => (own.disabled = !this.history[at]!.length));
    const box = this.rows[fields.findIndex(({ key }: Field) => key === this.wanted)]?.element.querySelector<HTMLInputElement>('input, textarea');
    this.wanted = undefined;
    box?.focus();
    box?.select();
  }

  private makeForm(fields: Field[]): void {
    const focused = this.form.querySelector(':focus')?.ariaLabel;
    this.rows = fields.map((field) => rowFor(field, this));
    const order = this.selected.endsWith('/statistics') ? ['Statistics', 'Fit', ...GROUPS] : GROUPS;
    const groups = [...new Set(fields.map(({ group }) => group))].sort((a, b) => order.indexOf(a) - order.indexOf(b));
    this.form.replaceChildren(...groups.map((group) => {
      const own = this.rows.filter((_, at) => fields[at]!.group === group).map(({ element }) => element);
      const [flags, others] = [true, false].map((isFlag) => own.filter((element) => element instanceof HTMLLabelElement === isFlag));
      const all = [...others!, ...(flags!.length ? [make('div', { className: 'line wraps' }, ...flags!)] : [])];
      return group ? make('fieldset', {}, make('legend', {}, group), ...all) : make('div', {}, ...all);
    }));
    if (focused) [...this.form.querySelectorAll<HTMLElement>('input, select, textarea')].find(({ ariaLabel }) => ariaLabel === focused)?.focus();
  }

  select(address: string): void {
    if (address === this.selected) return;
    // What is being typed belongs to the part that was selected.
    this.form.querySelector<HTMLElement>(':focus')?.blur();
    this.selected = address;
    this.editor!.apply(plotOf(this.view!), address, false);
    this.element.scrollTop = 0;
    this.painted();
  }

  private addThing(kind: string): void {
    [this.selected, this.wanted, this.element.scrollTop] = [add(this.state(), padOf(this.selected), kind), 'text', 0];
    this.changed('add');
  }

  set({ address, key, control }: Field, value: Value, isLive = false): void {
    if (control.kind === 'tie' && this.selection?.retied.length) set(this.state(), address, 'at', this.selection.retied);
    set(this.state(), address, key, value);
    if (control.kind === 'choice' && (value === '' || (key === 'binWidth' && !value))) drop(this.state(), (own, ownKey) => own === address && ownKey === key);
    this.changed(key, isLive);
  }

  reset({ address, key }: Field): void {
    // A place means nothing without its coordinates.
    this.dropEdits((own, ownKey) => own === address && (ownKey === key || (key === 'at' && ownKey === 'onAxes')));
  }

  isEdited({ address, key }: Field): boolean {
    return this.state().edits?.[address]?.[key] !== undefined;
  }

  point(index: number): ArrayLike<number> | undefined {
    return Number.isInteger(index) && index >= 0 ? this.editor!.point(index) : undefined;
  }

  async names(): Promise<string[]> {
    return ((await this.source?.neighbours().catch(() => [])) ?? []).slice(0, 1000).map(({ name }) => name);
  }

  move(address: string, key: string, value: Value): void {
    set(this.state(), address, key, value);
    this.view!.retouch(false);
  }

  release(isKept: boolean): void {
    if (!isKept) this.state().edits = JSON.parse(this.settled) ?? undefined;
    this.changed(this.selection?.fields.some(({ control }) => control.kind === 'points') ? 'point.' : 'at');
  }

  remove(): void {
    const shows = this.selection?.fields.find(({ address, key }) => address === this.selected && key === 'show');
    if (isAdded(this.selected)) this.dropEdits((address) => address === this.selected);
    else if (shows) this.set(shows, false);
  }

  private dropEdits(isMeant: (address: string, key: string) => boolean): void {
    if (drop(this.state(), isMeant)) this.changed();
  }

  private step(from: number): void {
    const edits = this.history[from]!.pop();
    if (edits === undefined) return;
    this.history[1 - from]!.push(this.settled);
    this.state().edits = JSON.parse((this.settled = edits)) ?? undefined;
    this.bench.refresh();
  }

  /** Without a key, anything may have changed. */
  private changed(key?: string, isLive = false): void {
    clearTimeout(this.timer);
    const needsMore = key === undefined || key === 'object' || (isOfData(key) && this.state().fit);
    if (!needsMore) this.view!.retouch(key === 'range');
    if (isLive) return void (this.timer = setTimeout(() => this.changed(key), PAUSE_MS));
    const now = JSON.stringify(this.state().edits ?? null);
    if (now !== this.settled && !this.services.hasUndo) this.history = [[...this.history[0], this.settled], []];
    this.settled = now;
    if (needsMore) this.bench.refresh();
    else this.bench.tell();
  }
}
