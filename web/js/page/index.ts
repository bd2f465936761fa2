// rootscope.js: the public API, and the <root-scope> element.
import type * as api from '../rootscope.js';
import { pdf as pdfOfPages } from './book.js';
import { RootScopeElement } from './element.js';
import { open as openFile } from './file.js';
import { fit as fitModel } from './fit.js';
import { evaluate as evaluateFormula, formula as makeFormula } from './formula.js';
import { overlay as overlayObjects } from './overlay.js';
import { draw as drawOnStage } from './stage.js';
import { chain as chainTrees } from './tree.js';
import { merge as mergeFiles, write as writeFile } from './write.js';

export const open: typeof api.open = openFile;
export const draw: typeof api.draw = drawOnStage;
export const chain: typeof api.chain = chainTrees;
export const fit: typeof api.fit = fitModel;
export const evaluate: typeof api.evaluate = evaluateFormula;
export const formula: typeof api.formula = makeFormula;
export const overlay: typeof api.overlay = overlayObjects;
export const pdf: typeof api.pdf = pdfOfPages;
export const write: typeof api.write = writeFile;
export const merge: typeof api.merge = mergeFiles;
export { network, run, runPlan } from './macros.js';

if (!customElements.get('root-scope')) customElements.define('root-scope', RootScopeElement);
