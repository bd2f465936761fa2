// The operations on histograms. Every handle has them; the worker refuses what is no histogram.
import type { Made, ModelSource } from '../protocol.js';
import type * as api from '../rootscope.js';
import { fitSettings, number, numbers, range, whole, withFloats } from './numbers.js';
import { calculate, calculating } from './pool.js';

type Options<Name extends keyof api.Operations, At extends number> = NonNullable<Parameters<api.Operations[Name]>[At]>;

const SPREADS = { '': 'ErrorOfMean', s: 'StandardDeviation', i: 'OfIntegers', g: 'FromWeights' };

function axisOf(name: unknown): number {
  if (typeof name === 'string' && /^[xyz]$|^\d{1,4}$/.test(name)) return /\d/.test(name) ? Number(name) : 'xyz'.indexOf(name);
  if (typeof name !== 'number') throw new Error(`An axis is "x", "y", "z" or a number, not ${JSON.stringify(name)}. For several, give an array.`);
  return whole(name, 'An axis');
}

const rangesIn = (options: api.Ranges): [number, api.Range][] =>
  Object.entries(options).filter(([key, ends]) => /^[xyz]$|^\d+$/.test(key) && ends).map(([key, ends]) => [axisOf(key), range(ends)]);

async function packed(other: unknown, options?: api.LongCall): Promise<Uint8Array> {
  if (!(other instanceof Operand)) throw new Error('This takes an object from a file, or one that has been computed.');
  return other.operand(options);
}

export async function modelSource(model: api.Model, options?: api.LongCall): Promise<ModelSource> {
  if (typeof model === 'string') return { text: model };
  if (!(model instanceof Operand)) throw new Error('A model is a formula such as "gaus", or a TF1 from a file.');
  return { stored: await model.operand(options) };
}

export abstract class Operand implements api.Operations {
  /** The packed object that calculations take. */
  abstract operand(options?: api.LongCall): Promise<Uint8Array>;

  protected abstract made(made: Made): api.RootObject;

  private async operate<T>(operation: Record<string, unknown>, options?: api.LongCall): Promise<T> {
    const [own] = await Promise.all([this.operand(options), calculating.load('calculator')]);
    return calculate({ operate: [own, operation] }, options);
  }

  private async derive<T = api.Histogram>(operation: Record<string, unknown>, options?: api.LongCall): Promise<T> {
    return this.made(await this.operate(operation, options)) as T;
  }

  async add(other: api.Histogram, factor = 1, options?: api.LongCall): Promise<api.Histogram> {
    return this.derive({ add: [await packed(other, options), number(factor, 'A factor')] }, options);
  }

  async subtract(other: api.Histogram, factor = 1, options?: api.LongCall): Promise<api.Histogram> {
    return this.add(other, -number(factor, 'A factor'), options);
  }

  async multiply(other: api.Histogram, options?: api.LongCall): Promise<api.Histogram> {
    return this.derive({ multiply: await packed(other, options) }, options);
  }

  async divide(other: api.Histogram, options: Options<'divide', 1> = {}): Promise<api.Histogram> {
    return this.derive({ divide: [await packed(other, options), !!options.binomial] }, options);
  }

  async scale(factor: number, options: Options<'scale', 1> = {}): Promise<api.Histogram> {
    return this.derive({ scale: [number(factor, 'A factor'), !!options.width] }, options);
  }

  async normalize(options: Options<'normalize', 0> = {}): Promise<api.Histogram> {
    return this.derive({ normalize: [number(options.total ?? 1, 'The total'), !!options.width] }, options);
  }

  async rebin(bins: Options<'rebin', 0>, options?: api.LongCall): Promise<api.Histogram> {
    const each = typeof bins === 'object' && bins && !('length' in bins) ? [bins.x, bins.y, bins.z] : [bins ?? NaN];
    const given = each.slice(0, each.findLastIndex((own) => own !== undefined) + 1);
    return this.derive({ rebin: given.map((own = 1) => (typeof own === 'number' ? whole(own, 'A group of bins') : numbers(own, 'The edges'))) }, options);
  }

  async cumulative(options: Options<'cumulative', 0> = {}): Promise<api.Histogram> {
    return this.derive({ cumulative: !options.backward }, options);
  }

  async smooth(passes = 1, options?: api.LongCall): Promise<api.Histogram> {
    return this.derive({ smooth: whole(passes, 'The number of passes') }, options);
  }

  async project(axes: Options<'project', 0>, options: api.Ranges = {}): Promise<api.Histogram> {
    return this.derive({ project: [[axes].flat().map(axisOf), rangesIn(options)] }, options);
  }

  async profile(axes: Options<'profile', 0>, options: Options<'profile', 1> = {}): Promise<api.Histogram> {
    const { errors = '' } = options;
    if (!Object.hasOwn(SPREADS, errors)) throw new Error('The errors of a profile are "", "s", "i" or "g".');
    return this.derive({ profile: [[axes].flat().map(axisOf), rangesIn(options), SPREADS[errors]] }, options);
  }

  async fitSlices(axis: api.AxisName, model: api.Model = 'gaus', options: Options<'fitSlices', 2> = {}): Promise<api.Slices> {
    const fitSlices = [axisOf(axis), await modelSource(model, options), fitSettings(options), number(options.minEntries ?? 0, 'minEntries')];
    const { histograms, failed } = await this.operate<{ histograms: Made[]; failed: number }>({ fitSlices }, options);
    return { histograms: histograms.map((made) => this.made(made) as api.Histogram), failed };
  }

  async integral(options: Options<'integral', 0> = {}): Promise<{ value: number; error: number }> {
    const [value, error] = withFloats(await this.operate({ integral: [rangesIn(options), !!options.width] }, options));
    return { value, error };
  }

  async quantiles(shares: ArrayLike<number>, options?: api.LongCall): Promise<Float64Array> {
    return withFloats(await this.operate({ quantiles: numbers(shares, 'The shares') }, options));
  }

  async kolmogorovTest(other: api.Histogram, options?: api.LongCall): Promise<api.Comparison> {
    return this.operate({ kolmogorovTest: await packed(other, options) }, options);
  }

  async chi2Test(other: api.Histogram, options: Options<'chi2Test', 1> = {}): Promise<api.Comparison> {
    return this.operate({ chi2Test: [await packed(other, options), options.weights] }, options);
  }

  async efficiency(total: api.Histogram, options: Options<'efficiency', 1> = {}): Promise<api.Graph | api.Histogram> {
    return this.derive({ efficiency: [await packed(total, options), options.interval ?? 'clopper-pearson', options.level] }, options);
  }

  async ratio(other: api.Histogram, options?: api.LongCall): Promise<api.Graph> {
    return this.derive({ ratio: await packed(other, options) }, options);
  }

  async ratioPlot(other: api.Histogram, options?: api.LongCall): Promise<api.Histogram> {
    return this.derive({ ratioPlot: await packed(other, options) }, options);
  }
}
