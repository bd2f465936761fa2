// A form in a modal dialog, in the app's own styles. Text is only ever set as text.
import { button, make } from '../tools/controls.js';

export const field = (label: string, control: HTMLElement, hint = ''): HTMLElement =>
  make('label', { className: 'field' }, make('span', {}, label), control, ...(hint ? [make('small', {}, hint)] : []));

export function select(options: [value: string, label: string][], chosen = ''): HTMLSelectElement {
  return make('select', {}, ...options.map(([value, label]) => make('option', { value, selected: value === chosen }, label)));
}

/** Gives what `accept` makes of the form, or nothing if the user cancels. If that throws, the form stays and says why. */
export function ask<T>(heading: string, verb: string, parts: HTMLElement[], accept: () => Promise<T> | T, signal?: AbortSignal): Promise<T | undefined> {
  const [failure, before] = [make('p', { className: 'failure', role: 'alert' }), document.activeElement as HTMLElement | null];
  const cancel = button('Cancel', (): void => dialog.close());
  const form = make('form', {}, make('h2', {}, heading), ...parts, failure, make('div', { className: 'actions' }, cancel, make('button', { className: 'primary' }, verb)));
  const dialog = document.body.appendChild(make('dialog', { className: 'form', ariaLabel: heading }, form));
  dialog.showModal();
  signal?.addEventListener('abort', () => dialog.close());
  return new Promise((done) => {
    form.onsubmit = async (event) => {
      event.preventDefault();
      try {
        done(await accept());
        dialog.close();
      } catch (error) {
        failure.textContent = (error as Error).name === 'AbortError' ? '' : (error as Error).message;
      }
    };
    dialog.onclose = () => {
      dialog.remove();
      before?.focus();
      done(undefined);
    };
  });
}
