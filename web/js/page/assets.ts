// Finds and loads everything that the API needs besides its own module.
import { ASSETS } from '../../generated/assets.js';
import initWriters from '../../generated/export.js';
import initWidget, { showPanics } from '../../generated/widget.js';
import { type Part, messageOf } from '../protocol.js';

/** What a single HTML file brings with it: its view, and the address of each of its assets. A notebook's `fetch` adds one to those. */
export const carried = (globalThis as { rootscopeCarried?: { link: string; assets: Record<string, string>; fetch?(name: string): Promise<void> } }).rootscopeCarried;

/** The one place that knows where assets are: beside this module, wherever that is, or where a bundler has put them. */
export function assetUrl(name: string): URL {
  if (carried && !carried.assets[name]) throw new Error('This needs the whole app, of which this HTML file has only a part.');
  return carried ? new URL(carried.assets[name]!) : (ASSETS[name]?.() ?? new URL(name, import.meta.url));
}

/** Runs `load` once, but again after a failure, which may have been the network's. */
export function once<T>(name: string, load: (url: URL) => Promise<T>): () => Promise<T> {
  let loading: Promise<T> | undefined;
  return () =>
    (loading ??= (async () => (carried && (await carried.fetch?.(name)), load(assetUrl(name))))().catch((cause) => {
      loading = undefined;
      throw new Error(`Rootscope could not load its file ${carried ? name : assetUrl(name).href}: ${messageOf(cause)}`, { cause });
    }));
}

async function fetchWhole(url: URL): Promise<Response> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`the server answered ${response.status} ${response.statusText}`.trim());
  return response;
}

async function compile(url: URL): Promise<WebAssembly.Module> {
  const response = await fetchWhole(url);
  const streams = response.headers.get('Content-Type') === 'application/wasm';
  return streams ? WebAssembly.compileStreaming(response) : WebAssembly.compile(await response.arrayBuffer());
}

/** Compiled once for all workers, which then also share what the browser optimises. */
export const engineModule = once('worker.wasm', compile);

const PARTS: Part[] = ['querier', 'calculator', 'geometer', 'converter', 'scribe'];
export const partModules = new Map(PARTS.map((part) => [part, once(`${part}.wasm`, compile)]));

export const viewerModule = once('viewer.wasm', compile);

export const loadSpace = once('space.js', (url): Promise<typeof import('../space/index.js')> => import(/* @vite-ignore */ /* webpackIgnore: true */ url.href));

export const loadTools = once('tools.js', (url): Promise<typeof import('../tools/bench.js')> => import(/* @vite-ignore */ /* webpackIgnore: true */ url.href));

export const loadMacros = once('macros.js', (url): Promise<typeof import('../macros/index.js')> => import(/* @vite-ignore */ /* webpackIgnore: true */ url.href));

export const interpreterModule = once('interpreter.wasm', compile);

export const loadWidget = once('widget.wasm', async (url) => {
  await initWidget({ module_or_path: await compile(url) });
  showPanics();
});

export const loadPlotter = once('plotter.wasm', async (url) => {
  const bindings: Promise<typeof import('./plotter.js')> = import(/* @vite-ignore */ /* webpackIgnore: true */ assetUrl('plotter.js').href);
  const [plotter, module] = await Promise.all([bindings, compile(url)]);
  await plotter.init({ module_or_path: module });
  return plotter;
});

export const loadWriters = once('export.wasm', async (url) => initWriters({ module_or_path: await compile(url) }));

export function fontFile(name: string, extension: 'woff2' | 'ttf'): Promise<ArrayBuffer> {
  return once(`fonts/${name}.${extension}`, async (url) => (await fetchWhole(url)).arrayBuffer())();
}

const fonts = new Map<string, () => Promise<unknown>>();

/** A font that cannot be loaded is no reason to have no plot: the browser's own stands in. */
export async function loadFont(name: string): Promise<void> {
  if (!fonts.has(name)) {
    const add = async (url: URL) => document.fonts.add(await new FontFace(`Rootscope ${name}`, await (await fetchWhole(url)).arrayBuffer()).load());
    fonts.set(name, once(`fonts/${name}.woff2`, add));
  }
  await fonts.get(name)!().catch((error) => console.warn(messageOf(error)));
}

const shims: Record<string, string> = {};

/** A worker's script must be of the page's origin. From another, a one-line module of the page's own imports it. */
export function startWorker(name = 'worker.js'): Worker {
  const url = assetUrl(name);
  if (url.origin === self.origin || carried) return new Worker(url, { type: 'module' });
  // An opaque origin, as in a sandboxed frame, cannot load its own blob: URLs.
  const script = `import ${JSON.stringify(url.href)};`;
  shims[name] ??= self.origin === 'null' ? `data:text/javascript,${encodeURIComponent(script)}` : URL.createObjectURL(new Blob([script], { type: 'text/javascript' }));
  return new Worker(shims[name], { type: 'module' });
}
