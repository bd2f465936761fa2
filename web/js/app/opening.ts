// What the user says about opening a file: how to read it, and how to sign in to its server.
import { readingIn } from '../page/convert.js';
import { type OpenFile, open } from '../page/file.js';
import type * as api from '../rootscope.js';
import { make } from '../tools/controls.js';
import { ask, field, select } from './dialog.js';

/** By origin. It lasts as long as the page, and is never stored or put into a link. */
const granted = new Map<string, api.Access>();
/** What each file was opened from. */
const origins = new WeakMap<OpenFile, string | Blob>();

const originOf = (url: string): string => (URL.canParse(url, document.baseURI) ? new URL(url, document.baseURI).origin : '');

/** A URL has its choices in its fragment. Those for a local file are remembered by this. */
const nameInStorage = (file: Blob): string => (file instanceof File ? `rootscope reading ${file.size} ${file.name}` : '');

function remembered(file: Blob): api.Reading {
  try {
    return JSON.parse(localStorage.getItem(nameInStorage(file)) ?? '{}');
  } catch {
    return {};
  }
}

const chosenNow = new WeakMap<Blob, api.Reading>();

/** Those of the app, without the console's canvases. */
export const openFiles: OpenFile[] = [];

export const listOpenFiles = (files: OpenFile[]): void => void openFiles.splice(0, Infinity, ...files);

/** Its whole URL, or else its name. */
export function addressOf(file: OpenFile): string {
  const origin = origins.get(file);
  return typeof origin === 'string' ? new URL(origin, document.baseURI).href : file.name;
}

/** All of a small file. */
export async function blobOf(source: string | Blob, signal?: AbortSignal): Promise<Blob> {
  if (typeof source !== 'string') return source;
  const response = await fetch(source, { signal }).catch((cause) => {
    throw new Error('Its server cannot be reached, or does not let other sites read it. Download the file and drop it here.', { cause });
  });
  if (!response.ok) throw new Error(`The server answered ${response.status} ${response.statusText}`.trim());
  return response.blob();
}

/** The local files that did not open, by name. A macro may still read them. */
export const unreadFiles = new Map<string, File>();

export async function openInApp(source: string | Blob, options: api.OpenOptions = {}): Promise<OpenFile> {
  const own = typeof source === 'string' ? granted.get(originOf(source)) : { reading: chosenNow.get(source) ?? remembered(source) };
  const file = await open(source, { ...options, ...own }).catch((error) => {
    if (source instanceof File) unreadFiles.set(source.name, source);
    throw error;
  });
  origins.set(file, source);
  return file;
}

/** Gives what to open so that the file is read as the user now says. */
export async function askReading(file: OpenFile): Promise<string | Blob | undefined> {
  const [source, boxes] = [origins.get(file)!, file.choices.map(({ options, value }) => select(options.map((own) => [own.value, own.label]), value))];
  const fields = file.choices.map(({ label, doubtful }, at) => field(label, boxes[at]!, doubtful ? 'The file does not settle this.' : ''));
  return ask(`How to read ${file.name}`, 'Read it so', fields, () => {
    const url = typeof source === 'string' ? new URL(source, document.baseURI) : undefined;
    const [changed, before] = [file.choices.filter(({ value }, at) => boxes[at]!.value !== value), url ? readingIn(url) : chosenNow.get(source as Blob) ?? remembered(source as Blob)];
    // A guess that the user has seen and left is settled, unless what it rested on has changed.
    const settled = changed.length ? changed : file.choices.filter(({ doubtful }) => doubtful);
    const reading: Record<string, string> = { ...(changed.some(({ name }) => name === 'member') ? {} : before) } as Record<string, string>;
    for (const choice of settled) reading[choice.name] = boxes[file.choices.indexOf(choice)]!.value;
    if (typeof source === 'string') return `${source.split('#')[0]}#${new URLSearchParams(reading)}`;
    chosenNow.set(source, reading);
    try {
      localStorage.setItem(nameInStorage(source), JSON.stringify(reading));
    } catch {
      // It then lasts until the page is left.
    }
    return source;
  });
}

/** Tells whether the user has given a way to sign in. */
export async function askAccess(url: string): Promise<boolean> {
  const [origin, way] = [originOf(url), select([['cookies', 'The cookies that this browser has for it'], ['token', 'A token']])];
  const token = make('input', { type: 'password', autocomplete: 'off' });
  const tokenField = Object.assign(field('Token', token, 'It is sent as "Authorization: Bearer".'), { hidden: true });
  way.onchange = () => (token.required = !(tokenField.hidden = way.value !== 'token'));
  const promise = make('p', { className: 'hint' }, `They go only to ${origin}, until this page is left. They are neither stored nor put into links.`);
  const grant = () => granted.set(origin, way.value === 'token' ? { token: token.value.trim() } : { credentials: 'include' });
  return Boolean(await ask(`Sign in to ${origin}`, 'Open the file', [field('With', way), tokenField, promise], grant));
}
