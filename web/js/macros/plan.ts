// Runs the plan file that the command and the Python package run, on the files that the page has.
import type { OpenFile } from '../page/file.js';
import type { Services } from '../page/macros.js';
import type { Brushed } from '../page/tree.js';
import { messageOf } from '../protocol.js';
import type * as api from '../rootscope.js';
import { type Input, isUrl } from './inputs.js';
import { checkedFiles } from './run.js';

const KEYS = {
  plan: 'format version files tree friends aliases first count skipUnreadable draw analyze',
  file: 'file tree',
  friend: 'alias files tree index',
  draw: 'expr cut option brushes',
  analysis: 'steps plots',
  step: 'define as filter name',
  plot: 'expr bins edges weight profile name title after',
};

/** A key that is passed over would change the numbers in silence. */
function checkKeys(object: unknown, kind: keyof typeof KEYS): void {
  if (typeof object !== 'object' || !object || Array.isArray(object)) throw new Error(`In a plan, each ${kind} is an object.`);
  const unknown = Object.keys(object).find((key) => !KEYS[kind].split(' ').includes(key));
  if (unknown !== undefined) throw new Error(`A ${kind} has no "${unknown}". It can have ${KEYS[kind].replaceAll(' ', ', ')}.`);
}

function listOf<T>(list: T[] | undefined, role: string): T[] {
  if (!Array.isArray(list ?? [])) throw new Error(`In a plan, ${role} is an array.`);
  return list ?? [];
}

function checked(given: api.Plan | string): api.Plan {
  let plan: api.Plan;
  try {
    // A key that is null is as if left out.
    plan = JSON.parse(typeof given === 'string' ? given : JSON.stringify(given), (_, value) => value ?? undefined);
  } catch (cause) {
    throw new Error(`The plan is not JSON: ${messageOf(cause)}`, { cause });
  }
  if (plan?.format !== 'rootscope-plan') throw new Error('This is no plan: its "format" is not "rootscope-plan".');
  if (plan.version !== 1) throw new Error(`The plan is of version ${plan.version}, and this Rootscope reads only version 1.`);
  checkKeys(plan, 'plan');
  if (!plan.draw === !plan.analyze) throw new Error('A plan has either "draw" or "analyze".');
  checkKeys(plan.draw ?? plan.analyze, plan.draw ? 'draw' : 'analysis');
  listOf(plan.friends, 'friends').forEach((friend) => checkKeys(friend, 'friend'));
  listOf(plan.analyze?.steps, 'steps').forEach((step) => checkKeys(step, 'step'));
  listOf(plan.analyze?.plots, 'plots').forEach((plot) => checkKeys(plot, 'plot'));
  if (/>>\s*\+/.test(plan.draw?.expr ?? '')) throw new Error('A plan cannot add to an earlier histogram with >>+.');
  return plan;
}

const baseName = (path: string): string => path.replace(/^.*[/\\]/, '');

/** The names that a path of the plan stands for. A browser knows no file's folder, so if no whole path fits, the last part decides. */
function matches(path: string, names: string[]): string[] {
  const fitting = (pattern: string): string[] => {
    const test = new RegExp(`^${pattern.replace(/[.+^${}()|\\]/g, '\\$&').replace(/\*+/g, '[^/]*').replaceAll('?', '[^/]').replaceAll('[!', '[^')}$`);
    return names.filter((name) => test.test(name)).toSorted();
  };
  return [[path].filter((own) => names.includes(own)), fitting(path), fitting(baseName(path))].find((found) => found.length) ?? [];
}

export async function runPlan(services: Services, text: api.Plan | string, options: api.PlanOptions = {}): Promise<api.PlanResult> {
  const [plan, given, { signal, onProgress, base }] = [checked(text), checkedFiles(services, options.files), options];
  const [opened, files, skipped] = [[] as OpenFile[], [] as string[], [] as api.PlanResult['skipped']];

  function inputs(path: string): [name: string, Input | undefined][] {
    const names = isUrl(path) ? [path].filter((own) => given.has(own)) : matches(path, [...given.keys()]);
    if (names.length) return names.map((name) => [name, given.get(name)]);
    return [[path, isUrl(path) || (base && !path.includes('*')) ? new URL(path, base) : undefined]];
  }

  async function treeIn(input: Input | undefined, path: string): Promise<api.Tree> {
    if (!input) throw new Error('No file of that name is open.');
    const file = input instanceof services.OpenFile ? input : await (options.open ?? services.open)(input instanceof URL ? input.href : input, { signal }) as OpenFile;
    if (file !== input) opened.push(file);
    const tree = await file.get(path, { signal });
    if (tree.kind !== 'tree') throw new Error(`"${path}" is no tree.`);
    return tree as api.Tree;
  }

  async function chainOf(part: Pick<api.Plan, 'files' | 'tree'>, maySkip: boolean): Promise<api.Tree> {
    const [trees, seen] = [[] as api.Tree[], new Set<string>()];
    for (const entry of listOf(part.files, 'files')) {
      if (typeof entry !== 'string') checkKeys(entry, 'file');
      const { file, tree = part.tree } = typeof entry === 'string' ? { file: entry } : entry;
      if (typeof file !== 'string' || typeof tree !== 'string') throw new Error('In a plan, files and trees are named by strings.');
      for (const [name, input] of inputs(file)) {
        if (seen.has(`${name}\n${tree}`)) throw new Error(`The plan would count the entries of ${name} twice.`);
        seen.add(`${name}\n${tree}`);
        try {
          trees.push(await treeIn(input, tree));
          files.push(name);
        } catch (cause) {
          signal?.throwIfAborted();
          if (!maySkip) throw new Error(`${name}: ${messageOf(cause)}`, { cause });
          skipped.push({ file: name, cause: messageOf(cause) });
        }
      }
    }
    if (!trees.length) throw new Error(`The plan has no file that can be read. ${skipped.map(({ file, cause }) => `${file}: ${cause}`).join(' ')}`.trim());
    return services.chain(trees);
  }

  try {
    // Without one of its files, a chain would no longer line up with its friends.
    let tree = await chainOf(plan, plan.skipUnreadable === true && !plan.friends?.length);
    for (const friend of plan.friends ?? []) tree = await tree.withFriend(await chainOf({ ...friend, tree: friend.tree ?? plan.tree }, false), friend.alias, { index: friend.index });
    tree = await tree.withAliases(plan.aliases ?? {});
    const { first = 0, count = Infinity, draw, analyze } = plan;
    const call: api.QueryOptions & Brushed = { first, count, signal, onProgress };
    const query: typeof call = { ...call, cut: draw?.cut, option: draw?.option, brushes: listOf(draw?.brushes, 'brushes') };
    const plots: api.QueryResult[] & { cutFlow?: api.CutFlowRow[] } = draw ? [await tree.draw(draw.expr, query)] : await tree.analyze(analyze!, call);
    return { plots: [...plots], cutFlow: plots.cutFlow ?? [], entries: Math.max(0, Math.min(count, tree.entries - first)), files, skipped };
  } finally {
    for (const file of opened) void file.close();
  }
}

