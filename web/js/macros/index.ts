// macros.js: macros, plans and neural networks for the API. It is loaded on demand, and is given all that it shares with the page.
export { network } from './network.js';
export { runPlan } from './plan.js';
export { run } from './run.js';

