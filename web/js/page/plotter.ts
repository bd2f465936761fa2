// plotter.js: the bindings of the module that also paints in three dimensions. It is loaded on demand.
export { Plot, default as init } from '../../generated/plotter.js';
