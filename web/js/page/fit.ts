// Fits, and what can be asked of their results.
import type { Made, Task } from '../protocol.js';
import type * as api from '../rootscope.js';
import { bytesOf, columns, fitSettings, number, whole, withFloats } from './numbers.js';
import { Computed, Derived, Handle } from './objects.js';
import { modelSource } from './operations.js';
import { calculate, calculating } from './pool.js';
import { expressionFor } from './subject.js';
import { TreeHandle } from './tree.js';

/** The start of a fit, before it is run. */
export interface Preview {
  outcome: api.FitNumbers;
  /** For each parameter, where values are worth trying. */
  spans: api.Range[];
  picture: Handle;
}

const checked = ({ components, pulls, band }: api.FitExtras): api.FitExtras => ({ components: !!components, pulls: !!pulls, band: band && number(band, 'A band') || undefined });

/** Data, a model and settings, as a worker takes them. */
export class Fitting {
  private constructor(private readonly request: { settings: object }) {}

  static async of(given: api.RootObject, model: api.Model, options: api.FitOptions): Promise<Fitting> {
    if (!(given instanceof Handle)) throw new Error('fit takes an object from file.get or tree.draw as its first argument.');
    const [settings, { expression = '', cut, first, count, signal, onProgress }] = [fitSettings(options), options];
    if (given instanceof TreeHandle ? given.kind === 'tree' && !expression : expression || cut) {
      throw new Error('A tree is fitted unbinned, and needs an expression, such as { expression: "mass" }. Other objects take neither that nor a cut.');
    }
    calculating.load('calculator').catch(() => {});
    const data = given instanceof TreeHandle ? await given.draw(expressionFor(given, expression), { cut, first, count, signal, onProgress, keepsRows: true }) : given;
    const [object, source] = await Promise.all([data.operand({ signal }), modelSource(model, { signal })]);
    const ofQuery = data instanceof Computed && { points: data.outcome.picture, rows: data.hasRows ? [bytesOf(data.outcome.rows), data.outcome.grows] : undefined };
    return new Fitting({ object, model: source, settings, ...ofQuery } as { settings: object });
  }

  private ask<T>(task: Task, options?: api.LongCall, request = this.request): Promise<T> {
    return calculate({ fit: [request, task] }, options);
  }

  async preview(extras: api.FitExtras, options?: api.LongCall): Promise<Preview> {
    const { picture, ...rest } = await this.ask<Omit<Preview, 'picture'> & { picture: Made }>({ preview: checked(extras) }, options);
    return { ...rest, picture: new Derived(picture) };
  }

  async solve(call?: api.LongCall): Promise<api.FitResult> {
    const outcome = await this.ask<api.FitNumbers>('solve', call);
    const { names, values, errors, covariance } = outcome;
    const explore = async (which: unknown[], sigmas: unknown, points: unknown, options: api.LongCall): Promise<api.Graph> => {
      const numbered = which.map((key) => (typeof key === 'string' && names.includes(key) ? names.indexOf(key) : whole(key, `A parameter that is none of ${names.join(', ')}`)));
      const settings = { ...this.request.settings, start: values.map((value, at) => [String(at), value]) };
      const task = { explore: [numbered, number(sigmas, 'sigmas'), whole(points, 'points')] };
      return new Derived(await this.ask(task, options, { ...this.request, settings })) as api.RootObject as api.Graph;
    };
    const methods: Omit<api.FitResult, keyof api.FitNumbers> = {
      plot: async (options = {}) => new Derived(await this.ask({ picture: [outcome, checked(options)] }, options)) as api.RootObject as api.AnyObject,
      band: async (places, options = {}) => {
        const [heights, widths] = withFloats(await this.ask({ band: [outcome, columns(places), number(options.level ?? 0.95, 'A level')] }, options));
        return { values: heights, widths };
      },
      scan: (parameter, { sigmas = 2, points = 41, ...options } = {}) => explore([parameter], sigmas, points, options),
      contour: (x, y, { sigmas = 1, points = 40, ...options } = {}) => explore([x, y], sigmas, points, options),
    };
    const correlation = covariance.map((row, a) => row.map((entry, b) => entry === 0 ? 0 : a === b ? entry / entry : entry / (errors[a]! * errors[b]!)));
    // The methods are not listed, so that a result can be cloned, and written as JSON.
    const unlisted = Object.fromEntries(Object.entries(methods).map(([name, value]) => [name, { value }]));
    return Object.defineProperties({ ...structuredClone(outcome), correlation }, unlisted) as api.FitResult;
  }
}

export async function fit(object: api.RootObject, model: api.Model, options: api.FitOptions = {}): Promise<api.FitResult> {
  return (await Fitting.of(object, model, options)).solve(options);
}
