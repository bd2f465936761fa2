// The result of a fit as text, LaTeX and JSON.
import type { FitNumbers } from '../rootscope.js';

export function short(value: number, digits = 6): string {
  const near = Number(value.toPrecision(digits));
  return near && (Math.abs(near) < 1e-4 || Math.abs(near) >= 1e7) ? near.toExponential() : String(near);
}

/** A value and its errors to the place of the smallest one's second digit, and the power of ten that they share. */
function rounded(value: number, errors: number[]): [texts: string[], power: number] {
  const [least, most] = [Math.min(...errors.map(Math.abs).filter(Boolean)), Math.max(...[value, ...errors].map(Math.abs))];
  if (!Number.isFinite(least) || !Number.isFinite(most)) return [[value, ...errors].map((each) => short(each)), 0];
  const power = most >= 1e6 || most < 1e-3 ? Math.floor(Math.log10(most)) : 0;
  const decimals = Math.min(Math.max(1 + power - Math.floor(Math.log10(least)), 0), 15);
  return [[value, ...errors].map((each) => (each / 10 ** power).toFixed(decimals)), power];
}

export function errorText({ errors, minos, fixed, atLimit }: FitNumbers, at: number): string {
  if (fixed[at]) return 'fixed';
  const [down, up] = minos?.[at] ?? [];
  const text = down === undefined || up === undefined ? `± ${short(errors[at]!, 3)}` : `−${short(-down, 3)} +${short(up, 3)}`;
  return (Number.isNaN(errors[at]) ? 'error unknown' : text) + (atLimit[at] ? ' at limit' : '');
}

export function quality({ chi2, ndf, probability, minimum }: FitNumbers): string {
  if (Number.isNaN(chi2)) return `−2 ln L = ${short(minimum, 8)}`;
  return `χ²/ndf = ${short(chi2, 5)} / ${ndf}${Number.isNaN(probability) ? '' : `, probability ${short(probability, 3)}`}`;
}

export function asText(result: FitNumbers, model: string): string {
  const { names, values, correlation, notices, converged, range } = result;
  const width = Math.max(...names.map((name) => name.length));
  return [
    `${model}, ${range.map(([low, high], axis) => `${'xyz'[axis]} from ${short(low)} to ${short(high)}`).join(', ')}`,
    `${converged ? 'Converged' : 'NOT CONVERGED'}: ${quality(result)}`,
    ...notices,
    '',
    ...names.map((name, at) => `${name.padEnd(width)}  ${short(values[at]!, 8).padStart(14)}  ${errorText(result, at)}`),
    '',
    'Correlations',
    ...names.map((name, at) => `${name.padEnd(width)}  ${correlation[at]!.map((entry) => entry.toFixed(3).padStart(7)).join('')}`),
    '',
  ].join('\n');
}

const escaped = (text: string): string =>
  text.replace(/\s+/g, ' ').replace(/[\\~^{}$&#%_]/g, (special) => ({ '\\': '\\textbackslash{}', '~': '\\textasciitilde{}', '^': '\\textasciicircum{}' })[special] ?? `\\${special}`);

const typeset = (value: number, digits: number): string => short(value, digits).replace(/e\+?(-?\d+)/, ' \\times 10^{$1}');

export function asLatex(result: FitNumbers): string {
  const { names, values, errors, minos, fixed, atLimit, chi2, ndf, probability, converged, notices } = result;
  const row = (name: string, at: number): string => {
    const [[value, first, second], power] = rounded(values[at]!, minos?.[at] ?? [errors[at]!]);
    const both = minos ? `${value}_{${first}}^{+${second}}` : `${value} \\pm ${first}`;
    const isBare = fixed[at] || Number.isNaN(errors[at]);
    const text = isBare ? typeset(values[at]!, 6) : power ? `(${both}) \\times 10^{${power}}` : both;
    return `${escaped(name)} & $${text}$${fixed[at] ? ' (fixed)' : atLimit[at] ? ' (at limit)' : ''}`;
  };
  const last = [
    ...(converged ? [] : ['\\multicolumn{2}{l}{The fit has not converged}']),
    ...(Number.isNaN(chi2) ? [] : [`$\\chi^2/\\mathrm{ndf}$ & $${typeset(chi2, 4)}/${ndf}$`]),
    ...(Number.isNaN(probability) ? [] : [`Probability & $${typeset(probability, 2)}$`]),
  ];
  const rows = (texts: string[]): string[] => [...texts.map((text) => `  ${text} \\\\`), '  \\hline'];
  const table = [...rows([]), ...rows(['Parameter & Value']), ...rows(names.map(row)), ...(last.length ? rows(last) : [])];
  return [...notices.map((notice) => `% ${escaped(notice)}`), '\\begin{tabular}{lr}', ...table, '\\end{tabular}', ''].join('\n');
}

export const asJson = (result: FitNumbers, model: string, option: string): string => JSON.stringify({ model, option, ...result }, null, 2);
