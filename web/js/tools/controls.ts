// The look of the panels, and their small parts. Text is only ever set as text.

export const STYLE = `
  :host { display: flex; flex-direction: column; height: 100%; color-scheme: var(--rootscope-scheme, light); box-sizing: border-box; border: solid var(--rootscope-line, #d9dee6); border-width: 0 0 0 1px; background: var(--rootscope-panel, #f5f7fa); color: var(--rootscope-ink, #1c2430); font: 13px/1.4 system-ui, sans-serif }
  * { box-sizing: border-box }
  [hidden] { display: none !important }
  p, ol { margin: 0; padding: 0 }
  nav { display: flex; gap: 4px; padding: 6px 8px; border-bottom: 1px solid var(--rootscope-line, #d9dee6) }
  nav .dismiss { margin-left: auto }
  section { display: flex; flex: 1; flex-direction: column; gap: 9px; padding: 10px; overflow: hidden auto }
  section > * { flex: none }
  button, input, select { min-width: 0; padding: 3px 7px; border: 1px solid var(--rootscope-edge, #c3cad5); border-radius: 5px; background: var(--rootscope-ground, white); color: inherit; font: inherit }
  button { cursor: pointer; white-space: nowrap }
  button:hover { background: var(--rootscope-hover, #e8eff9) }
  :focus-visible { outline: 2px solid var(--rootscope-accent, #1a5fb4); outline-offset: -1px }
  [aria-pressed="true"] { background: var(--rootscope-tint, #e1ecfa); color: var(--rootscope-accent, #1a5fb4) }
  [aria-invalid="true"] { border-color: var(--rootscope-danger, #a51d2d); outline-color: var(--rootscope-danger, #a51d2d) }
  .primary, .primary:hover { padding-inline: 20px; border-color: #1a5fb4; background: #1a5fb4; color: white }
  .dismiss { padding: 0 6px; border: 0; background: none; color: var(--rootscope-faint, #5d6776); font-size: 17px }
  .line { display: flex; align-items: center; gap: 6px }
  .line.wraps { flex-wrap: wrap; gap: 4px 12px }
  .line > .name { flex: none; width: 52px; color: var(--rootscope-faint, #5d6776) }
  .line > input[type="text"], .line > select { flex: 1; width: 0 }
  .line > select.narrow { flex: 0 0 68px }
  label { display: flex; align-items: center; gap: 4px }
  input[type="text"] { font: 12px/18px ui-monospace, "DejaVu Sans Mono", Menlo, Consolas, monospace }
  input[type="checkbox"] { margin: 0 }
  input[type="range"] { flex: 1; height: 16px; margin: 0; padding: 0; accent-color: var(--rootscope-accent, #1a5fb4) }
  .card { display: grid; grid-template-columns: minmax(0, 1fr); gap: 4px; padding: 6px 8px; border: 1px solid var(--rootscope-line, #d9dee6); border-radius: 6px; background: var(--rootscope-ground, white); list-style: none }
  .cards { display: grid; grid-template-columns: minmax(0, 1fr); gap: 5px }
  .cards:empty, p:empty { display: none }
  .card b { flex: 0 0 66px; overflow: hidden; font-weight: 600; text-overflow: ellipsis }
  .card b.wide { flex: 1 }
  .card .line > input.value { flex: 0 0 92px }
  .card .line > input.limit { flex: 0 0 54px; padding-block: 0 }
  .card .line > .name { width: 84px }
  .card output { flex: 1; font-variant-numeric: tabular-nums; white-space: pre-line; overflow-wrap: anywhere }
  .faint { color: var(--rootscope-faint, #5d6776) }
  .good { color: var(--rootscope-good, #1b6e3c) }
  .verdict { font-weight: 600 }
  .notice, .failure { padding: 5px 8px; border-radius: 5px; background: #fff3cd; color: #5c4400; white-space: pre-line; overflow-wrap: anywhere }
  .failure { background: var(--rootscope-danger-tint, #fdecee); color: var(--rootscope-danger, #a51d2d) }
  .matrix { overflow: auto }
  table { border-spacing: 1px; font-size: 11px; font-variant-numeric: tabular-nums }
  caption { color: var(--rootscope-faint, #5d6776); font-size: 12px; text-align: left; white-space: nowrap }
  th { max-width: 60px; padding: 0 3px; overflow: hidden; color: var(--rootscope-faint, #5d6776); font-weight: 400; text-overflow: ellipsis }
  td { padding: 0 }
  td button { color: #1c2430; width: 100%; min-width: 42px; padding: 2px 3px; border: 0; border-radius: 2px }
  fieldset { display: grid; grid-template-columns: minmax(0, 1fr); gap: 4px; min-width: 0; margin: 0; padding: 4px 8px 8px; border: 1px solid var(--rootscope-line, #d9dee6); border-radius: 6px; background: var(--rootscope-ground, white) }
  legend { padding: 0 4px; font-weight: 600 }
  fieldset .line > .name { width: 84px; overflow: hidden; text-overflow: ellipsis; white-space: nowrap }
  fieldset .line > input[type="number"], textarea { flex: 1; width: 0 }
  textarea { padding: 3px 7px; border: 1px solid var(--rootscope-edge, #c3cad5); border-radius: 5px; background: inherit; color: inherit; font: 12px/18px ui-monospace, "DejaVu Sans Mono", Menlo, Consolas, monospace; resize: vertical }
  input[type="color"] { flex: 0 0 48px; height: 26px; padding: 1px 2px }
  fieldset .dismiss { font-size: 14px }
  fieldset .dismiss:disabled { visibility: hidden }
  button:disabled { opacity: 0.5; cursor: default }
  .line.adders { gap: 4px }
  fieldset .name:has(~ input:nth-of-type(4)) { display: none }
  .small { height: 210px }
  .small:empty { display: none }
`;

type Child = Node | string;

export function make<K extends keyof HTMLElementTagNameMap>(tag: K, properties: Partial<HTMLElementTagNameMap[K]> = {}, ...children: Child[]): HTMLElementTagNameMap[K] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export const line = (...children: Child[]): HTMLElement => make('div', { className: 'line' }, ...children);

export const named = (name: string, ...children: Child[]): HTMLElement => line(make('span', { className: 'name' }, name), ...children);

export const button = (text: string, onclick: () => void, properties: Partial<HTMLButtonElement> = {}): HTMLButtonElement =>
  make('button', { type: 'button', onclick, ...properties }, text);

export function textBox(label: string, changed: (text: string) => void, properties: Partial<HTMLInputElement> = {}): HTMLInputElement {
  const box = make('input', { type: 'text', ariaLabel: label, spellcheck: false, autocomplete: 'off', ...properties });
  box.addEventListener('change', () => changed(box.value.trim()));
  return box;
}

/** A decimal comma and a typeset minus are read too. NaN for what is no number. */
export const parseNumber = (text: string): number => (text.trim() ? Number(text.replace('−', '-').replace(/^([^,.]*),(?!\d{3}$)/, '$1.')) : NaN);

/** An empty box gives nothing. One that holds no number is marked, and changes nothing. */
export function numberBox(label: string, changed: (value?: number) => void, properties: Partial<HTMLInputElement> = {}): HTMLInputElement {
  const box = textBox(label, (text) => {
    const isValid = !text || Number.isFinite(parseNumber(text));
    box.ariaInvalid = String(!isValid);
    if (isValid) changed(text ? parseNumber(text) : undefined);
  }, properties);
  return box;
}

export function tick(text: string, changed: (checked: boolean) => void, properties: Partial<HTMLInputElement> = {}): [HTMLLabelElement, HTMLInputElement] {
  const box = make('input', { type: 'checkbox', ...properties });
  box.addEventListener('change', () => changed(box.checked));
  return [make('label', { title: properties.title ?? '' }, box, text), box];
}

export const optionsOf = (choices: Record<string, string>): HTMLOptionElement[] => Object.entries(choices).map(([value, text]) => make('option', { value }, text));

export function choice(label: string, choices: Record<string, string>, changed: (value: string) => void, className = ''): HTMLSelectElement {
  const list = make('select', { ariaLabel: label, className }, ...optionsOf(choices));
  list.addEventListener('change', () => changed(list.value));
  return list;
}

/** A list that does something when an entry is chosen, and then shows its heading again. */
export function menu(label: string, heading: string, choices: Record<string, string>, chosen: (value: string) => void, className = ''): HTMLSelectElement {
  const list = choice(label, { '': heading, ...choices }, (value) => {
    list.value = '';
    if (value) chosen(value);
  }, className);
  return list;
}

/** Sets a box's text, unless the user is in the middle of typing another. */
export function fill(box: HTMLInputElement, text: string): void {
  if (box.matches(':focus') && box.dataset.shown !== undefined && box.dataset.shown === text) return;
  [box.value, box.dataset.shown, box.ariaInvalid] = [text, text, 'false'];
}
