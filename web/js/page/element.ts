// <root-scope src="f.root" item="hpx" opt="e1">
import { messageOf } from '../protocol.js';
import type * as api from '../rootscope.js';
import { loadWidget } from './assets.js';
import { element, shadow } from './dom.js';
import type { OpenFile } from './file.js';
import { Handle } from './objects.js';
import { warmUp } from './pool.js';
import { borrow } from './shared-files.js';
import { Stage } from './stage.js';

const STYLE = `
  :host { display: block; position: relative; aspect-ratio: 7 / 5 }
  :host([hidden]) { display: none }
  .stage { all: initial; position: absolute; inset: 0; visibility: inherit }
  .message, .stale, .doubts { all: initial; position: absolute; font: 14px/1.5 system-ui, sans-serif; overflow-wrap: anywhere; visibility: inherit }
  .message { inset: 0; display: grid; place-content: center; padding: 16px; overflow: auto; background: #ffffffe0; color: #566070; text-align: center }
  .message[role=alert] { color: #a51d2d }
  .stale, .doubts { inset: auto 0 0; padding: 2px 8px; overflow: hidden; background: #fff3cd; color: #5c4400; font-size: 12px; text-overflow: ellipsis; white-space: nowrap }
  :is(.message, .stale, .doubts):empty { display: none }
`;

const TEXTS = ['src', 'item', 'opt', 'fit', 'state', 'loading', 'credentials'] as const;
const SHORTEST_REFRESH_MS = 50;
/** Elements that are asked to reload within this time share the download. */
const TOGETHER_MS = 20;
/** A plot that comes sooner is not announced. */
const PATIENCE_MS = 600;

let watcher: IntersectionObserver | undefined;
const onSight = new WeakMap<Element, (isSeen: boolean) => void>();

function watch(target: Element, hear: (isSeen: boolean) => void): void {
  onSight.set(target, hear);
  watcher ??= new IntersectionObserver((changes) => changes.forEach((change) => onSight.get(change.target)?.(change.isIntersecting)), { rootMargin: '200px' });
  watcher.observe(target);
}

async function onlyItem(file: OpenFile, signal: AbortSignal): Promise<string> {
  const names = [...new Set((await file.ls('', { signal })).map(({ name }) => name))];
  if (names.length === 1) return names[0]!;
  throw new Error(`Name the object to draw in the item attribute. ${file.name} has ${names.slice(0, 8).join(', ') || 'none'}${names.length > 8 ? ' and more' : ''}.`);
}

export class RootScopeElement extends HTMLElement {
  static readonly observedAttributes = [...TEXTS, 'refresh'];
  readonly #stage: Stage;
  readonly #message: HTMLElement;
  readonly #staleBox: HTMLElement;
  /** For what is doubtful or missing in the file. */
  readonly #noticeBox: HTMLElement;
  #source?: api.RootScopeElement['source'];
  #view?: api.View;
  /** The loading that is under way, and the one whose plot is on show. Aborting one gives its file back. */
  #work?: AbortController;
  #shown?: AbortController;
  /** When the attributes as they are were last drawn, if they have been. */
  #loadedAt?: Date;
  #isSeen = false;
  /** A loading is wanted as soon as the element is seen, of a file no older than this. */
  #due?: number;
  #timer?: ReturnType<typeof setTimeout>;

  static {
    for (const name of TEXTS) {
      Object.defineProperty(this.prototype, name, {
        get(this: HTMLElement) {
          return this.getAttribute(name) ?? '';
        },
        set(this: HTMLElement, text: unknown) {
          if (text === undefined || text === null) this.removeAttribute(name);
          else this.setAttribute(name, String(text));
        },
      });
    }
  }

  constructor() {
    super();
    const root = shadow(this, STYLE);
    this.#stage = new Stage(element('div', 'stage', root));
    this.#stage.onFit = (result) => this.#emit('fit', result);
    this.#stage.onClick = (place) => this.#emit('click', place);
    this.#message = element('div', 'message', root);
    this.#noticeBox = Object.assign(element('div', 'doubts', root), { role: 'note' });
    this.#staleBox = Object.assign(element('div', 'stale', root), { role: 'status' });
  }

  get refresh(): number {
    return Math.max(0, Number(this.getAttribute('refresh')) || 0);
  }

  set refresh(seconds: number | string | undefined) {
    this.setAttribute('refresh', String(seconds ?? 0));
  }

  get source(): api.RootScopeElement['source'] {
    return this.#source;
  }

  set source(source: api.RootScopeElement['source']) {
    if (source === this.#source) return;
    this.#source = source;
    this.#restart();
  }

  get view(): api.View | undefined {
    return this.#view;
  }

  get stale(): boolean {
    return this.hasAttribute('stale');
  }

  reload(): Promise<void> {
    return this.isConnected ? this.#load(TOGETHER_MS) : Promise.resolve();
  }

  connectedCallback(): void {
    // Properties that were set before the element was defined hide its own.
    for (const name of [...TEXTS, 'refresh', 'source'].filter((own) => Object.hasOwn(this, own))) {
      const value: unknown = Reflect.get(this, name);
      Reflect.deleteProperty(this, name);
      Reflect.set(this, name, value);
    }
    // The code loads while the browser works out what is in view.
    loadWidget().catch(() => {});
    warmUp(1);
    watch(this, (isSeen) => {
      this.#isSeen = isSeen;
      this.#loadIfDue();
    });
    this.#restart();
  }

  attributeChangedCallback(name: string, before: string | null, after: string | null): void {
    if (before === after) return;
    if (name === 'refresh') this.#poll();
    else if (name === 'loading') this.#loadIfDue();
    else this.#restart();
  }

  disconnectedCallback(): void {
    watcher?.unobserve(this);
    clearTimeout(this.#timer);
    this.#work?.abort();
    this.#shown?.abort();
    this.#stage.clear();
    [this.#view, this.#work, this.#shown, this.#isSeen] = [undefined, undefined, undefined, false];
  }

  #emit(type: keyof api.RootScopeEvents, detail: unknown): void {
    // As with an image, a failure is not the page's own.
    this.dispatchEvent(new CustomEvent(type, { detail, bubbles: type !== 'error' && type !== 'load' }));
  }

  #say(text: string, role = 'status'): void {
    Object.assign(this.#message, { role, textContent: text });
  }

  #markStale(cause = ''): void {
    const text = cause && `Not updated since ${this.#loadedAt?.toLocaleTimeString()}. ${cause}`;
    Object.assign(this.#staleBox, { textContent: text, title: text });
    this.toggleAttribute('stale', Boolean(cause));
  }

  #restart(): void {
    this.#work?.abort();
    [this.#work, this.#loadedAt, this.#due] = [undefined, undefined, this.#period() || Infinity];
    // Attributes that are set together are acted on once.
    queueMicrotask(() => this.#loadIfDue());
  }

  #period(): number {
    return this.refresh && Math.min(Math.max(SHORTEST_REFRESH_MS, 1000 * this.refresh), 2 ** 31 - 1);
  }

  #loadIfDue(): void {
    if (this.#due !== undefined && this.isConnected && (this.#isSeen || this.getAttribute('loading') === 'eager')) void this.#load(this.#due);
  }

  /** Elements poll in step with the clock, so that those of one file share each download. */
  #poll(): void {
    clearTimeout(this.#timer);
    const period = this.#period();
    if (!period || !this.isConnected || this.#work) return;
    this.#timer = setTimeout(() => {
      if (document.hidden) return this.#poll();
      this.#due = period / 2;
      this.#loadIfDue();
    }, period - (Date.now() % period));
  }

  async #load(maxAge: number): Promise<void> {
    this.#work?.abort();
    clearTimeout(this.#timer);
    const [work, isUpdate] = [(this.#work = new AbortController()), Boolean(this.#loadedAt)];
    this.#due = undefined;
    const outcome = await this.#show(maxAge, isUpdate, work.signal).catch(messageOf);
    if (work.signal.aborted) return;
    this.#work = undefined;
    this.#poll();
    if (typeof outcome === 'string') {
      work.abort();
      this.#markStale(isUpdate ? outcome : '');
      this.#say(isUpdate ? '' : outcome, 'alert');
      return this.#emit('error', { message: outcome, stale: isUpdate });
    }
    this.#shown?.abort();
    [this.#shown, this.#view, this.#loadedAt] = [work, outcome.view, new Date()];
    this.#markStale();
    this.#say('');
    this.#emit('load', outcome);
  }

  /** The zooms and the panels that the attributes ask for. */
  #wishes(): { zooms?: api.Zoom[]; tools: string } {
    const model = this.getAttribute('fit');
    try {
      const { zooms, tools } = JSON.parse(this.getAttribute('state') || '{}');
      return { zooms, tools: model ? JSON.stringify({ fit: { model, done: true } }) : tools ? JSON.stringify(tools) : '' };
    } catch (cause) {
      throw new Error('The state attribute is not the JSON that Share gives.', { cause });
    }
  }

  async #show(maxAge: number, isUpdate: boolean, signal: AbortSignal): Promise<{ object: api.RootObject; view: api.View }> {
    const start = performance.now();
    const onProgress = ({ done, total }: Partial<api.Progress>): void => {
      if (!isUpdate && this.#work?.signal === signal && performance.now() - start > PATIENCE_MS / 2) this.#say(total ? `Loading… ${Math.floor((100 * done!) / total)}%` : 'Loading…');
    };
    let object = this.#source ?? this.getAttribute('src');
    if (!object) throw new Error('<root-scope> needs the URL of a file in its src attribute.');
    if (!isUpdate) setTimeout(() => this.#view || this.#message.textContent || onProgress({}), PATIENCE_MS);
    let notices: string[] = [];
    if (!(object instanceof Handle)) {
      const file = await borrow(object as string | Blob, this.getAttribute('credentials') === 'include' ? 'include' : undefined, maxAge, signal, onProgress);
      notices = file.notices;
      object = await file.get<Handle>(this.getAttribute('item') || (await onlyItem(file, signal)), { signal });
    }
    const onZoom = (zooms: api.Zoom[]): void => this.#emit('zoom', zooms);
    const showing = { ...(isUpdate ? { isUpdate } : this.#wishes()), signal, onProgress, onZoom };
    const view = await this.#stage.show(object as Handle, this.getAttribute('opt') ?? '', showing);
    Object.assign(this.#noticeBox, { textContent: notices.join(' '), title: notices.join('\n') });
    return { object, view };
  }
}
