// Runs one macro in a session of its own.
import type { Found, Look, Picture, Printed, Written } from '../macro-protocol.js';
import type { Services } from '../page/macros.js';
import type * as api from '../rootscope.js';
import { fileOf, objectOf } from './drawn.js';
import { type Input, Inputs, isUrl, withoutDot } from './inputs.js';
import { type MacroFailure, Session } from './session.js';

const MOST_CHARACTERS = 50e6;

export function checkedFiles({ OpenFile }: Services, files: api.RunOptions['files'] = {}): Map<string, Input> {
  if (typeof files !== 'object' || !files || Array.isArray(files)) throw new Error('files has each file by its name, as in { "data.root": blob }.');
  return new Map(Object.entries(files).map(([name, file]) => {
    if (file instanceof OpenFile || file instanceof Blob || file instanceof URL) return [withoutDot(name), file];
    throw new Error(`The file "${name}" is neither a Blob, a URL object, nor an open file.`);
  }));
}

export async function run(services: Services, text: string, options: api.RunOptions = {}): Promise<api.MacroResult> {
  const { name, allowUrl, signal, onProgress, onOutput, onCanvas } = options;
  if (typeof text !== 'string' || typeof (name ?? '') !== 'string') throw new Error('run takes the text of a macro, and its name is a string.');
  signal?.throwIfAborted();
  const [given, pictures, written] = [checkedFiles(services, options.files), new Map<string, Picture>(), new Map<string, Written>()];
  const texts = { output: '', warnings: '' };
  let done = 0;

  function print(printed: Printed[]): void {
    for (const [part, isWarning] of printed) texts[isWarning ? 'warnings' : 'output'] += part;
    if (texts.output.length + texts.warnings.length > MOST_CHARACTERS) session.end(`The macro has printed more than ${MOST_CHARACTERS / 1e6} million characters.`);
    printed.forEach((part) => onOutput?.(...part));
    onProgress?.({ done: ++done, total: 0, unit: 'steps' });
  }

  async function find(wanted: string, asRoot: boolean): Promise<Found | undefined> {
    const known = given.get(withoutDot(wanted));
    if (known || !isUrl(wanted)) return known && inputs.source(known, asRoot);
    if ((await allowUrl?.(new URL(wanted).href)) !== true) throw new Error(`The macro is not allowed to read ${wanted}. The option allowUrl of run can allow it.`);
    return inputs.source(new URL(wanted), asRoot);
  }

  function show(picture: Picture): void {
    pictures.set(picture.id, picture);
    if (onCanvas && 'drawable' in picture) void objectOf(services, picture).then(onCanvas);
  }

  const inputs = new Inputs((source) => services.open(source, { signal }), print);
  const session = new Session(services, {
    isLive: Boolean(onCanvas), keptCharacters: Infinity, files: () => [...given.keys()], find, print, show, offer: (file) => written.set(file.name, file),
  });
  const end = (): void => session.end('The macro is over.');
  signal?.addEventListener('abort', end);
  try {
    await session.ask({ run: [text, name ?? undefined] });
    const open = (await session.ask<Look>('look')).pictures;
    const canvases = await Promise.all(open.map((id) => objectOf(services, pictures.get(id)!)));
    return { ...texts, canvases, files: [...written.values()].map((file) => fileOf(services, file)) };
  } catch (error) {
    signal?.throwIfAborted();
    const { message, location } = error as MacroFailure;
    throw Object.assign(new Error(message), location, texts);
  } finally {
    signal?.removeEventListener('abort', end);
    end();
    inputs.close();
  }
}

