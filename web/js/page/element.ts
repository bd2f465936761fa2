// <root-scope src="f.root" item="hpx" opt="e1">
import { messageOf } from '../protocol.js';
import type { Progress } from '../rootscope.js';
import { element, shadow } from './dom.js';
import { type OpenFile, open } from './file.js';
import type { Handle } from './objects.js';
import { Stage } from './stage.js';

const STYLE = `
  :host { display: block; position: relative; aspect-ratio: 7 / 5 }
  :host([hidden]) { display: none }
  .stage { all: initial; position: absolute; inset: 0; visibility: inherit }
  .message {
    all: initial; position: absolute; inset: 0; display: grid; place-content: center; padding: 16px; overflow: auto;
    background: #ffffffe0; color: #566070; font: 14px/1.5 system-ui, sans-serif; text-align: center; overflow-wrap: anywhere;
    visibility: inherit;
  }
  .message[role=alert] { color: #a51d2d }
  .message:empty { display: none }
`;

export class RootScopeElement extends HTMLElement {
  static readonly observedAttributes = ['src', 'item', 'opt'];
  readonly #stage: Stage;
  readonly #message: HTMLElement;
  #file?: { src: string; opened: OpenFile };
  #work?: AbortController;

  constructor() {
    super();
    const root = shadow(this, STYLE);
    this.#stage = new Stage(element('div', 'stage', root));
    this.#message = element('div', 'message', root);
  }

  connectedCallback(): void {
    this.#restart();
  }

  attributeChangedCallback(_name: string, before: string | null, after: string | null): void {
    if (this.isConnected && before !== after) this.#restart();
  }

  disconnectedCallback(): void {
    this.#work?.abort();
    this.#stage.clear();
    this.#closeFile();
  }

  #closeFile(): void {
    void this.#file?.opened.close();
    this.#file = undefined;
  }

  #say(text: string, role = 'status'): void {
    Object.assign(this.#message, { role, textContent: text });
  }

  #restart(): void {
    this.#work?.abort();
    const { signal } = (this.#work = new AbortController());
    // Attributes that are set together are acted on once.
    Promise.resolve()
      .then(() => this.#show(signal))
      .then(
        () => signal.aborted || this.#say(''),
        (error) => signal.aborted || this.#say(messageOf(error), 'alert'),
      );
  }

  async #show(signal: AbortSignal): Promise<void> {
    signal.throwIfAborted();
    const [src, item] = [this.getAttribute('src'), this.getAttribute('item')];
    if (!src || !item) throw new Error('<root-scope> needs the URL of a file in its src attribute, and the name of an object in item.');
    const onProgress = ({ done, total }: Progress): void => this.#say(total ? `Loading… ${Math.floor((100 * done) / total)}%` : 'Loading…');
    if (this.#file?.src !== src) {
      this.#say('Loading…');
      const opened = await open(src, { signal, onProgress });
      if (signal.aborted) return opened.close();
      this.#closeFile();
      this.#file = { src, opened };
    }
    const object = await this.#file.opened.get<Handle>(item, { signal });
    await this.#stage.show(object, this.getAttribute('opt') ?? '', { signal, onProgress });
  }
}
