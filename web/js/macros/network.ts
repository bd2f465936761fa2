// A multilayer perceptron. It is only its layout and its weights, which go to a worker with each calculation.
import type { Services } from '../page/macros.js';
import { bytesOf, columns, number, whole, withFloats } from '../page/numbers.js';
import type { TreeHandle } from '../page/tree.js';
import type { Made, Progress, Task } from '../protocol.js';
import type * as api from '../rootscope.js';

type Layout = Pick<api.Network, 'inputs' | 'outputs' | 'layers'>;

interface Trained extends Pick<api.TrainedNetwork, 'training' | 'test'> {
  weights: string;
  curve: Made;
}

const LEARNING = ['eta', 'epsilon', 'delta', 'etaDecay', 'tau'] as const;

/** A worker takes a missing key for the default, but not one that is undefined. */
const given = (object: object): object => Object.fromEntries(Object.entries(object).filter(([, value]) => value !== undefined));

/** The value of each expression in each entry that passes the cut. */
async function read(tree: TreeHandle, expressions: string[], { cut, first, count, signal }: api.NetworkRows): Promise<Uint8Array[]> {
  let known: Float64Array | undefined;
  const all = [];
  for (const expression of expressions) {
    if (typeof expression !== 'string') throw new Error('The weight and the two sets are expressions, as strings.');
    const { selected, outcome } = await tree.draw(`(${expression}):Entry$>>rows(1,0,1,1,0,1)`, { cut: cut && `(${cut})!=0`, first, count, signal, option: 'col', keepsRows: true });
    if (outcome.rows.length !== 2 * selected) throw new Error('A network takes at most ten million entries. Give a cut or a count.');
    const entries = outcome.rows.subarray(0, selected);
    const isOneEach = entries.length === (known ?? entries).length && entries.every((entry, at) => entry !== entries[at - 1] && entry === (known ?? entries)[at]);
    if (!isOneEach || (!cut && selected !== Math.max(0, Math.min(count ?? Infinity, tree.entries - (first ?? 0))))) {
      throw new Error(`The inputs and outputs need one value in each entry, which ${known && cut ? `${expressions[0]} or ` : ''}${expression} has not. Give an array an index, and cut on its length.`);
    }
    known = entries;
    all.push(bytesOf(outcome.rows.slice(selected)));
  }
  return all;
}

function networkOf(services: Services, source: { layout: string; weights?: string }, layout: Layout): api.Network {
  const ask = <T>(task: Task, call?: api.LongCall): Promise<T> => services.calculate({ network: [source, task] }, call);

  async function train(tree: api.Tree, options: api.TrainingOptions = {}): Promise<api.TrainedNetwork> {
    if (!(tree instanceof services.TreeHandle)) throw new Error('A network is trained on a tree.');
    const { epochs = 100, seed = 0, method, reset, weight, signal, onProgress, onEpoch } = options;
    const rates = Object.fromEntries(LEARNING.map((name) => [name, options[name] === undefined ? undefined : number(options[name], name)]));
    const lesson = { epochs: whole(epochs, 'epochs'), seed: whole(seed, 'seed'), learning: given({ ...rates, method, reset: reset && whole(reset, 'reset') }) };
    const [expressions, sets] = [[...layout.inputs, ...layout.outputs, ...(weight ? [weight] : [])], (['training', 'test'] as const).filter((set) => options[set])];
    const values = await read(tree, [...expressions, ...sets.map((set) => options[set]!)], options);
    const flags = Object.fromEntries(sets.map((set, at) => [set, values[expressions.length + at]]));
    const report = ({ done, total, errors }: Pick<Progress, 'done' | 'total' | 'errors'>): void => {
      if (!errors) return;
      onProgress?.({ done, total, unit: 'epochs' });
      onEpoch?.({ epoch: done, training: errors[0], test: errors[1] });
    };
    const { weights, curve, ...errors } = await ask<Trained>({ train: { ...lesson, ...flags, columns: values.slice(0, expressions.length) } }, { signal, onProgress: report });
    return { ...networkOf(services, { ...source, weights }, layout), ...errors, weights, curve: new services.Derived(curve) };
  }

  async function evaluate(inputs: api.Places | api.Tree, options: api.NetworkRows = {}): Promise<Float64Array[]> {
    const values = inputs instanceof services.TreeHandle ? await read(inputs, layout.inputs, options) : columns(inputs as api.Places);
    return withFloats(await ask({ evaluate: values }, options));
  }

  return {
    ...layout,
    weights: source.weights,
    train,
    evaluate,
    structure: async () => new services.Derived(await ask('picture')),
    export: (language, className = 'Network') => ask({ export: [language, className] }),
  };
}

export async function network(services: Services, layout: string, { activation, weights }: api.NetworkOptions = {}): Promise<api.Network> {
  if (typeof layout !== 'string' || typeof (weights ?? '') !== 'string') throw new Error('network takes a layout such as "x,y:8:type", and its weights are a text.');
  const source = { layout, ...given({ activation, weights }) };
  return networkOf(services, source, await services.calculate({ network: [source, 'describe'] }));
}
