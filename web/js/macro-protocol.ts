// The messages between the page and the interpreter's worker. Requests and replies mirror `web/interpreter/src/lib.rs`.
import type { Answer, Read, Source } from './protocol.js';

export type MacroRequest =
  | { enter: string }
  | { run: [text: string, name: string | undefined] }
  | { declare: [file: string, path: string] }
  | { operate: [widget: number, range: number[] | undefined] }
  | { complete: string }
  | 'look';

export interface Completions {
  /** How many characters at the end of the text a suggestion replaces. */
  replaces: number;
  suggestions: { name: string; declaration: string; help: string }[];
}

export type Widget = { id: number; label: string } & ({ kind: 'button'; hint: string } | { kind: 'slider'; range: [number, number] });

export interface Control {
  title: string;
  widgets: Widget[];
}

/** What is open after a request: the ids of the pictures in order of creation, and the controls. */
export interface Look {
  pictures: string[];
  controls: Control[];
}

export interface Failure {
  message: string;
  /** The message without its place. */
  reason?: string;
  location?: { file: string; line: number; column: number };
  isStop?: boolean;
}

export type Picture = { id: string; name: string } & ({ title: string; drawable: Uint8Array } | { file: Blob; item: string; option: string });

/** A file, or a picture whose name gives its format. */
export type Written = { name: string } & ({ file: Blob } | { drawable: Uint8Array });

/** A file for a macro: one that is open, or a URL that it may read. */
export type Found = Source | string;

export type Printed = [text: string, isWarning: boolean];

export interface Settings {
  /** Canvases are sent while a macro runs. */
  isLive: boolean;
  /** Of what is printed between two messages, only the last this many characters are sure to be sent. */
  keptCharacters: number;
}

export type ToInterpreter =
  | ({ type: 'start'; module: WebAssembly.Module } & Settings)
  | { type: 'call'; request: MacroRequest; files: string[] }
  | { type: 'stop' }
  | { type: 'found'; question: number; found?: Found; error?: string }
  | Answer;

export type FromInterpreter =
  | { type: 'reply'; value: unknown }
  | { type: 'error'; failure: Failure }
  | { type: 'panic'; message: string }
  /** It is also sent, with nothing printed, as a sign of life. */
  | { type: 'print'; printed: Printed[] }
  | { type: 'show'; picture: Picture }
  | { type: 'offer'; written: Written }
  | { type: 'find'; question: number; name: string; asRoot: boolean }
  | Read;

