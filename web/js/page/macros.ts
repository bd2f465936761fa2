// The way in to macros.js, which is loaded on demand and is given all that it shares with the page.
import type * as api from '../rootscope.js';
import { interpreterModule, loadMacros, startWorker } from './assets.js';
import { pdf, picture } from './book.js';
import { OpenFile, open } from './file.js';
import { Derived } from './objects.js';
import { calculate, readForWorker } from './pool.js';
import { TreeHandle, chain } from './tree.js';
import { write } from './write.js';

export const services = { Derived, OpenFile, TreeHandle, calculate, chain, interpreterModule, open, pdf, picture, readForWorker, startWorker, write };

export type Services = typeof services;

export const run: typeof api.run = async (...given) => (await loadMacros()).run(services, ...given);

export const network: typeof api.network = async (...given) => (await loadMacros()).network(services, ...given);

export const runPlan: typeof api.runPlan = async (...given) => (await loadMacros()).runPlan(services, ...given);
