// plotter.js: the bindings of the module that also paints in three dimensions, and edits. It is loaded on demand.
export { Editor, Plot, default as init } from '../../generated/plotter.js';
