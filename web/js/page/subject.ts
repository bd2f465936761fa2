// What an object and the text of its option ask to be drawn.
import { cutNames, parseTreeOption } from '../../generated/widget.js';
import type * as api from '../rootscope.js';
import { type Handle, TreeHandle } from './objects.js';

export interface Subject {
  /** The draw option alone. */
  option: string;
  /** The graphical cuts that it names, packed. The painter tells of any that is not among them. */
  cuts: Uint8Array[];
  /** The same for two options that run the same query. */
  query: string;
  /** The object itself, or for a tree the result of the query. */
  drawn(): Promise<Handle>;
}

function expressionFor(object: TreeHandle, expression: string): string {
  if (object.kind === 'branch' && (!expression || expression.startsWith('>>'))) return object.name + expression;
  if (!expression) throw new Error(`Say what to draw from the tree ${object.name}: give an expression as the option, such as "x" or "x::y>0".`);
  return expression;
}

export async function prepare(object: Handle, text: string, call: api.LongCall): Promise<Subject> {
  const { expression, cut, option } = object instanceof TreeHandle ? parseTreeOption(text) : { expression: '', cut: '', option: text };
  const cuts = await Promise.all(cutNames(option).map((name) => object.neighbourDrawable(name, call)));
  return {
    option,
    cuts: cuts.filter((found) => found !== undefined),
    query: JSON.stringify([expression, cut]),
    drawn: async () => (object instanceof TreeHandle ? object.draw(expressionFor(object, expression), { cut, ...call }) : object),
  };
}
