// Rootscope's JavaScript API. Every failure rejects with an Error whose message names the cause.

/** Bytes that the caller supplies. `read` gives exactly `length` bytes from `offset`. */
export interface ByteSource {
  size: number;
  name?: string;
  read(offset: number, length: number): Promise<ArrayBuffer | Uint8Array> | ArrayBuffer | Uint8Array;
}

export interface Progress {
  done: number;
  /** 0 if it is not known. */
  total: number;
  unit: 'bytes' | 'entries' | 'pages';
}

export interface LongCall {
  /** Aborting it stops the work, and rejects the call with the signal's reason. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

export interface Key {
  name: string;
  cycle: number;
  className: string;
  title: string;
}

export interface RootFile {
  readonly name: string;
  /** In bytes. */
  readonly size: number;
  /** Faults that did not keep the file from opening. */
  readonly notices: readonly string[];
  /** The keys of a directory; of the top one if `directory` is empty or left out. */
  ls(directory?: string, options?: LongCall): Promise<Key[]>;
  /** The object at `directory/name;cycle`. The cycle is optional, and `tree/branch` names a branch. */
  get<T extends RootObject = AnyObject>(path: string, options?: LongCall): Promise<T>;
  /** Frees the file. Plots that are already drawn stay. */
  close(): Promise<void>;
}

export interface RootObject {
  readonly kind: 'histogram' | 'graph' | 'picture' | 'tree' | 'branch' | 'directory' | 'other';
  readonly className: string;
  readonly name: string;
  readonly title: string;
  /** The members by name, as TBufferJSON writes them. */
  toJSON(options?: LongCall): Promise<any>;
}

export interface HistogramData {
  /** The bin edges of each axis. */
  edges: Float64Array[];
  /** As GetBinContent and GetBinError, in global bin order with flow bins. */
  values: Float64Array;
  errors: Float64Array;
  entries: number;
  /** Along x. */
  mean: number;
  stdDev: number;
}

export interface Histogram extends RootObject {
  readonly kind: 'histogram';
  data(options?: LongCall): Promise<HistogramData>;
}

export interface QueryResult extends Histogram {
  /** The number of rows that passed the cut. */
  readonly selected: number;
}

export interface GraphData {
  x: Float64Array;
  y: Float64Array;
  /** The lengths of the error bars; zeros where the graph has none. */
  xErrorLow: Float64Array;
  xErrorHigh: Float64Array;
  yErrorLow: Float64Array;
  yErrorHigh: Float64Array;
}

export interface Graph extends RootObject {
  readonly kind: 'graph';
  data(options?: LongCall): Promise<GraphData>;
}

export interface QueryOptions extends LongCall {
  /** Its value is the weight of each row; rows where it is 0 are left out. */
  cut?: string;
  /** The draw option that the histogram keeps. */
  option?: string;
  first?: number;
  count?: number;
}

export interface Tree extends RootObject {
  readonly kind: 'tree';
  readonly entries: number;
  /** As TTree::Draw: `Jet_pt>>h(100,0,200)`. */
  draw(expression: string, options?: QueryOptions): Promise<QueryResult>;
}

/** A `picture` is anything else that can be drawn: a canvas, a stack or a function, say. */
export interface OtherObject extends RootObject {
  readonly kind: 'picture' | 'branch' | 'directory' | 'other';
}

export type AnyObject = Histogram | Graph | Tree | OtherObject;

/** An axis that is left out shows its whole range. */
export interface Zoom {
  x?: [number, number];
  y?: [number, number];
  /** Of the palette. */
  z?: [number, number];
  /** Which of a canvas's plots, from 0 in the order of painting. The others keep their zoom. */
  plot?: number;
}

export type ExportFormat = 'svg' | 'pdf' | 'eps' | 'png' | 'csv';

export interface ExportOptions {
  /** In CSS pixels, of which a printed inch has 96. If only one is given, the picture keeps its shape. */
  width?: number;
  height?: number;
  /** Dots for each CSS pixel: of a PNG (2 if left out), or of the grid that a vector file reduces dense data to (3). */
  scale?: number;
  /** Hears of whatever is not in the file. */
  onNotice?: (notice: string) => void;
}

export type PdfPage = RootObject | { object: RootObject; option?: string };

export interface PdfOptions extends ExportOptions, LongCall {
  title?: string;
}

export interface View {
  /** What was asked for or stored with the object, but is not in the picture. The plot shows these too. */
  readonly notices: readonly string[];
  /** With neither ranges nor a plot, undoes every zoom. */
  zoom(ranges?: Zoom): Promise<void>;
  /** The plot as it is on show, at that size unless another is given. CSV has the plotted numbers. */
  export(format: ExportFormat, options?: ExportOptions): Promise<Blob>;
  /** Puts a PNG on the clipboard. Browsers allow that only after a click or a key. */
  copy(options?: ExportOptions): Promise<void>;
  destroy(): Promise<void>;
}

export function open(source: string | URL | Blob | ByteSource, options?: LongCall): Promise<RootFile>;

/**
 * Fills `element` with a plot, in place of any that was drawn there before. For a tree, `option` is
 * `expression::cut;drawopt:option`; for a branch, the same without the expression.
 */
export function draw(element: Element, object: RootObject, option?: string, options?: LongCall): Promise<View>;

/** One PDF with a page for each object. A canvas has the size that it was saved with, and anything else 700 by 500. */
export function pdf(pages: PdfPage[], options?: PdfOptions): Promise<Blob>;

declare global {
  interface HTMLElementTagNameMap {
    /** A plot from its attributes `src`, `item` and `opt`. */
    'root-scope': HTMLElement;
  }
}
