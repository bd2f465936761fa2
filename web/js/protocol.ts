// The messages between the page and its workers. Requests and replies mirror `crates/engine/src/protocol.rs`.

/** Where a file's bytes are. Any worker can read the file from this alone. */
export type Location =
  | { kind: 'blob'; blob: Blob }
  | { kind: 'url'; url: string; size: number }
  /** The page has a function that reads them. */
  | { kind: 'page'; size: number };

export interface Source {
  id: number;
  location: Location;
}

export type Target = { stored: string } | { computed: Uint8Array };

export interface Query {
  expression: string;
  cut: string;
  option: string;
  first: number;
  count?: number;
}

export type Request =
  | 'open'
  | { list: string }
  | { drawables: string }
  | { outline: string }
  | { get: string }
  | { json: Target }
  | { data: Target }
  | { drawable: string }
  | { inspect: { path: string; trail: number[]; first: number } }
  | { plan: { path: string; query: Query } }
  | { execute: Uint8Array };

export interface Description {
  className: string;
  name: string;
  title: string;
  kind: 'histogram' | 'graph' | 'picture' | 'tree' | 'branch' | 'directory' | 'other';
  entries?: number;
  tree?: string;
}

export type Job =
  | { type: 'serve'; source: Source; request: Request }
  /** Finds out how a URL can be read; the reply is a Location. */
  | { type: 'probe'; id: number; url: string };

export type ToWorker =
  | { type: 'start'; module: WebAssembly.Module; cacheBytes: number }
  | { type: 'call'; call: number; job: Job }
  | { type: 'cancel'; call: number }
  | { type: 'close'; source: number }
  | { type: 'bytes'; read: number; parts?: Uint8Array[]; error?: string };

export type FromWorker =
  | { type: 'reply'; call: number; value: unknown }
  | { type: 'error'; call: number; message: string }
  | { type: 'progress'; call: number; done: number; total: number }
  | { type: 'panic'; message: string }
  | { type: 'read'; read: number; source: number; spans: Span[] };

/** The bytes from `start` up to, but not including, `end`. */
export interface Span {
  start: number;
  end: number;
}

export function messageOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : String(thrown);
}
