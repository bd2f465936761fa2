// Checks the description of an analysis, and puts it as the engine takes it.
import type { WirePlot, WireStep } from '../protocol.js';
import type * as api from '../rootscope.js';

const isText = (value: unknown): value is string => typeof value === 'string';
const areNumbers = (values: unknown): values is number[] => Array.isArray(values) && values.every(Number.isFinite);

function checkStep(step: api.Step, at: number): WireStep {
  const { define, as, filter, name = filter } = (step ?? {}) as Record<string, unknown>;
  if (isText(define) && isText(as) && filter === undefined) return { define: [define, as] };
  if (isText(filter) && isText(name) && define === undefined) return { filter: [name, filter] };
  throw new Error(`Step ${at} must be { define, as } or { filter }, with strings.`);
}

function checkPlot(plot: api.AnalysisPlot, at: number): WirePlot {
  const { expr, bins = [], edges = [], weight = '', profile = false, name = '', title = '', after } = plot ?? {};
  const [expressions, allBins] = [[expr].flat(), [bins].flat(2)];
  const allEdges: unknown = areNumbers(edges) && edges.length ? [edges] : edges;
  if (![...expressions, weight, name, title].every(isText)) throw new Error(`Plot ${at} needs an expr; that, weight, name and title are strings.`);
  if (!areNumbers(allBins) || !Array.isArray(allEdges) || !allEdges.every(areNumbers)) throw new Error(`The bins and edges of plot ${at} must be finite numbers.`);
  if (after !== undefined && !(Number.isInteger(after) && after >= 0 && after < 2 ** 31)) throw new Error(`In plot ${at}, after is a number of steps.`);
  return { expressions, bins: allBins, edges: allEdges, weight, profile: Boolean(profile), name, title, after };
}

export function checkSteps(steps: api.Step[]): WireStep[] {
  if (!Array.isArray(steps)) throw new Error('steps is an array.');
  return steps.map(checkStep);
}

export function checkAnalysis(analysis: api.Analysis): { steps: WireStep[]; plots: WirePlot[] } {
  const { steps = [], plots = [] } = analysis ?? { steps: null };
  if (!Array.isArray(steps) || !Array.isArray(plots)) throw new Error('analyze takes { steps, plots }, which are arrays.');
  return { steps: steps.map(checkStep), plots: plots.map(checkPlot) };
}
