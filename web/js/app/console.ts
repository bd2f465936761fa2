// The app's side of console.js, which is loaded when the console is first opened.
import type { Console, Desk } from '../console/index.js';
import { once } from '../page/assets.js';
import type { OpenFile } from '../page/file.js';
import { services } from '../page/macros.js';
import { blobOf, openFiles, openInApp, unreadFiles } from './opening.js';

/** Of a macro for the editor. */
const MOST_BYTES = 10e6;

let desk: Desk | undefined;
let loaded: Console | undefined;
/** The object that was clicked last before the console was loaded. */
let picked: [OpenFile, string] | undefined;

const load = once('console.js', async (url) => {
  const code: typeof import('../console/index.js') = await import(url.href);
  loaded = new code.Console(services, desk!);
  if (picked) loaded.pick(...picked);
  return loaded;
});

export function attachConsole(element: HTMLElement, onList: Desk['onList'], onDraw: Desk['onDraw'], onClose: Desk['onClose']): void {
  desk = { element, onList, onDraw, onClose, files: () => openFiles, unreadFiles, open: openInApp };
}

export function pickForConsole(file: OpenFile, path: string): void {
  picked = [file, path];
  loaded?.pick(file, path);
}

export const openConsole = async (): Promise<void> => (await load()).show();

export async function openMacro(name: string, source: string | Blob): Promise<void> {
  const [console, blob] = await Promise.all([load(), blobOf(source)]);
  if (blob.size > MOST_BYTES) throw new Error(`A macro can have at most ${MOST_BYTES / 1e6} MB.`);
  const text = await blob.text();
  if (text.includes('\0')) throw new Error('It is not a text.');
  console.edit(name, text);
}

