// space.js: the 3D view, and the GPU. It is loaded on demand, and is given all that it shares with the page.
export { warmUp } from './gpu.js';
export { distances } from './rays.js';
export { Reliefs } from './reliefs.js';
export { SpaceView } from './view.js';
