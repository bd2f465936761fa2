// Changes to the edits of a plot. An empty set of them is none, so that a link stays short.
import type { State, Value } from './state.js';

export const CANVAS = 'pad';

/** The pad that a part is, or is in. */
export const padOf = (address: string): string => address.match(/^pad(\/(pad|cell)\d+)*/)?.[0] ?? CANVAS;

export const isAdded = (address: string): boolean => /\/new\d+$/.test(address);

/** Such an edit changes the numbers that a fit is of. */
export const isOfData = (key: string): boolean => key === 'binWidth' || key.startsWith('point.');

export function set(state: State, address: string, key: string, value: Value): void {
  ((state.edits ??= {})[address] ??= {})[key] = value;
}

/** Tells whether there were any. */
export function drop(state: State, isMeant: (address: string, key: string) => boolean): boolean {
  let found = false;
  for (const [address, changes] of Object.entries(state.edits ?? {})) {
    for (const key of Object.keys(changes).filter((own) => isMeant(address, own))) found = delete changes[key];
    if (!Object.keys(changes).length) delete state.edits![address];
  }
  if (!Object.keys(state.edits ?? {}).length) state.edits = undefined;
  return found;
}

export function valuesOf(state: State, isMeant: (key: string) => boolean): Value[] {
  return Object.values(state.edits ?? {}).flatMap((changes) => Object.entries(changes).filter(([key]) => isMeant(key)).map(([, value]) => value));
}

/** Gives the address of the new thing. */
export function add(state: State, pad: string, kind: string): string {
  const numbers = Object.keys(state.edits ?? {}).filter((own) => isAdded(own) && padOf(own) === pad).map((own) => Number(own.match(/\d+$/)));
  const address = `${pad}/new${Math.max(0, ...numbers) + 1}`;
  set(state, address, 'add', kind);
  if (kind === 'text' || kind === 'note') set(state, address, 'text', 'Text');
  return address;
}

/** The words of an option, and the edits that are about the same thing, as address and key with a space between. */
const RIVALS: [word: RegExp, edit: RegExp][] = [
  [/^=/, /^pad\/[a-z]+1 option$/],
  [/^log\w*x/, / log\.x$/],
  [/^log\w*y/, / log\.y$/],
  [/^log\w*z/, / log\.z$/],
  [/^grid/, / grid\.[xy]$/],
  [/^tick/, / ticks\.[xy]$/],
  [/^pal/, / palette$/],
  [/^notitle/, /\/title show$/],
  [/^(nostat|opt)/, /\/statistics (?!at$|text\.|line\.|fill\.|border$|digits$)/],
];

/** Drops the edits that would hide what these words of an option do. */
export function yieldToOption(state: State, words: string[]): boolean {
  const rivals = RIVALS.filter(([word]) => words.some((own) => word.test(own)));
  return drop(state, (address, key) => rivals.some(([, edit]) => edit.test(`${address} ${key}`)));
}
