// console.js: the app's prompt and editor. It is loaded on demand, and is given all that it shares with the page.
import type { Completions, Look, MacroRequest, Picture, Printed, Written } from '../macro-protocol.js';
import { fileOf } from '../macros/drawn.js';
import { type MacroFailure, Session } from '../macros/session.js';
import { download } from '../page/dom.js';
import type { OpenFile } from '../page/file.js';
import type { Services } from '../page/macros.js';
import { messageOf } from '../protocol.js';
import type { OpenOptions } from '../rootscope.js';
import { button, make } from '../tools/controls.js';
import { Canvases, type Listed } from './canvases.js';
import { edgeOf } from './edge.js';
import { Editor } from './editor.js';
import { Files } from './files.js';
import { Prompt } from './prompt.js';
import { MOST_CHARACTERS, Transcript } from './transcript.js';
import { Widgets } from './widgets.js';

/** The app, as the console sees it. */
export interface Desk {
  element: HTMLElement;
  files(): OpenFile[];
  /** The files that were chosen but did not open, by name. */
  unreadFiles: Map<string, File>;
  open(source: string | Blob, options: OpenOptions): Promise<OpenFile>;
  onList(canvases: Canvases, keys: Listed[]): void;
  /** With `isForward`, the canvas is brought into sight, and drawn with that option if it has no pane yet. */
  onDraw(name: string, option: string, isForward: boolean): void;
  onClose(): void;
}

interface Task {
  request: MacroRequest;
  /** What the transcript shows as its command. */
  echo?: string;
  /** It takes the place of a waiting task of the same kind. */
  kind?: string;
}

/** A Stop that has had no answer for this long brings the offer of a restart. */
const PATIENCE_MS = 3000;

export class Console {
  private readonly transcript = new Transcript();
  private readonly status = make('span', { className: 'detail', role: 'status' }, 'Console');
  private readonly stopButton = button('Stop', () => this.stop(), { className: 'stop', disabled: true, title: 'Stop, and keep the variables (Ctrl+C)' });
  private readonly widgets = new Widgets((widget, range) => this.add({ request: { operate: [widget, range] }, kind: range && `slider ${widget}` }));
  private readonly editor: Editor;
  private readonly prompt: Prompt;
  private readonly canvases: Canvases;
  private readonly files: Files;
  private session?: Session;
  private waiting: Task[] = [];
  private running?: Task;
  /** Settles when the session is free for the next request. */
  private turn: Promise<unknown> = Promise.resolve();
  private patience?: number;
  /** The canvases that the running task has drawn. Each comes forward only once, so that the user can look elsewhere. */
  private readonly drawn = new Set<string>();
  private readonly offers = new Map<string, HTMLElement>();
  private picked?: [OpenFile, string];

  constructor(private readonly services: Services, private readonly desk: Desk) {
    const complete = (before: string) => this.complete(before);
    this.editor = new Editor({ complete, run: (name, text) => this.add({ request: { run: [text, name] }, echo: `.x ${name}` }) });
    this.canvases = new Canvases(services, (keys) => desk.onList(this.canvases, keys));
    this.files = new Files(desk, this.editor, (printed) => this.print(printed));
    const promptBox = make('div', { className: 'prompt' });
    const enter = (text: string): void => this.add({ request: { enter: text }, echo: text });
    this.prompt = new Prompt(promptBox, { complete, enter, stop: () => this.stop(), clear: () => this.transcript.clear() });
    const bar = make('div', { className: 'tabs' }, this.status, this.stopButton,
      button('New macro', () => this.editor.begin()),
      button('Clear', () => this.transcript.clear(), { title: 'Clear the output (Ctrl+L)' }),
      button('Restart', () => this.restart(), { title: 'Forget all variables and functions' }),
      button('×', desk.onClose, { className: 'dismiss', ariaLabel: 'Hide the console', title: 'Hide the console (Ctrl+J)' }));
    desk.element.append(edgeOf(desk.element), this.editor.element, make('div', { className: 'terminal' }, bar, this.transcript.element, this.widgets.element, promptBox));
    this.transcript.add('remark', "Type ROOT's C++ here, or drop a macro. Open files go by their names, and an object that you click becomes a variable.");
    // The download starts while the first command is typed.
    services.interpreterModule().catch(() => {});
  }

  show(): void {
    if (!this.desk.element.contains(document.activeElement)) this.prompt.view.focus();
    if (this.picked) this.pick(...this.picked);
  }

  edit(name: string, text: string): void {
    this.editor.open(name, text);
    this.editor.runButton.focus();
  }

  /** While the console is hidden, only the last object is kept for it. */
  pick(file: OpenFile, path: string): void {
    const name = this.files.nameOf(file);
    this.picked = this.desk.element.hidden ? [file, path] : undefined;
    if (name && !this.picked) this.add({ request: { declare: [name, path] } });
  }

  /** Sends a request once those before it are over. */
  private ask<T>(request: MacroRequest): Promise<T> {
    const session = (this.session ??= new Session(this.services, {
      isLive: true,
      keptCharacters: MOST_CHARACTERS,
      files: () => this.files.names(),
      find: (name, asRoot) => this.files.find(name, asRoot),
      print: (printed) => this.print(printed),
      show: (picture) => this.draw(picture),
      offer: (written) => this.offer(written),
    }));
    const answer = this.turn.then(() => session.ask<T>(request));
    this.turn = answer.catch(() => {});
    return answer;
  }

  private async complete(before: string): Promise<Completions | undefined> {
    return this.running?.echo ? undefined : this.ask<Completions>({ complete: before }).catch(() => undefined);
  }

  private add(task: Task): void {
    this.waiting = [...this.waiting.filter(({ kind }) => !kind || kind !== task.kind), task];
    if (this.running) this.showState();
    else void this.work();
  }

  private async work(): Promise<void> {
    while ((this.running = this.waiting.shift())) {
      this.showState();
      await this.perform(this.running);
      this.patience = void clearTimeout(this.patience);
      this.files.stopAsking();
    }
    this.showState();
  }

  private async perform({ request, echo }: Task): Promise<void> {
    if (echo) this.transcript.add('command', echo);
    this.drawn.clear();
    const pick = typeof request === 'object' && 'declare' in request ? request.declare : undefined;
    try {
      const name = await this.ask<string>(request);
      if (pick) return void this.transcript.add('remark', `${pick[1]} of ${pick[0]} is the variable ${name}.`);
    } catch (error) {
      if (pick && !(error as MacroFailure).isFatal) this.transcript.add('remark', `${pick[1]} is no variable. ${messageOf(error)}`);
      else this.report(error as MacroFailure);
    }
    // What was drawn before an error shows too.
    if (this.session) await this.look().catch((error) => this.report(error));
  }

  private async look(): Promise<void> {
    const { pictures, controls } = await this.ask<Look>('look');
    this.canvases.keep(pictures);
    this.widgets.show(controls);
  }

  private report({ message, reason = message, location, isStop, isFatal }: MacroFailure): void {
    if (isFatal) return this.forget(message);
    if (isStop) return void this.transcript.add('remark', `${message} The variables are kept.`);
    const entry = this.transcript.add('error', message);
    if (location && this.editor.has(location.file)) {
      const [place = '', rest] = message.split(/(?<=, column \d+)(: .*)/s);
      if (rest) entry.replaceChildren(button(place, () => this.editor.mark(location, reason, true)), rest);
      this.editor.mark(location, reason, false);
    } else if (location && !location.file) {
      const line = this.running?.echo?.split('\n')[location.line - 1];
      if (line && line.length >= location.column - 1) this.transcript.print(`${line}\n${line.slice(0, location.column - 1).replace(/\S/g, ' ')}^\n`, 'printed');
    }
  }

  /** The session has ended. Its canvases stay as they are. */
  private forget(cause: string): void {
    this.transcript.add('warning', `${cause}${/[.?]$/.test(cause) ? '' : '.'} All variables are gone.`);
    [this.session, this.waiting] = [undefined, []];
    this.files.reset();
    this.widgets.show([]);
    this.canvases.disown();
  }

  private restart(): void {
    const cause = 'The console has been restarted.';
    this.session?.end(cause);
    if (!this.running) this.forget(cause);
    this.prompt.view.focus();
  }

  /** Tells whether there was anything to stop. */
  private stop(): boolean {
    if (!this.running) return false;
    this.waiting = [];
    this.session?.stop();
    const offer = () => this.transcript.add('warning', 'The interpreter has not stopped yet. You can wait, or lose the variables: ', button('restart it', () => this.restart()));
    this.patience ??= setTimeout(offer, PATIENCE_MS);
    this.showState();
    return true;
  }

  private showState(): void {
    const queue = this.waiting.filter(({ echo }) => echo).length;
    if (!this.running && document.activeElement === this.stopButton) this.prompt.view.focus();
    this.stopButton.disabled = !this.running;
    this.status.textContent = !this.running ? 'Console' : this.patience ? 'Stopping…' : queue ? `Running, with ${queue} more to come…` : 'Running…';
  }

  private print(printed: Printed[]): void {
    for (const [text, isWarning] of printed) this.transcript.print(text, isWarning ? 'warning' : 'printed');
  }

  private draw(picture: Picture): void {
    const name = this.canvases.put(picture);
    this.desk.onDraw(name, 'option' in picture ? picture.option : '', !this.drawn.has(name));
    this.drawn.add(name);
  }

  private offer(written: Written): void {
    const file = fileOf(this.services, written);
    const name = file.name.replace(/^.*\//, '');
    const failed = (error: unknown): void => void this.transcript.add('error', `${name} cannot be made: ${messageOf(error)}`);
    const save = (): void => void file.blob().then((blob) => download(blob, name), failed);
    this.transcript.remove(this.offers.get(file.name));
    this.offers.set(file.name, this.transcript.add('remark', `${file.name} has been written.`, button('Download', save, { ariaLabel: `Download ${name}` })));
  }
}
