// The line that commands are typed into, with its history.
import { insertNewlineAndIndent } from '@codemirror/commands';
import { Prec } from '@codemirror/state';
import { EditorView, keymap, placeholder } from '@codemirror/view';
import { type Complete, codeBox } from './code.js';
import { recall, remember } from './stored.js';

const MOST_COMMANDS = 500;
const LONGEST_KEPT = 10_000;

interface Listener {
  complete: Complete;
  enter(text: string): void;
  stop(): boolean;
  clear(): void;
}

/** Whether a bracket or a comment is still open. The interpreter is not asked, since it may be busy or still on its way. */
function isUnfinished(text: string): boolean {
  const code = text.replace(/R"(\w*)\([^]*?\)\1"|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])'|\/\/.*|\/\*[^]*?\*\//g, '');
  const count = (brackets: RegExp): number => code.match(brackets)?.length ?? 0;
  return !/^\.[a-z?]/i.test(text) && (code.includes('/*') || code.endsWith('\\') || count(/[([{]/g) > count(/[)\]}]/g));
}

function storedCommands(): string[] {
  const stored = recall('commands');
  return Array.isArray(stored) ? stored.filter((command) => typeof command === 'string') : [];
}

export class Prompt {
  readonly view: EditorView;
  private commands = storedCommands();
  /** How many commands back the one on show is, and what was being typed before that. */
  private back = 0;
  private draft = '';

  constructor(parent: Element, private readonly listener: Listener) {
    const keys = keymap.of([
      { key: 'Enter', run: () => this.enter(), shift: insertNewlineAndIndent },
      { key: 'ArrowUp', run: () => this.step(1) },
      { key: 'ArrowDown', run: () => this.step(-1) },
      { key: 'Ctrl-c', run: ({ state }) => state.selection.main.empty && listener.stop() },
      { key: 'Ctrl-l', run: () => (listener.clear(), true) },
    ]);
    this.view = new EditorView({ parent, extensions: [codeBox('Command', listener.complete), Prec.high(keys), placeholder('C++, or .help'), EditorView.lineWrapping] });
  }

  private show(text: string): void {
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert: text }, selection: { anchor: text.length }, scrollIntoView: true });
  }

  private enter(): boolean {
    const text = this.view.state.doc.toString().trim();
    if (!text) return true;
    if (isUnfinished(text)) return insertNewlineAndIndent(this.view);
    this.listener.enter(text);
    const added = (all: string[]): string[] => [...all.filter((command) => command !== text), text].slice(-MOST_COMMANDS);
    // Another tab may have added its own.
    if (text.length <= LONGEST_KEPT) remember('commands', added(storedCommands()));
    [this.commands, this.back] = [added(this.commands), 0];
    this.show('');
    return true;
  }

  /** The arrows go through a command of several lines before they leave it. */
  private step(by: 1 | -1): boolean {
    const { doc, selection } = this.view.state;
    const back = this.back + by;
    if (doc.lineAt(selection.main.head).number !== (by > 0 ? 1 : doc.lines) || back < 0 || back > this.commands.length) return false;
    if (!this.back) this.draft = doc.toString();
    this.back = back;
    this.show(back ? this.commands.at(-back)! : this.draft);
    return true;
  }
}

