// The operations that the panel offers: their fields, and the calls of the API that they make.
import type * as api from '../rootscope.js';
import { parseNumber } from './controls.js';
import { short } from './report.js';

/** The label, and then the usual text, a tick's state, or the choices. */
export type Field = [label: string, usual: string | boolean | Record<string, string>, hint?: string];

interface Context {
  call: api.LongCall;
  text(field: string): string;
  /** The histogram that the field `other` names. */
  other(): Promise<api.Histogram>;
}

interface Operation {
  label: string;
  fields: Record<string, Field>;
  /** Gives the next object, something to read, or both. */
  run(own: api.Histogram, context: Context): Promise<{ object?: api.RootObject; reading?: string }>;
}

function numberIn(text: string): number {
  const value = parseNumber(text);
  if (Number.isNaN(value)) throw new Error(`"${text}" is not a number.`);
  return value;
}

const words = (text: string): string[] => text.split(/[\s,;]+/).filter(Boolean);
const axesIn = (text: string): api.AxisName[] => words(text.replace(/([xyz])/g, ' $1 ')) as api.AxisName[];

/** From text like `x -1 2, y 0 5`. */
function rangesIn(text: string): api.Ranges {
  const all = words(text.replace(/[=:[\]]/g, ' '));
  const triples = Array.from({ length: Math.ceil(all.length / 3) }, (_, at) => all.slice(3 * at, 3 * at + 3));
  if (triples.some((triple) => triple.length < 3 || !/^([xyz]|\d+)$/.test(triple[0]!))) throw new Error('Write each range as its axis and its two ends: x -1 2, y 0 5.');
  return Object.fromEntries(triples.map(([axis, ...ends]) => [axis, ends.map(numberIn)]));
}

const making = (label: string, fields: Operation['fields'], run: (own: api.Histogram, context: Context) => Promise<api.RootObject>): Operation =>
  ({ label, fields, run: async (own, context) => ({ object: await run(own, context) }) });

const reading = (label: string, fields: Operation['fields'], run: (own: api.Histogram, context: Context) => Promise<string>): Operation =>
  ({ label, fields, run: async (own, context) => ({ reading: await run(own, context) }) });

const OTHER: Field = ['Histogram', '', 'name or path in this file'];
const [FACTOR, WIDTH, RANGES]: [Field, Field, Field] = [['Factor', '1'], ['Per bin width', false], ['Within', '', 'x -1 2, y 0 5']];
const INTERVALS = { 'clopper-pearson': 'Clopper-Pearson', normal: 'Normal', wilson: 'Wilson', 'agresti-coull': 'Agresti-Coull', 'feldman-cousins': 'Feldman-Cousins', 'mid-p': 'Mid-P', jeffreys: 'Jeffreys prior', uniform: 'Uniform prior' };

const tested = (name: string, { statistic, ndf, probability, notices }: api.Comparison): string =>
  [`${name} = ${short(statistic, 4)}${ndf ? ` / ${ndf}` : ''}, probability ${short(probability, 3)}`, ...notices].join('\n');

function bins(text: string): number | number[] | undefined {
  const all = words(text).map(numberIn);
  return all.length > 1 ? all : all[0];
}

export const OPERATIONS: Record<string, Operation> = {
  rebin: making('Rebin', { x: ['Along x', '2', 'bins in a group, or edges'], y: ['Along y', ''], z: ['Along z', ''] }, (own, { text, call }) =>
    own.rebin({ x: bins(text('x')), y: bins(text('y')), z: bins(text('z')) }, call)),
  scale: making('Scale', { factor: FACTOR, width: WIDTH }, (own, { text, call }) => own.scale(numberIn(text('factor')), { width: !!text('width'), ...call })),
  normalize: making('Normalise', { total: ['To', '1'], width: WIDTH }, (own, { text, call }) => own.normalize({ total: numberIn(text('total')), width: !!text('width'), ...call })),
  cumulative: making('Cumulate', { backward: ['From above', false] }, (own, { text, call }) => own.cumulative({ backward: !!text('backward'), ...call })),
  smooth: making('Smooth', { passes: ['Passes', '1'] }, (own, { text, call }) => own.smooth(numberIn(text('passes')), call)),
  add: making('Add', { other: OTHER, factor: FACTOR }, async (own, { text, other, call }) => own.add(await other(), numberIn(text('factor')), call)),
  subtract: making('Subtract', { other: OTHER, factor: FACTOR }, async (own, { text, other, call }) => own.subtract(await other(), numberIn(text('factor')), call)),
  multiply: making('Multiply', { other: OTHER }, async (own, { other, call }) => own.multiply(await other(), call)),
  divide: making('Divide', { other: OTHER, binomial: ['Binomial', false] }, async (own, { text, other, call }) => own.divide(await other(), { binomial: !!text('binomial'), ...call })),
  ratioPlot: making('Ratio plot', { other: OTHER }, async (own, { other, call }) => own.ratioPlot(await other(), call)),
  efficiency: making('Efficiency', { other: ['Out of', '', OTHER[2]], interval: ['Interval', INTERVALS], level: ['Level', '0.682689'] }, async (own, { text, other, call }) =>
    own.efficiency(await other(), { interval: text('interval') as api.Interval, level: numberIn(text('level')), ...call })),
  project: making('Project', { axes: ['Onto', 'x', 'x, or x y, or 0 3'], ranges: RANGES }, (own, { text, call }) => own.project(axesIn(text('axes')), { ...rangesIn(text('ranges')), ...call })),
  profile: making('Profile', { axes: ['Against', 'x'], ranges: RANGES, spread: ['Show spread', false] }, (own, { text, call }) =>
    own.profile(axesIn(text('axes')), { errors: text('spread') ? 's' : '', ...rangesIn(text('ranges')), ...call })),
  fitSlices: {
    label: 'Fit slices',
    fields: { axis: ['Along', { y: 'y', x: 'x' }], model: ['Model', 'gaus'], option: ['Option', '', 'L'], parameter: ['Parameter', '1', 'its number, or chi2'] },
    async run(own, { text, call }) {
      const { histograms, failed } = await own.fitSlices(text('axis') as api.AxisName, text('model'), { option: text('option'), ...call });
      const object = text('parameter') === 'chi2' ? histograms.at(-1) : histograms.slice(0, -1)[numberIn(text('parameter'))];
      if (!object) throw new Error(`The model has the parameters 0 to ${histograms.length - 2}.`);
      return { object, reading: failed ? `Left empty, since their fits failed: ${failed} of the slices.` : '' };
    },
  },
  integral: reading('Integral', { ranges: RANGES, width: ['Times bin width', false] }, async (own, { text, call }) => {
    const { value, error } = await own.integral({ ...rangesIn(text('ranges')), width: !!text('width'), ...call });
    return `${short(value, 8)} ± ${short(error, 4)}`;
  }),
  quantiles: reading('Quantiles', { shares: ['Shares', '0.25 0.5 0.75'] }, async (own, { text, call }) =>
    Array.from(await own.quantiles(words(text('shares')).map(numberIn), call), (value) => short(value)).join(', ')),
  kolmogorovTest: reading('Kolmogorov test', { other: OTHER }, async (own, { other, call }) => tested('Distance', await own.kolmogorovTest(await other(), call))),
  chi2Test: reading('Chi-square test', { other: OTHER }, async (own, { other, call }) => tested('χ²/ndf', await own.chi2Test(await other(), call))),
};

export function usualText([, usual]: Field): string {
  return typeof usual === 'object' ? Object.keys(usual)[0]! : usual === false ? '' : String(usual);
}
