// tools.js: the panels beside a plot. It is loaded on demand, and is given all that it shares with the page.
import type { loadPlotter } from '../page/assets.js';
import { shadow } from '../page/dom.js';
import type { Fitting } from '../page/fit.js';
import type { Marking } from '../page/marking.js';
import type { Handle } from '../page/objects.js';
import type { Subject } from '../page/subject.js';
import type { PlotView } from '../page/view.js';
import { messageOf } from '../protocol.js';
import type { FitResult, LongCall } from '../rootscope.js';
import { ComputePanel } from './compute-panel.js';
import { STYLE, button, make } from './controls.js';
import { EditPanel } from './edit-panel.js';
import { yieldToOption } from './edits.js';
import { FitPanel } from './fit-panel.js';
import { type State, TABS, type Tab, restore, store } from './state.js';

export type { Tab };

export interface Services {
  fitting: typeof Fitting.of;
  /** Of a model's parameters. */
  names(model: string, call: LongCall): Promise<string[]>;
  /** Gives a way to fill an element with a plot, or to empty it. */
  showIn(parent: Element): (object?: Handle) => Promise<void>;
  /** An object like another, with other contents. */
  derive(like: Handle, drawable: Uint8Array): Handle;
  loadPlotter: typeof loadPlotter;
  tabsFor(object: Handle): Tab[];
  /** The page can undo changes by itself. */
  hasUndo: boolean;
  onFit(result: FitResult): void;
  onChange(stored: string): void;
}

/** A plot on show: the object that was asked for, and what was drawn of it. */
interface Shown {
  view: PlotView;
  object: Handle;
  drawn: Handle;
  rows: Subject['rows'];
}

const NO_MARKING: Marking = { tool: 'zoom', brushed: [undefined, undefined], onBrush() {}, onLasso() {} };

/** Work that is over sooner shows no Cancel. */
const PATIENCE_MS = 250;

/** Histograms of as many axes take the same draw options. */
const familyOf = ({ kind, className }: Handle): string => kind + (/^TH3|3D/.test(className) ? 3 : /^TH2|2D/.test(className) ? 2 : 1);

export class Bench {
  /** The state as it was last given or told. */
  stored = '';
  private state: State = { steps: [] };
  private shown?: Shown;
  private readonly host = document.createElement('rootscope-tools');
  private readonly tabs = TABS.map((tab) => button(tab, () => this.open(tab), { ariaLabel: `${tab} panel` }));
  private readonly cancel = button('Cancel', () => this.giveUp(), { hidden: true });
  private readonly failure = make('p', { className: 'failure', role: 'alert' });
  private readonly fitPanel: FitPanel;
  private readonly computePanel: ComputePanel;
  private readonly editPanel: EditPanel;
  /** Of the option, when it was last seen. */
  private words: string[] = [];
  private work?: AbortController;
  /** Gets the object after the operations. It is replaced when they or the plot change, so that a late result is not kept. */
  private computed: { result?: { object: Handle; isWhole: boolean } } = {};
  private made?: { view: PlotView; object: Handle; fit?: FitResult };
  private unzooms = false;
  private isDue = false;
  /** The user has changed the state. What merely comes of restoring one is not told, since that would be a step to undo. */
  private isUntold = false;

  constructor(private readonly services: Services) {
    this.fitPanel = new FitPanel(services, () => this.state, () => this.changed());
    this.computePanel = new ComputePanel(services, () => this.state, (moves) => {
      if (moves) this.computed = {};
      this.unzooms ||= moves;
      this.changed();
    });
    this.editPanel = new EditPanel(services, () => this.state, { tell: () => this.tell(), refresh: () => this.changed() });
    const close = button('×', () => this.open(undefined), { className: 'dismiss', ariaLabel: 'Close the panel' });
    shadow(this.host, STYLE).append(make('nav', {}, ...this.tabs, this.cancel, close), this.failure, this.editPanel.element, this.fitPanel.element, this.computePanel.element);
  }

  /** Takes on a plot, with the state from a link if there is one, or with a tab to open. */
  attach(shown: Shown, stored?: string, tab?: Tab): void {
    if (stored !== undefined || shown !== this.shown) [this.shown, this.computed, this.failure.textContent] = [shown, {}, ''];
    if (stored === this.stored) this.followOption();
    this.words = shown.view.words;
    try {
      if (stored !== undefined && (stored !== this.stored || !stored)) [this.state, this.isUntold] = [restore((this.stored = stored)), false];
    } catch (error) {
      this.state = { tab: this.services.tabsFor(shown.drawn).at(-1), steps: [] };
      this.failure.textContent = `The edits, the fit and the operations in this link could not be restored: ${messageOf(error)}.`;
    }
    if (tab) this.open(tab === this.state.tab ? undefined : tab);
    else if (store(this.state) || stored !== undefined) void this.refresh();
  }

  /** What the user has just typed as the option goes before earlier edits of the same things. */
  followOption(): void {
    if (!this.shown) return;
    const [before, now] = [this.words, (this.words = this.shown.view.words)];
    const changed = [...before, ...now].filter((word) => before.includes(word) !== now.includes(word));
    if (yieldToOption(this.state, changed)) this.changed();
  }

  /** What a view shows in place of its own object. */
  madeOf(view: PlotView): Bench['made'] {
    return this.made?.view === view ? this.made : undefined;
  }

  stop(): void {
    this.work?.abort();
    this.cancel.hidden = true;
  }

  /** A fit that was never run goes with its panel. */
  private open(tab?: Tab): void {
    Object.assign(this.state, { tab, fit: this.state.fit?.done ? this.state.fit : tab === this.state.tab ? this.state.fit : undefined });
    this.changed();
  }

  private giveUp(): void {
    this.stop();
    if (this.state.fit) this.state.fit.done = undefined;
    this.fitPanel.say('');
    this.failure.textContent = 'Cancelled.';
    this.tell();
    // The curve of an earlier result must not stand for the settings that were cancelled.
    const { view, drawn } = this.shown!;
    const object = this.computed.result?.object ?? drawn;
    this.made = { view, object };
    void object.drawable().then((drawable) => view.replace(drawable, familyOf(object) !== familyOf(drawn), false));
  }

  private tell(): void {
    this.isUntold = false;
    if (this.stored !== store(this.state)) this.services.onChange((this.stored = store(this.state)));
  }

  /** While a slider moves, one curve is made after the other, each for where it then is. */
  private changed(): void {
    this.failure.textContent = '';
    this.isDue = this.isUntold = true;
    if (!this.work || this.work.signal.aborted || !this.cancel.hidden || this.state.fit?.done || !this.state.tab) void this.refresh(true);
  }

  private layOut(): void {
    const [{ view, drawn }, { tab }] = [this.shown!, this.state];
    [this.editPanel, this.fitPanel, this.computePanel].forEach(({ element }, at) => {
      Object.assign(this.tabs[at]!, { ariaPressed: String(TABS[at] === tab), hidden: !this.services.tabsFor(drawn).includes(TABS[at]!) });
      element.hidden = TABS[at] !== tab;
    });
    view.dock(tab && this.host, tab === 'Fit' ? this.fitPanel.marking : tab === 'Edit' ? NO_MARKING : undefined, tab === 'Compute' ? '' : this.computePanel.summary);
    view.onHover = this.computePanel.following(tab === 'Compute' ? this.computed.result?.object : undefined);
  }

  private async refresh(isEdit = false): Promise<void> {
    this.stop();
    const [work, { view, object: source, drawn, rows }, state] = [(this.work = new AbortController()), this.shown!, this.state];
    const [call, timer] = [{ signal: work.signal }, setTimeout(() => (this.cancel.hidden &&= work.signal.aborted), PATIENCE_MS)];
    this.isDue = false;
    this.layOut();
    try {
      const { computed } = this;
      const result = computed.result ?? (await this.computePanel.run(drawn, source, call));
      work.signal.throwIfAborted();
      const { object, isWhole } = (computed.result = result);
      if (state.tab === 'Fit') state.fit ??= FitPanel.usual(object);
      await this.editPanel.prepare(view, source, call);
      const shaped = state.fit && isWhole ? await this.editPanel.reshaped(object, call) : undefined;
      work.signal.throwIfAborted();
      const fitted = shaped && (await this.fitPanel.run({ object: shaped, rows: shaped === drawn ? rows : undefined }, call));
      if (state.fit && !isWhole) this.fitPanel.say('An operation has failed, so there is nothing to fit. See Compute.');
      // A plot that lacks something which was asked for must show why.
      state.tab ??= !isWhole && !isEdit ? 'Compute' : state.fit && !fitted && !isEdit ? 'Fit' : undefined;
      const drawable = await (fitted ?? object).drawable(call);
      work.signal.throwIfAborted();
      this.layOut();
      const fit = fitted && state.fit?.done ? this.fitPanel.result : undefined;
      this.made = { view, object: fit ? fitted! : object, fit };
      await view.replace(drawable, familyOf(object) !== familyOf(drawn), this.unzooms);
      this.unzooms = false;
    } catch (error) {
      if (!work.signal.aborted) this.failure.textContent = messageOf(error);
    } finally {
      clearTimeout(timer);
    }
    if (work.signal.aborted) return;
    this.stop();
    if (this.isUntold && !this.isDue) this.tell();
    if (this.isDue) void this.refresh(true);
  }
}
