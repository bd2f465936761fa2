// The files that the console's macros can read: those in the editor, those that are open, and URLs that the user allows.
import { ask } from '../app/dialog.js';
import type { Found, Printed } from '../macro-protocol.js';
import { type Input, Inputs, isUrl, withoutDot } from '../macros/inputs.js';
import type { OpenFile } from '../page/file.js';
import { make, tick } from '../tools/controls.js';
import type { Editor } from './editor.js';
import type { Desk } from './index.js';

export class Files {
  private readonly inputs: Inputs;
  /** The URLs and the origins that the user has allowed. */
  private readonly allowed = new Set<string>();
  private readonly explained = new Set<string>();
  private asking?: AbortController;

  constructor(private readonly desk: Desk, private readonly editor: Editor, private readonly print: (printed: Printed[]) => void) {
    this.inputs = new Inputs((source) => desk.open(source, {}), print);
  }

  /** The second open file that is called `a.root` goes by `a_2.root`. */
  private open(): Map<string, OpenFile> {
    const all = new Map<string, OpenFile>();
    for (const file of this.desk.files()) {
      let name = file.name;
      for (let number = 2; all.has(name); number++) name = file.name.replace(/(\.[^.]*)?$/, `_${number}$1`);
      all.set(name, file);
    }
    return all;
  }

  nameOf(file: OpenFile): string | undefined {
    return [...this.open()].find(([, own]) => own === file)?.[0];
  }

  names(): string[] {
    return [...new Set([...this.editor.names(), ...this.open().keys(), ...this.desk.unreadFiles.keys()])];
  }

  private local(name: string): Input | undefined {
    const [text, open] = [this.editor.text(name), this.open()];
    const twins = [...open].filter(([own, file]) => file.name === name && own !== name).map(([own]) => own);
    if (twins.length) this.explain(`Several open files are called ${name}. This is the first, and the others are ${twins.join(', ')}.`);
    return text === undefined ? (open.get(name) ?? this.desk.unreadFiles.get(name)) : new Blob([text]);
  }

  private explain(text: string): void {
    if (!this.explained.has(text)) this.print([[`${text}\n`, true]]);
    this.explained.add(text);
  }

  async find(wanted: string, asRoot: boolean): Promise<Found | undefined> {
    if (isUrl(wanted)) return this.inputs.source(await this.allow(new URL(wanted)), asRoot);
    // A browser knows no file's folder.
    const name = wanted.replace(/^.*\//, '');
    const input = this.local(withoutDot(name));
    if (input && name !== withoutDot(wanted)) this.explain(`The open file ${name} stands for ${wanted}.`);
    return input && this.inputs.source(input, asRoot);
  }

  private async allow(url: URL): Promise<URL> {
    // Any other kind is refused, with advice, before anything is sent.
    if (!/^https?:$/.test(url.protocol) || this.allowed.has(url.href) || this.allowed.has(url.origin)) return url;
    const [label, box] = tick(` Allow all of ${url.origin}, until the console is restarted`, () => {});
    const parts = [make('p', { className: 'address' }, url.href), make('p', { className: 'hint' }, 'The server learns this address, and a macro can put anything that it has read into one.'), label];
    const { signal } = (this.asking = new AbortController());
    if (!(await ask('The macro asks to read a URL', 'Allow', parts, () => true, signal))) throw new Error(`You have not allowed ${url.href} to be read.`);
    this.allowed.add(box.checked ? url.origin : url.href);
    return url;
  }

  /** Takes back a question that no macro is waiting on any more. */
  stopAsking(): void {
    this.asking?.abort();
  }

  reset(): void {
    this.stopAsking();
    this.inputs.close();
    this.allowed.clear();
    this.explained.clear();
  }
}

