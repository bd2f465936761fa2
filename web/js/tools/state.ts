// What the panels have been asked to do. Stored links hold these names, so they never change.
import type { Range } from '../rootscope.js';

export type Tab = 'Edit' | 'Fit' | 'Compute';

export const TABS: Tab[] = ['Edit', 'Fit', 'Compute'];

export type Value = boolean | number | string | number[];

/** By the address of a part, and then by key; `crates/edit` has both. */
export type Edits = Record<string, Record<string, Value>>;

export interface Step {
  name: string;
  /** As they were typed. */
  fields: Record<string, string>;
}

export interface ParameterState {
  name: string;
  /** Where the fit starts; without it, that is chosen. */
  value?: number;
  fixed?: boolean;
  min?: number;
  max?: number;
}

export interface FitState {
  model: string;
  /** A fit option that chooses the objective, or `unbinned`. */
  method: string;
  /** Further options. */
  integral?: boolean;
  minos?: boolean;
  improve?: boolean;
  width?: boolean;
  /** The ends that the user chose, of x and of y. */
  range: [Range | undefined, Range | undefined];
  parameters: ParameterState[];
  /** The fit has been run. Before that, the curve shows its start. */
  done?: boolean;
  components?: boolean;
  pulls?: boolean;
  band?: boolean;
}

export interface State {
  /** The panel that is open. */
  tab?: Tab;
  /** Applied in turn, before any fit. */
  steps: Step[];
  fit?: FitState;
  edits?: Edits;
  /** Projections follow the pointer. */
  follow?: boolean;
}

export const MOST_STEPS = 50;
const MOST_EDITS = 10_000;

const listed = (value: unknown): any[] => (Array.isArray(value) ? value.map((item) => item ?? {}) : []);
const finite = (value: unknown): number | undefined => (Number.isFinite(value) ? (value as number) : undefined);
const flags = (from: any, names: string[]): object => Object.fromEntries(names.filter((name) => from[name] === true).map((name) => [name, true]));
const rangeOf = (ends: any): Range | undefined => (Number.isFinite(ends?.[0]) && Number.isFinite(ends[1]) ? [ends[0], ends[1]] : undefined);

/** What is of no type that an edit can have is kept as one that none accepts, so that the editor tells of it. */
function editsOf(stored: unknown): Edits | undefined {
  const isValue = (value: unknown): boolean => typeof value === 'boolean' || typeof value === 'string' || [value].flat().every(Number.isFinite);
  const parts = Object.entries(stored ?? {}).map(([address, changes]) => [address, Object.entries(changes ?? {})] as const);
  if (parts.reduce((count, [, changes]) => count + changes.length, 0) > MOST_EDITS) throw new Error(`there can be at most ${MOST_EDITS} edits`);
  const checked = parts.map(([address, changes]) => [address, Object.fromEntries(changes.map(([key, value]) => [key, isValue(value) ? value : []]))]);
  return checked.length ? Object.fromEntries(checked) : undefined;
}

export function store(state: State): string {
  return state.tab || state.steps.length || state.fit || state.edits ? JSON.stringify(state) : '';
}

/** Takes text from a link, which may hold anything. */
export function restore(text: string): State {
  const { tab, steps, fit, edits, ...rest } = JSON.parse(text || '{}');
  if (listed(steps).length > MOST_STEPS) throw new Error(`there can be at most ${MOST_STEPS} operations`);
  const step = ({ name, fields }: any): Step => ({ name: String(name), fields: Object.fromEntries(Object.entries(fields ?? {}).map(([key, value]) => [key, String(value)])) });
  const parameter = (own: any): ParameterState => ({ name: String(own.name), value: finite(own.value), ...flags(own, ['fixed']), min: finite(own.min), max: finite(own.max) });
  return {
    tab: TABS.includes(tab) ? tab : undefined,
    steps: listed(steps).map(step),
    fit: fit ? {
      model: String(fit.model ?? ''),
      method: String(fit.method ?? ''),
      range: [rangeOf(fit.range?.[0]), rangeOf(fit.range?.[1])],
      parameters: listed(fit.parameters).map(parameter),
      ...flags(fit, ['integral', 'minos', 'improve', 'width', 'done', 'components', 'pulls', 'band']),
    } : undefined,
    edits: editsOf(edits),
    ...flags(rest, ['follow']),
  };
}
