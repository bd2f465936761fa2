// Starts the app.
import init from '../../generated/app.js';
import { messageOf } from '../protocol.js';
import { assetUrl, loadWidget } from './assets.js';
import { warmUp } from './pool.js';

// The engine loads beside the app, so that it is ready by the time that a file is.
warmUp(1);
loadWidget().catch(() => {});
init({ module_or_path: assetUrl('app.wasm') }).catch((error) => {
  document.body.textContent = `Rootscope could not start: ${messageOf(error)}. It needs a browser with WebAssembly SIMD.`;
});
