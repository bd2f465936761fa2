// The macros that have been opened or begun, each in a tab. None is run but by the user.
import { indentWithTab } from '@codemirror/commands';
import { setDiagnostics } from '@codemirror/lint';
import { EditorState, Prec } from '@codemirror/state';
import { EditorView, highlightActiveLine, keymap, lineNumbers } from '@codemirror/view';
import { ask } from '../app/dialog.js';
import { download } from '../page/dom.js';
import type { MacroPlace } from '../rootscope.js';
import { button, make } from '../tools/controls.js';
import { type Complete, codeBox } from './code.js';
import { recall, remember } from './stored.js';

/** Macros are stored for the next visit this long after a change. */
const STILL_MS = 500;

interface Listener {
  complete: Complete;
  run(name: string, text: string): void;
}

export class Editor {
  private readonly tabs = make('div', { className: 'strip' });
  private readonly box = make('div', { className: 'code' });
  readonly runButton = button('Run', () => this.run(), { className: 'primary', title: 'Run this macro (Ctrl+Enter)' });
  private readonly saveButton = button('Download', () => this.save(), { title: 'Save this macro as a file (Ctrl+S)' });
  readonly element = make('div', { className: 'editor', hidden: true }, make('div', { className: 'tabs' }, this.tabs, this.saveButton, this.runButton), this.box);
  private readonly view = new EditorView({ parent: this.box });
  /** By name. The state of the one on show is the view's. */
  private readonly macros = new Map<string, EditorState>();
  /** The text that each has in a file of the user's. */
  private readonly saved = new Map<string, string>();
  private shown = '';
  private timer?: number;

  constructor(private readonly listener: Listener) {
    const stored = recall('macros');
    for (const [name, text] of Object.entries(stored ?? {})) if (typeof text === 'string') this.put(name, text);
    addEventListener('pagehide', () => this.timer && this.store());
  }

  text(name: string): string | undefined {
    return (name === this.shown && this.macros.has(name) ? this.view.state : this.macros.get(name))?.doc.toString();
  }

  open(name: string, text: string): void {
    this.saved.set(name, text);
    this.put(name, text);
  }

  /** In the place of one of the same name, which undo brings back. */
  private put(name: string, text: string): void {
    const isKnown = this.macros.has(name);
    if (!isKnown) this.macros.set(name, this.stateOf(text));
    this.show(name);
    if (isKnown && text !== this.text(name)) this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert: text }, userEvent: 'input.open' });
    this.storeSoon();
  }

  begin(): void {
    let stem = 'macro';
    for (let number = 2; this.macros.has(`${stem}.C`); number++) stem = `macro${number}`;
    const head = `void ${stem}()\n{\n   `;
    this.open(`${stem}.C`, `${head}\n}\n`);
    this.view.dispatch({ selection: { anchor: head.length } });
    this.view.focus();
  }

  names(): string[] {
    return [...this.macros.keys()];
  }

  has(name: string): boolean {
    return this.macros.has(name);
  }

  /** Underlines the word at a place, and goes there. */
  mark({ file, line, column }: MacroPlace, message: string, takesFocus: boolean): void {
    if (!this.macros.has(file)) return;
    this.show(file);
    const { state } = this.view;
    const row = state.doc.line(Math.min(Math.max(line, 1), state.doc.lines));
    const from = Math.min(row.from + Array.from(row.text).slice(0, Math.max(column - 1, 0)).join('').length, row.to);
    const to = Math.max(state.wordAt(from)?.to ?? 0, Math.min(from + 1, row.to));
    this.view.dispatch(setDiagnostics(state, [{ from, to, severity: 'error', message }]));
    this.view.dispatch({ selection: { anchor: from }, effects: EditorView.scrollIntoView(from, { y: 'center' }) });
    if (takesFocus) this.view.focus();
  }

  private stateOf(doc: string): EditorState {
    const keys = keymap.of([{ key: 'Mod-Enter', run: () => (this.run(), true) }, { key: 'Mod-s', run: () => (this.save(), true) }]);
    const stores = EditorView.updateListener.of(({ docChanged }) => docChanged && this.storeSoon());
    const leaving = EditorView.contentAttributes.of({ 'aria-description': 'Tab indents. Press Escape and then Tab to leave.' });
    return EditorState.create({ doc, extensions: [Prec.high(keys), codeBox('Macro', this.listener.complete), keymap.of([indentWithTab]), lineNumbers(), highlightActiveLine(), stores, leaving] });
  }

  private show(name: string): void {
    if (this.macros.has(this.shown) && name !== this.shown) this.macros.set(this.shown, this.view.state);
    if (name !== this.shown && this.macros.has(name)) this.view.setState(this.macros.get(name)!);
    [this.shown, this.element.hidden] = [name, !this.macros.size];
    const tab = (own: string): HTMLElement =>
      make('span', { className: own === name ? 'tab shown' : 'tab' },
        button(own, () => (this.show(own), this.view.focus()), { ariaCurrent: String(own === name) }),
        button('×', () => this.close(own), { className: 'dismiss', ariaLabel: `Close ${own}` }));
    this.tabs.replaceChildren(...this.names().map(tab));
  }

  private async close(name: string): Promise<void> {
    const warning = make('p', {}, 'It may have changes that are in no file. To keep them, download it first.');
    if (this.text(name) !== this.saved.get(name) && !(await ask(`Close ${name}?`, 'Close it', [warning], () => true))) return;
    this.macros.delete(name);
    this.show(name === this.shown ? (this.names().at(-1) ?? '') : this.shown);
    this.store();
  }

  private run(): void {
    this.view.dispatch(setDiagnostics(this.view.state, []));
    this.listener.run(this.shown, this.view.state.doc.toString());
  }

  private save(): void {
    const text = this.view.state.doc.toString();
    this.saved.set(this.shown, text);
    download(new Blob([text], { type: 'application/octet-stream' }), this.shown);
  }

  private storeSoon(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.store(), STILL_MS);
  }

  private store(): void {
    this.timer = undefined;
    remember('macros', Object.fromEntries(this.names().map((name) => [name, this.text(name)])));
  }
}
