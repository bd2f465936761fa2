// Starts the app.
import init from '../../generated/app.js';
import { messageOf } from '../protocol.js';
import { assetUrl, carried, loadWidget } from './assets.js';
import { RootScopeElement } from './element.js';
import { warmUp } from './pool.js';

/** The first plot has the network to itself for this long. */
const KEEP_AFTER_MS = 3000;

async function keepForOffline(): Promise<void> {
  await navigator.serviceWorker.register(assetUrl('offline.js'));
  const { active } = await navigator.serviceWorker.ready;
  const isInstalled = matchMedia('(display-mode: standalone)').matches;
  active?.postMessage(isInstalled ? 'all' : performance.getEntriesByType('resource').map(({ name }) => name));
  addEventListener('appinstalled', () => active?.postMessage('all'));
}

// The engine loads beside the app, so that it is ready by the time that a file is.
warmUp(1);
loadWidget().catch(() => {});
if (!customElements.get('root-scope')) customElements.define('root-scope', RootScopeElement);
init({ module_or_path: assetUrl('app.wasm') }).catch((error) => {
  document.body.textContent = `Rootscope could not start: ${messageOf(error)}. It needs a browser with WebAssembly SIMD.`;
});
// Only secure pages have service workers, and the app works without one.
if (!carried) setTimeout(() => keepForOffline().catch(() => {}), KEEP_AFTER_MS);
