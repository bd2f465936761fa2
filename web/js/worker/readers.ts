// The reader of each source that a worker has been given, and its questions to the page.
import type { Answer, Read, Source, Span } from '../protocol.js';
import { HttpReader } from './http.js';
import { PatchedReader } from './patched.js';
import { BlobReader, Reader, type Write, writeWhole } from './reader.js';

export const readers = new Map<number, Reader>();
const pageReads = new Map<number, (parts?: Uint8Array[], error?: string) => void>();
let nextRead = 0;

export function askPage(ask: (read: number) => void): Promise<Uint8Array[]> {
  return new Promise((resolve, reject) => {
    pageReads.set(nextRead, (bytes, error) => (bytes ? resolve(bytes) : reject(new Error(error))));
    ask(nextRead++);
  });
}

export function hearAnswer({ read, parts, error }: Answer): void {
  pageReads.get(read)?.(parts, error);
  pageReads.delete(read);
}

/** Reads through a function that the page was given. */
class PageReader extends Reader {
  constructor(size: number, private readonly source: number) {
    super(size);
  }

  protected async fetch(spans: Span[], _signal: AbortSignal, write: Write): Promise<void> {
    const parts = await askPage((read) => postMessage({ type: 'read', read, source: this.source, spans } satisfies Read));
    spans.forEach((span, i) => writeWhole(span, parts[i]!, write));
  }
}

export function readerOf({ id, location }: Source): Reader {
  let reader = readers.get(id);
  if (!reader) {
    if (location.kind === 'blob') reader = new BlobReader(location.blob);
    else if (location.kind === 'patched') reader = new PatchedReader(location, readerOf(location.base));
    else reader = location.kind === 'url' ? new HttpReader(location) : new PageReader(location.size, id);
    readers.set(id, reader);
  }
  return reader;
}

