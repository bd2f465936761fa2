// The messages between the page and its workers. Requests and replies mirror `crates/engine/src/protocol.rs`.
import type { GeometryRequest } from './geometry-protocol.js';

/** Where a file's bytes are. Any worker can read the file from this alone. */
export type Location =
  | { kind: 'blob'; blob: Blob }
  | Remote
  | Patched
  /** The page has a function that reads them. */
  | { kind: 'page'; size: number };

export interface Access {
  credentials?: 'include' | 'omit';
  token?: string;
}

export interface Progress {
  done: number;
  total: number;
  unit: 'bytes' | 'entries' | 'steps' | 'objects' | 'epochs';
  /** After an epoch of a training. */
  errors?: [training: number, test: number];
}

export interface Remote extends Access {
  kind: 'url';
  url: string;
  size: number;
  /** Its ETag and its Last-Modified when it was opened, as far as the server shows them. */
  marks: (string | undefined)[];
}

/** Bytes of a file that has been made, with their offset. */
export type Piece = [offset: number, bytes: Blob];

/** The `kept` bytes of another file, with pieces laid over and after them. */
export interface Patched {
  kind: 'patched';
  base: Source;
  kept: Span;
  pieces: Piece[];
  size: number;
}

/** As in `crates/formats`. */
export interface Converted {
  kept: Span;
  notices: string[];
  choices: { name: 'separator' | 'decimal' | 'header' | 'encoding' | 'member'; label: string; value: string; options: [value: string, label: string][]; doubtful: boolean }[];
}

export interface Source {
  id: number;
  location: Location;
}

export type Target = { stored: string } | { computed: Uint8Array };

export interface Query {
  expression: string;
  cut: string;
  brushes: string[];
  option: string;
  dropsOption: boolean;
  rows: boolean;
  first: number;
  count: number;
}

export interface WireMember {
  file: number;
  fileName: string;
  path: string;
  entries: number;
}

export interface WireDataset {
  members: WireMember[];
  friends: { alias: string; members: WireMember[]; index?: string[] }[];
  aliases: [string, string][];
  /** The bytes of a Float64Array. */
  list?: Uint8Array;
}

export type WireStep = { define: [name: string, expression: string] } | { filter: [name: string, condition: string] };

export interface WirePlot {
  expressions: string[];
  bins: number[];
  edges: number[][];
  weight: string;
  profile: boolean;
  name: string;
  title: string;
  after?: number;
}

/** As in `crates/engine/src/querier.rs`. */
export type Question =
  | { draw: [Query, workers: number, earlier: [histogram: Uint8Array, grows: boolean] | undefined] }
  | { select: [Query, workers: number] }
  | { analyze: [{ steps: WireStep[]; plots: WirePlot[]; first: number; count: number }, workers: number] }
  | { scan: { expression: string; cut: string; brushes: string[]; first: number; rows: number; csv: boolean; heading: boolean } }
  | { array: [branch: string, first: number, count: number] }
  | { storedList: [file: number, path: string] }
  | 'vocabulary';

export interface ScanPage {
  columns: string[];
  rows: { entry: number; instance: number; cells: string[] }[];
  csv: string;
  next?: number;
}

export interface Nesting {
  size?: number;
  optional: boolean;
  offsets: Uint8Array;
}

type NumberType = `${'Bool' | 'Float' | 'Double' | `${'' | 'U'}${'Char' | 'Short' | 'Int' | 'Long64'}`}_t`;

export type Values =
  | { column: { levels: Nesting[]; item: NumberType | 'text' | 'json' | 'nothing'; bytes: Uint8Array } }
  | { record: { depth: number; members: [string, Values][]; variant: boolean } };

/** An expression, and the characters in it that are at fault. */
export type Place = [text: string, start: number, end: number];

export type Request =
  | 'open'
  | { list: string }
  | { drawables: string }
  | { outline: string }
  | { get: string }
  | { json: Target }
  | { data: Target }
  | { drawable: string }
  | { inspect: { path: string; trail: number[]; first: number } };

export type QueryRequest = { describe: [file: number, path: string] } | { ask: [WireDataset, Question] } | { execute: Uint8Array };

export interface Description {
  className: string;
  name: string;
  title: string;
  kind: 'histogram' | 'graph' | 'picture' | 'geometry' | 'tree' | 'branch' | 'directory' | 'other';
  entries?: number;
  tree?: string;
}

export type ModelSource = { text: string } | { stored: Uint8Array };

/** An object that a calculation has made. */
export interface Made {
  description: Description;
  drawable: Uint8Array;
}

/** As in `crates/engine/src/calculator`: what it is about, and then a task or an operation with its arguments. */
export type Calculation = { formula: [object, Task] } | { fit: [object, Task] } | { network: [object, Task] } | { operate: [Uint8Array, Task] } | { overlay: [unknown[], ratio: boolean] };

export type Task = string | Record<string, unknown>;

/** As in `crates/save/src/request.rs`. */
export type SavedItem =
  | { stored: [file: number, path: string] }
  | { computed: Uint8Array }
  | { shown: [Uint8Array, [file: number, path: string] | undefined] }
  | { fit: object }
  | { tree: [WireDataset, Pick<Query, 'cut' | 'brushes' | 'first' | 'count'> & { steps: WireStep[]; columns: string[] }] }
  | { merged: number[] };

export interface Saving {
  format: 'root' | 'json' | 'arrow' | 'macro';
  items: [path: string, SavedItem][];
  files: [id: number, name: string][];
  name: string;
  compression?: string;
  time: number[];
  seed: number;
}

/** The parts of the engine that a worker is given when it first needs them. */
export type Part = 'querier' | 'calculator' | 'geometer' | 'converter' | 'scribe';

export type Job =
  | { type: 'calculate'; request: Calculation }
  /** The request is about the first source. */
  | { type: 'serve'; sources: Source[]; request: Request }
  | { type: 'query'; sources: Source[]; request: QueryRequest }
  | { type: 'geometry'; sources: Source[]; request: GeometryRequest }
  /** These two send their file in pieces. */
  | { type: 'convert'; source: Source; chosen: [string, string][] }
  | { type: 'save'; sources: Source[]; saving: Saving }
  /** Finds out how a URL can be read; the reply is a Location. */
  | { type: 'probe'; id: number; url: string; access: Access };

export type ToWorker =
  | { type: 'start'; module: WebAssembly.Module }
  | { type: 'load'; part: Part; module: WebAssembly.Module; cacheBytes: number }
  | { type: 'call'; call: number; job: Job }
  | { type: 'cancel'; call: number }
  | { type: 'close'; source: number }
  | Answer;

/** Answers a read, or says that a piece has been taken. */
export type Answer = { type: 'bytes'; read: number; parts?: Uint8Array[]; error?: string };

export type Read = { type: 'read'; read: number; source: number; spans: Span[] };

export type FromWorker =
  | { type: 'reply'; call: number; value: unknown }
  | { type: 'error'; call: number; message: string; place?: Place }
  | ({ type: 'progress'; call: number } & Progress)
  | { type: 'piece'; call: number; read: number; offset: number; bytes: Uint8Array<ArrayBuffer> }
  | { type: 'panic'; message: string }
  | Read;

/** The bytes from `start` up to, but not including, `end`. */
export interface Span {
  start: number;
  end: number;
}

export function messageOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : String(thrown);
}
