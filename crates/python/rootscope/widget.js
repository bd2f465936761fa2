// The page's side of the notebook widget. Rootscope's own files, and the bytes that it shows, all come from the kernel.

/**
 * @typedef {typeof import('../../../web/js/rootscope.js')} Api
 * @typedef {import('../../../web/js/rootscope.js').View} View
 * @typedef {{ id: string, error?: string, value?: any }} Reply
 * @typedef {{ get(name: string): any, set(name: string, value: unknown): void, save_changes(): void, send(message: object): void,
 *   on(event: string, hear: (...details: any[]) => void): void, off(event: string, hear: (...details: any[]) => void): void }} Model
 * @typedef {{ name: string, path: string, className: string, title: string, isFolder: boolean }} Entry
 * @typedef {{ kernel: Kernel, waiting: Set<() => void>, api?: Promise<Api> }} Site
 */

/** The questions of one view to its kernel. */
class Kernel {
  /** @type {Map<string, (reply: Reply, buffers: DataView<ArrayBuffer>[]) => void>} */
  #calls = new Map();
  /** @type {{ spans: number[][], parts: Promise<DataView<ArrayBuffer>[]> } | undefined} */
  #batch;

  /** @param {Model} model */
  constructor(model) {
    this.model = model;
    model.on('msg:custom', (reply, buffers) => this.#calls.get(reply.id)?.(reply, buffers));
  }

  /**
   * @param {object} question
   * @returns {Promise<[any, DataView<ArrayBuffer>[]]>}
   */
  ask(question) {
    // Every view of a widget hears every answer, in other windows too.
    const id = crypto.getRandomValues(new Uint32Array(2)).join();
    return new Promise((resolve, reject) => {
      this.#calls.set(id, ({ error, value }, buffers) => {
        this.#calls.delete(id);
        if (error) reject(new Error(error));
        else resolve([value, buffers]);
      });
      this.model.send({ id, ...question });
    });
  }

  /**
   * Reads that are asked for together make one message, since a Jupyter server limits the rate of messages.
   * @param {number} offset
   * @param {number} length
   */
  async read(offset, length) {
    if (!this.#batch) {
      /** @type {number[][]} */
      const spans = [];
      const send = async () => ((this.#batch = undefined), (await this.ask({ read: spans }))[1]);
      this.#batch = { spans, parts: Promise.resolve().then(send) };
    }
    const at = this.#batch.spans.push([offset, length]) - 1;
    const part = (await this.#batch.parts)[at] ?? new DataView(new ArrayBuffer(0));
    return new Uint8Array(part.buffer, part.byteOffset, part.byteLength);
  }
}

/**
 * The address of one of Rootscope's files, once it is in the page.
 * @param {Site} site
 * @param {string} name
 */
async function bring(site, name) {
  /** @type {() => void} */
  let ask = () => {};
  /** @type {DataView<ArrayBuffer>[]} */
  const gzipped = await new Promise((resolve, reject) => {
    ask = () => void site.kernel.ask({ asset: name }).then(([, buffers]) => resolve(buffers), reject);
    site.waiting.add(ask);
    ask();
  }).finally(() => site.waiting.delete(ask));
  const bytes = await new Response(new Blob(gzipped).stream().pipeThrough(new DecompressionStream('gzip'))).blob();
  const type = name.endsWith('.js') ? 'text/javascript' : name.endsWith('.wasm') ? 'application/wasm' : '';
  return URL.createObjectURL(new Blob([bytes], { type }));
}

/**
 * Scripts come at once, since workers are started without waiting. Modules and fonts come when they are needed.
 * @param {Site} site
 * @returns {Promise<Api>}
 */
async function load(site) {
  /** @type {Record<string, string>} */
  const assets = {};
  const fetch = async (/** @type {string} */ name) => void (assets[name] ??= await bring(site, name));
  await Promise.all(['rootscope.js', 'worker.js', 'plotter.js'].map(fetch));
  Object.assign(globalThis, { rootscopeCarried: { link: '', assets, fetch } });
  return import(String(assets['rootscope.js']));
}

/**
 * All widgets of a page share one Rootscope for each version, which asks the latest of them for its files.
 * @param {Kernel} kernel
 */
function rootscope(kernel) {
  const key = Symbol.for(`rootscope ${kernel.model.get('_version')}`);
  /** @type {Site} */
  const site = Reflect.get(globalThis, key) ?? { kernel, waiting: new Set() };
  Reflect.set(globalThis, key, Object.assign(site, { kernel }));
  // The kernel that was asked before may be gone.
  for (const ask of site.waiting) ask();
  return (site.api ??= load(site).catch((error) => ((site.api = undefined), Promise.reject(error))));
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Element} parent
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 */
function add(parent, tag, properties = {}) {
  const child = parent.appendChild(document.createElement(tag));
  Object.assign(child, properties);
  return child;
}

/** @param {unknown} error */
const messageOf = (error) => (error instanceof Error ? error.message : String(error));

/**
 * Lists a directory or a tree. Those within it are listed when they are opened.
 * @param {Element} parent
 * @param {Kernel} kernel
 * @param {string} folder
 * @param {(path: string) => void} choose
 */
async function list(parent, kernel, folder, choose, first = 0) {
  try {
    /** @type {[{ entries: Entry[], left: number }, unknown]} */
    const [{ entries, left }] = await kernel.ask({ list: folder, first });
    for (const { name, path, className, title, isFolder } of entries) {
      const label = { textContent: name, title: `${className} ${title}`.trim() };
      if (isFolder) {
        const details = add(parent, 'details');
        add(details, 'summary', label);
        details.addEventListener('toggle', () => list(details, kernel, path, choose), { once: true });
      } else add(parent, 'button', { ...label, value: path, onclick: () => choose(path) });
    }
    if (!left) return;
    const more = add(parent, 'button', { textContent: `${left} more…` });
    more.addEventListener('click', () => (more.remove(), list(parent, kernel, folder, choose, first + entries.length)));
  } catch (error) {
    add(parent, 'p', { role: 'alert', textContent: messageOf(error) });
  }
}

/** @param {{ model: Model, el: HTMLElement }} context */
function render({ model, el }) {
  const kernel = new Kernel(model);
  const root = add(el, 'div', { className: 'rootscope-widget' });
  const items = model.get('_browses') ? add(root, 'nav', { ariaLabel: model.get('_name') }) : undefined;
  const pane = add(root, 'div', { className: 'rootscope-pane' });
  const field = items && add(pane, 'input', { ariaLabel: 'Draw option', placeholder: 'Draw option, or for a branch ::cut', spellcheck: false });
  const plot = add(pane, 'div', { className: 'rootscope-plot' });
  const message = add(pane, 'p');
  // JupyterLab leaves the keys and the context menu to such an element.
  Object.assign(root.dataset, { lmSuppressShortcuts: 'true', jpSuppressContextMenu: 'true' });

  const read = kernel.read.bind(kernel);
  const opening = rootscope(kernel).then(async (api) => ({ api, file: await api.open({ name: model.get('_name'), size: model.get('_size'), read }) }));
  /** @type {View | undefined} */
  let view;
  let work = new AbortController();

  async function show() {
    work.abort();
    const { signal } = (work = new AbortController());
    const [item, option] = [model.get('item'), model.get('option')];
    const say = (/** @type {string} */ textContent, role = 'status') => void (signal.aborted || Object.assign(message, { textContent, role }));
    if (field) field.value = option;
    for (const button of items?.querySelectorAll('button') ?? []) button.ariaCurrent = String(Boolean(item) && button.value === item);
    say('Loading… The kernel answers once it is idle.');
    try {
      const { api, file } = await opening;
      // The file of a result has only that.
      const path = item || (items ? '' : (await file.ls())[0]?.name);
      if (path) view = await api.draw(plot, await file.get(path, { signal }), option, { signal });
      if (!signal.aborted) plot.style.visibility = path ? '' : 'hidden';
      say(path ? file.notices.join(' ') : 'Choose an object or a branch.');
    } catch (error) {
      if (!signal.aborted) plot.style.visibility = 'hidden';
      say(messageOf(error), 'alert');
    }
  }

  /** @param {Record<string, string>} traits */
  function change(traits) {
    for (const [name, value] of Object.entries(traits)) model.set(name, value);
    model.save_changes();
  }

  const resize = () => (root.style.height = `${model.get('height')}px`);
  /** @type {[string, () => void][]} */
  const listeners = [['change:item', show], ['change:option', show], ['change:height', resize]];
  for (const [event, hear] of listeners) model.on(event, hear);
  field?.addEventListener('change', () => change({ option: field.value }));
  // A notebook keeps Enter from having its usual effect.
  field?.addEventListener('keydown', ({ key }) => key === 'Enter' && change({ option: field.value }));
  if (items) void list(items, kernel, model.get('_folder'), (item) => change({ option: '', item }));
  resize();
  void show();

  return () => {
    for (const [event, hear] of listeners) model.off(event, hear);
    work.abort();
    void view?.destroy();
    opening.then(({ file }) => file.close(), () => {});
  };
}

export default { render };
