// What an object and the text of its option ask to be drawn.
import { cutNames, parseTreeOption, splitQueryOption } from '../../generated/widget.js';
import type * as api from '../rootscope.js';
import type { Handle } from './objects.js';
import { type Brushed, TreeHandle } from './tree.js';

export interface Subject {
  /** The draw option alone. */
  option: string;
  /** The graphical cuts that it names, packed. The painter tells of any that is not among them. */
  cuts: Uint8Array[];
  /** The same for two options that run the same query. */
  query: string;
  /** The object itself, or for a tree the result of the query, which `onPartial` sees growing. */
  drawn(onPartial?: (partial: Handle) => void): Promise<Handle>;
  /** For a tree, runs the query again and keeps its rows. */
  rows?(call: api.LongCall): Promise<Handle>;
}

export function expressionFor(object: TreeHandle, expression: string): string {
  if (object.kind === 'branch' && (!expression || expression.startsWith('>>'))) return object.name + expression;
  if (!expression) throw new Error(`Say what to draw from the tree ${object.name}: give an expression as the option, such as "x" or "x::y>0".`);
  return expression;
}

export async function prepare(object: Handle, text: string, { brushes = [], ...call }: api.LongCall & Brushed): Promise<Subject> {
  const cutsOf = async (option: string): Promise<Uint8Array[]> =>
    (await Promise.all(cutNames(option).map((name) => object.neighbourDrawable(name, call)))).filter((found) => found !== undefined);
  if (!(object instanceof TreeHandle)) return { option: text, cuts: await cutsOf(text), query: '', drawn: async () => object };

  const { expression, cut, option } = parseTreeOption(text);
  const [mode, rest = ''] = splitQueryOption(option, expression);
  return {
    option: rest,
    cuts: await cutsOf(rest),
    query: JSON.stringify([expression, cut, brushes, mode]),
    rows: (own) => object.draw(expressionFor(object, expression), { cut, option, brushes, keepsRows: true, ...own }),
    drawn: async (onPartial) =>
      object.draw(expressionFor(object, expression), { cut, option, brushes, dropsOption: true, onPartial: onPartial as api.QueryOptions['onPartial'], ...call }),
  };
}
