// The fit panel: the model, the range, the method and the parameters.
import type { Marking } from '../page/marking.js';
import type { Handle } from '../page/objects.js';
import { messageOf } from '../protocol.js';
import type * as api from '../rootscope.js';
import type { Services } from './bench.js';
import { button, choice, fill, line, make, menu, named, numberBox, optionsOf, textBox, tick } from './controls.js';
import { type Edit, ParameterRow } from './parameters.js';
import { quality, short } from './report.js';
import { Results } from './results.js';
import type { FitState, State } from './state.js';

const SHAPES: Record<string, string> = {
  gaus: 'Gaussian', gausn: 'Gaussian, by area', breitwigner: 'Breit-Wigner', crystalball: 'Crystal Ball', landau: 'Landau', expo: 'Exponential',
  pol0: 'Constant', pol1: 'Line', pol2: 'Parabola', pol3: 'Cubic', cheb4: 'Chebyshev, degree 4', xygaus: 'Gaussian in x and y', bigaus: 'Tilted Gaussian in x and y',
};
const MODELS = [...Object.keys(SHAPES), 'gaus(0)+expo(3)', 'gaus(0)+pol1(3)', 'NSUM(gaus,expo)', 'CONV(breitwigner,gausn)', 'CONV(landau,gaus)', '1++x++sin(x)'];
const OF_POINTS = { '': 'Chi-square', W: 'Least squares, without errors', ROB: 'Robust (linear models)' };
const OF_COUNTS = { '': OF_POINTS[''], L: 'Likelihood', WL: 'Likelihood of weighted counts', P: "Pearson's chi-square", W: OF_POINTS.W };
const FLAGS = {
  minos: ['Minos errors', 'E'], integral: ['Bin integrals', 'I'], width: ['Per bin width', 'WIDTH'], improve: ['Search more', 'M'],
  components: ['Components'], pulls: ['Pulls'], band: ['95% band'],
} as const;
type Flag = keyof typeof FLAGS;

/** What is fitted: an object, and a way to the rows behind it if it is a query's. */
export interface Target {
  object: Handle;
  rows?: (call: api.LongCall) => Promise<Handle>;
}

export class FitPanel {
  readonly element = make('section', { ariaLabel: 'Fit' });
  private readonly model = textBox('Model', (model) => this.setModel(model));
  private readonly method = choice('Method', {}, (method) => this.edit({ method }));
  private readonly ends = [0, 1].map((axis) => [0, 1].map((side) => numberBox(`${'xy'[axis]} ${['from', 'to'][side]}`, (end) => this.setEnd(axis, side, end))));
  private readonly drags = button('Drag', () => this.toggleDrags(), { ariaPressed: 'true', title: 'A drag on the plot sets the range, and a click clears it' });
  private readonly rangeRows = [named('Range', ...this.ends[0]!, this.drags), named('of y', ...this.ends[1]!)];
  private readonly flags = new Map((Object.keys(FLAGS) as Flag[]).map((flag) => [flag, tick(FLAGS[flag][0], (checked) => this.edit({ [flag]: checked || undefined }))]));
  private readonly verdict = make('p', { role: 'status' });
  private readonly notices = make('p', { className: 'notice' });
  private readonly failure = make('p', { className: 'failure', role: 'alert' });
  private readonly cards = make('ol', { className: 'cards' });
  /** Of the fit that is on show. */
  result?: api.FitResult;
  private readonly results: Results;
  private rows: ParameterRow[] = [];
  /** The values and the range of the curve on show. */
  private last?: Pick<api.FitNumbers, 'names' | 'values' | 'range'>;
  private kept?: { object: Handle; rows: Handle };

  constructor(private readonly services: Services, private readonly state: () => State, private readonly changed: () => void) {
    this.results = new Results(services);
    this.model.setAttribute('list', 'models');
    const ticks = (...flags: Flag[]): HTMLElement => make('div', { className: 'line wraps' }, ...flags.map((flag) => this.flags.get(flag)![0]));
    const guess = (): void => this.edit({ done: undefined, parameters: this.fit.parameters.map((own) => ({ ...own, value: own.fixed ? own.value : undefined })) });
    const remove = (): void => {
      Object.assign(state(), { fit: undefined, tab: undefined });
      changed();
    };
    this.element.append(
      named('Model', this.model, menu('Add a component', 'Add…', SHAPES, (shape) => this.addComponent(shape), 'narrow')),
      make('datalist', { id: 'models' }, ...MODELS.map((value) => make('option', { value }, SHAPES[value] ?? ''))),
      ...this.rangeRows,
      named('Method', this.method),
      ticks('minos', 'improve', 'integral', 'width', 'components', 'pulls', 'band'),
      line(button('Fit', () => this.edit({ done: true }), { className: 'primary', ariaLabel: 'Run the fit' }), button('Guess again', guess, { title: 'Choose the starting values from the data' }), button('Remove', remove)),
      this.verdict, this.failure, this.notices, this.cards, this.results.element,
    );
  }

  private get fit(): FitState {
    return this.state().fit!;
  }

  static usual({ kind, className }: Handle): FitState {
    const isMeans = kind !== 'histogram' || className.startsWith('TProfile');
    const [flat, solid] = isMeans ? ['pol1', '1++x++y'] : ['gaus', 'xygaus'];
    const model = /^TH3|3D/.test(className) ? 'xyzgaus' : /^TH2|2D/.test(className) ? solid : flat;
    return { model, method: '', range: [undefined, undefined], parameters: [], components: true, pulls: true };
  }

  private edit(change: Partial<FitState>): void {
    if (this.state().fit) Object.assign(this.fit, change);
    this.changed();
  }

  /** What the user fixed or bounded stays, where its parameter does. */
  private setModel(model: string, rename = (name: string) => name): void {
    const chosen = this.fit.parameters.filter(({ fixed, min, max }) => fixed || (min ?? max) !== undefined);
    const parameters = chosen.map((own) => ({ ...own, name: rename(own.name), value: own.fixed ? own.value : undefined }));
    this.edit({ model, parameters, done: undefined });
  }

  private addComponent(shape: string): void {
    const [{ model }, names] = [this.fit, this.last?.names ?? []];
    if (/^NSUM\(.*\)$/.test(model)) return this.setModel(`${model.slice(0, -1)},${shape})`);
    if (/^CONV\(/.test(model)) return void (this.failure.textContent = 'A convolution can only be the whole model.');
    if (!model) return this.setModel(shape);
    // A shape on its own names its parameters, and in a sum they are numbered.
    const isAlone = /^\w+(\(0\))?$/.test(model) && names.length > 0;
    const numbered = isAlone ? names.length : names.filter((name) => /^p\d+$/.test(name)).length;
    const first = model.includes('++') ? model.split('++').map((term, at) => `[${at}]*(${term})`).join('+') : isAlone ? model.replace(/(\(0\))?$/, '(0)') : model;
    this.setModel(`${first}+${shape}(${numbered})`, (name) => (isAlone ? `p${names.indexOf(name)}` : name));
  }

  private setEnd(axis: number, side: number, end?: number): void {
    const ends: api.Range = [...(this.fit.range[axis] ?? this.last?.range[axis] ?? [end ?? 0, end ?? 0])];
    this.fit.range[axis] = end === undefined ? undefined : (ends.with(side, end) as api.Range);
    this.changed();
  }

  private toggleDrags(): void {
    this.drags.ariaPressed = String(this.drags.ariaPressed !== 'true');
    this.changed();
  }

  get marking(): Marking | undefined {
    const isFlat = this.rangeRows[1]!.hidden;
    const tidy = (ends?: api.Range): api.Range | undefined => {
      const digits = ends && Math.ceil(Math.log10(Math.max(...ends.map(Math.abs)) / (ends[1] - ends[0]))) + 3;
      return ends?.map((end) => Number(end.toPrecision(Math.min(Math.max(digits!, 3), 15)))) as api.Range | undefined;
    };
    const onBrush: Marking['onBrush'] = (_, [x, y]) => this.edit({ range: [tidy(x), isFlat ? undefined : tidy(y)] });
    return this.state().fit && this.drags.ariaPressed === 'true' ? { tool: 'brush', brushed: this.fit.range, onBrush, onLasso() {} } : undefined;
  }

  private readonly editParameter: Edit = (name, change, moves) => {
    // The other parameters stay where they are on show, and are not guessed anew.
    const all = (this.last?.names ?? []).map((each, at) => ({ ...this.fit.parameters.find((own) => own.name === each), name: each, value: this.last!.values[at] }));
    this.edit({ parameters: all.map((own) => (own.name === name ? { ...own, ...change } : own)), ...(moves && { done: undefined }) });
  };

  private showForm({ object, rows }: Target): void {
    const [fit, isCounts] = [this.fit, object.kind === 'histogram' && !object.className.startsWith('TProfile')];
    const methods: Record<string, string> = { ...(isCounts ? OF_COUNTS : OF_POINTS), ...(isCounts && rows && { unbinned: 'Likelihood, unbinned' }) };
    const offered = { ...methods, [fit.method]: methods[fit.method] ?? fit.method };
    if (Array.from(this.method.options, ({ value }) => value).join() !== Object.keys(offered).join()) this.method.replaceChildren(...optionsOf(offered));
    this.method.value = fit.method;
    fill(this.model, fit.model);
    for (const [flag, [, box]] of this.flags) box.checked = !!fit[flag];
    for (const flag of ['integral', 'width'] as const) this.flags.get(flag)![0].hidden = !fit[flag] && (!isCounts || fit.method === 'unbinned');
    this.ends.forEach((boxes, axis) => boxes.forEach((box, side) => fill(box, String(fit.range[axis]?.[side] ?? ''))));
  }

  private showNumbers(numbers: api.FitNumbers, spans?: api.Range[]): void {
    const { names, values, range, notices } = (this.last = numbers);
    if (JSON.stringify(names) !== JSON.stringify(this.rows.map(({ name }) => name)) || this.cards.dataset.model !== this.fit.model) {
      this.rows = names.map((name) => new ParameterRow(name, this.editParameter));
      this.cards.replaceChildren(...this.rows.map(({ element }) => element));
      this.cards.dataset.model = this.fit.model;
    }
    this.rows.forEach((row, at) => row.show(this.fit.parameters.find(({ name }) => name === row.name) ?? {}, values[at]!, spans?.[at], spans ? undefined : [numbers, at]));
    range.slice(0, 2).forEach((ends, axis) => ends.forEach((end, side) => (this.ends[axis]![side]!.placeholder = short(end))));
    this.rangeRows[1]!.hidden = range.length < 2;
    for (const flag of ['components', 'pulls', 'band'] as const) this.flags.get(flag)![0].hidden = range.length > 1;
    this.notices.textContent = notices.join('\n');
  }

  /** Takes away all that was about an earlier result. */
  say(failure: string): void {
    this.result = undefined;
    this.results.clear();
    [this.verdict.textContent, this.notices.textContent, this.failure.textContent] = ['', '', failure];
    for (const output of this.cards.querySelectorAll('output')) output.textContent = '';
  }

  /** Gives the picture of the fit, or of its start; nothing if there is none. */
  async run(target: Target, call: api.LongCall): Promise<Handle | undefined> {
    this.showForm(target);
    try {
      return await this.work(target, this.fit, call);
    } catch (error) {
      call.signal?.throwIfAborted();
      const { place } = error as { place?: api.Place };
      this.say(messageOf(error));
      this.model.ariaInvalid = String(place?.text === this.fit.model);
      if (place?.text === this.fit.model) this.model.setSelectionRange(place.start, place.end);
      return undefined;
    }
  }

  private async work({ object, rows }: Target, fit: FitState, call: api.LongCall): Promise<Handle> {
    const isUnbinned = fit.method === 'unbinned';
    if (isUnbinned && !rows) throw new Error('An unbinned fit is of the rows of a query, before any operation or change of its bins.');
    if (isUnbinned && this.kept?.object !== object) this.kept = { object, rows: await rows!(call) };
    const data = isUnbinned ? this.kept!.rows : object;
    const option = [isUnbinned ? '' : fit.method, ...[...this.flags.keys()].map((flag) => fit[flag] && FLAGS[flag][1])].filter(Boolean).join(' ');
    const [range, extras] = [fit.range[1] ? fit.range : fit.range[0], { components: fit.components, pulls: fit.pulls, band: fit.band ? 0.95 : undefined }];
    const fitting = async () => {
      const each = <T>(of: (own: FitState['parameters'][0]) => T) => Object.fromEntries(fit.parameters.map((own) => [own.name, of(own)]));
      const [start, limits] = [each(({ value }) => value), each(({ min, max }): [number | null, number | null] => [min ?? null, max ?? null])];
      return this.services.fitting(data, fit.model, { option, range, start, limits, fixed: fit.parameters.filter(({ fixed }) => fixed).map(({ name }) => name), ...call });
    };
    if (fit.parameters.length && this.cards.dataset.model !== fit.model) {
      const names = await this.services.names(fit.model, call);
      fit.parameters = fit.parameters.filter(({ name }) => names.includes(name));
    }
    const prepared = await fitting();
    if (!fit.done || this.cards.dataset.model !== fit.model) {
      const { outcome, spans, picture } = await prepared.preview(extras, call);
      this.say('');
      this.showNumbers(outcome, spans);
      if (!fit.done) return picture;
    }
    const result = await prepared.solve(call);
    const picture = await result.plot({ ...extras, ...call });
    this.say('');
    // A link starts from the result, and so gives it again whatever later versions would guess.
    if (result.converged) fit.parameters = result.names.map((name, at) => ({ ...fit.parameters.find((own) => own.name === name), name, value: result.values[at] }));
    this.showNumbers(result);
    this.verdict.replaceChildren(make('span', { className: result.converged ? 'verdict good' : 'verdict failure' }, result.converged ? 'Converged' : 'Not converged'), ` ${quality(result)}`);
    this.results.show(result, fit.model, option);
    this.services.onFit((this.result = result));
    return picture as api.RootObject as Handle;
  }
}
