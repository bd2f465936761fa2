// The menu on a plot that saves and copies it.
import { messageOf } from '../protocol.js';
import type * as api from '../rootscope.js';
import { download, element } from './dom.js';

export const MENU_STYLE = `
  .menus { top: var(--rootscope-controls-top, 4px); right: 4px; display: flex; align-items: start; gap: 4px; opacity: var(--rootscope-controls-opacity, 0); color: #1c2430 }
  :host(:hover) .menus, .menus:focus-within, .menus:has([open]) { opacity: 1 }
  .export summary, .tool { padding: 2px 9px; border: 1px solid #c9d0da; border-radius: 5px; background: #fffffff0; color: inherit; font: inherit; list-style: none; cursor: pointer; user-select: none }
  .export summary::-webkit-details-marker { display: none }
  .export summary:hover, .menus button:hover { background: #e8eff9 }
  .choices { position: absolute; top: 27px; right: 0; display: grid; width: 210px; max-height: var(--room); overflow: auto; padding: 4px; border: 1px solid #c9d0da; border-radius: 7px; background: white; box-shadow: 0 4px 14px #0002 }
  .choices button { all: unset; flex: 1; padding: 4px 8px; border-radius: 4px; cursor: pointer }
  .choices button:focus-visible { outline: 2px solid #1a5fb4 }
  .choices .row { display: flex; align-items: center; gap: 4px; padding-right: 4px }
  .choices input { width: 44px; font: inherit }
  .choices p { margin: 4px 0 0; padding: 6px 8px 2px; border-top: 1px solid #e3e7ed; overflow-wrap: anywhere; white-space: pre-line }
  .choices p:empty { display: none }
`;

export interface Exporter extends Pick<api.View, 'export' | 'copy'> {
  /** For the files, without an extension. */
  readonly fileName: string;
  /** The label and the extension of each file that it offers besides PNG, if those are not a plot's. */
  readonly formats?: [label: string, format: api.ExportFormat, extension: string][];
  exportDirectory?: (options: api.PdfOptions) => Promise<Blob>;
}

function fill(choices: HTMLElement, view: Exporter, close: () => void, signal: AbortSignal): void {
  const status = Object.assign(document.createElement('p'), { role: 'status' });

  function offer(label: string, parent: HTMLElement, act: (options: api.PdfOptions) => Promise<string | void>): void {
    Object.assign(element('button', '', parent), { type: 'button', textContent: label }).addEventListener('click', async () => {
      const notices = new Set<string>();
      status.textContent = 'Working…';
      const onProgress = ({ done, total }: api.Progress): void => void (status.textContent = `Page ${done + 1} of ${total}…`);
      const outcome = await act({ signal, onProgress, onNotice: (notice) => notices.add(notice) }).catch(messageOf);
      status.textContent = [...(outcome ? [outcome] : []), ...notices].join('\n');
      if (!status.textContent) close();
    });
  }

  const save = (format: api.ExportFormat, extension: string = format) => async (options: api.ExportOptions) => download(await view.export(format, options), `${view.fileName}.${extension}`);
  const formats = view.formats ?? (['pdf', 'svg', 'eps'] as const).map((format) => [format.toUpperCase(), format, format] as const);
  for (const [text, format, extension] of formats) offer(text, choices, save(format, extension));
  const row = element('div', 'row', choices);
  offer('PNG', row, (options) => save('png')({ ...options, scale: scale.valueAsNumber }));
  const label = Object.assign(element('label', 'row', row), { textContent: 'Scale' });
  const scale = Object.assign(element('input', '', label), { type: 'number', min: '0', step: 'any', value: '2' });
  if (!view.formats) offer('Numbers as CSV', choices, save('csv'));
  if (!view.formats) offer('Macro for ROOT', choices, save('macro', 'C'));
  offer('Copy picture', choices, (options) => view.copy({ ...options, scale: scale.valueAsNumber }).then(() => 'Copied.'));
  const { exportDirectory } = view;
  if (exportDirectory) offer('PDF of the whole directory', choices, async (options) => download(await exportDirectory(options), 'plots.pdf'));
  choices.append(status);
}

export function addMenu(parent: Element, host: Element, view: Exporter, signal: AbortSignal): void {
  const menu = element('details', 'export', parent);
  const summary = Object.assign(element('summary', '', menu), { textContent: 'Export' });
  const choices = element('div', 'choices', menu);
  const close = (): void => void (menu.open = false);
  menu.addEventListener('toggle', () => {
    choices.style.setProperty('--room', `${host.clientHeight - 46}px`);
    if (choices.firstChild) choices.lastChild!.textContent = '';
    else fill(choices, view, close, signal);
  });
  menu.addEventListener('keydown', ({ key }) => {
    if (key !== 'Escape') return;
    close();
    summary.focus();
  });
  document.addEventListener('pointerdown', (event) => event.composedPath().includes(menu) || close(), { signal });
}
