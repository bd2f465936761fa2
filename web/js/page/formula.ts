// Formulas: their values, and their calculus.
import type { Task } from '../protocol.js';
import type * as api from '../rootscope.js';
import { byParameter, columns, number, range, ranges, whole, withFloats } from './numbers.js';
import { Derived } from './objects.js';
import { modelSource } from './operations.js';
import { calculate } from './pool.js';

async function asker(model: api.Model, given: unknown, options: api.FormulaOptions): Promise<<T>(task: Task) => Promise<T>> {
  const parameters = byParameter(given, 'The parameters', (value) => number(value, 'A parameter'));
  const request = { model: await modelSource(model, options), parameters, range: ranges(options.range).map(range) };
  return (task) => calculate({ formula: [request, task] }, options);
}

export async function parameterNames(model: string, options: api.LongCall): Promise<string[]> {
  return (await asker(model, [], options))('names');
}

export async function evaluate(model: api.Model, places: api.Places, parameters?: api.ByParameter<number>, options: api.FormulaOptions = {}): Promise<Float64Array> {
  return withFloats(await (await asker(model, parameters, options))({ values: columns(places) }));
}

export async function formula(model: api.Model, given?: api.ByParameter<number>, options: api.FormulaOptions = {}): Promise<api.Formula> {
  const ask = await asker(model, given, options);
  const { names, parameters, dimensions } = await ask<api.Formula>('describe');
  const extremum = (sign: number) => async (within?: api.Range) => {
    const [x, value] = withFloats(await ask({ extremum: [within && range(within), sign] }));
    return { x, value };
  };
  return {
    names,
    parameters,
    dimensions,
    evaluate: async (places) => withFloats(await ask({ values: columns(places) })),
    integral: async (within) => ask({ integral: within && range(within) }),
    derivative: async (x, order = 1) => ask({ derivative: [number(x, 'x'), whole(order, 'The order')] }),
    minimum: extremum(1),
    maximum: extremum(-1),
    roots: async (within, level = 0) => withFloats(await ask({ roots: [within && range(within), number(level, 'The level')] })),
    plot: async () => new Derived(await ask('picture')) as api.RootObject as api.OtherObject,
  };
}
