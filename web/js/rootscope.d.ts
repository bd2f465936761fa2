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
  /** The rows of a scatter plot; nothing for any other query, or if there are more than 250,000. */
  points(options?: LongCall): Promise<Points | undefined>;
}

export interface Points {
  x: Float64Array;
  y: Float64Array;
  /** The last of three or four expressions. */
  color?: Float64Array;
  /** The first of four. */
  size?: Float64Array;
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

export interface EntryRange {
  first?: number;
  count?: number;
}

export interface QueryOptions extends LongCall, EntryRange {
  /** Its value is the weight of each row; rows where it is 0 are left out. */
  cut?: string;
  /** `prof`, `profs`, `profi`, `profg` or `norm`, and the draw option that the histogram keeps. */
  option?: string;
  /** Is given the histogram as far as it has been filled, a few times a second. */
  onPartial?: (partial: QueryResult) => void;
}

/** The error of a query has this as its `place`, if an expression is at fault. */
export interface Place {
  text: string;
  /** In characters from 0; `end` is the first that is not at fault. */
  start: number;
  end: number;
}

export type Step = { define: string; as: string } | { filter: string; name?: string };

export interface AnalysisPlot {
  /** One for each axis, x first. An array fills each of its elements. */
  expr: string | string[];
  /** Bins, low and high for each axis. With neither these nor edges, the range is chosen. */
  bins?: number[] | number[][];
  edges?: number[] | number[][];
  weight?: string;
  /** The last expression is averaged in the bins of the others. */
  profile?: boolean;
  name?: string;
  title?: string;
  /** How many of the steps come before it; all, if left out. */
  after?: number;
}

export interface Analysis {
  steps?: Step[];
  plots?: AnalysisPlot[];
}

export interface CutFlowRow {
  name: string;
  /** How many entries reached the filter. */
  all: number;
  passed: number;
  efficiency: number;
  /** The share of all entries that have passed it and those before it. */
  cumulative: number;
}

/** A histogram for each plot. */
export type AnalysisResult = QueryResult[] & { cutFlow: CutFlowRow[] };

export interface ScanOptions extends LongCall {
  cut?: string;
  /** The entry to start from. */
  first?: number;
  /** A page ends with the entry that brings it to this many rows (25). */
  rows?: number;
}

export interface ScanPage {
  columns: string[];
  /** A cell is empty where its array is shorter than the others. */
  rows: { entry: number; instance: number; cells: string[] }[];
  /** The `first` of the next page, unless this is the last. */
  next?: number;
}

export interface FriendOptions {
  /** The one or two branches that both trees have, to match entries by. With `[]`, they are matched by their number. */
  index?: string | string[];
}

/** A TTree, a TNtuple, an RNTuple or a chain. A tree is never changed: the `with` methods give another. */
export interface Tree extends RootObject {
  readonly kind: 'tree';
  /** With a list of entries, as many as that has. `first` and `count` then count within it. */
  readonly entries: number;
  /** As TTree::Draw: `Jet_pt>>h(100,0,200)`. */
  draw(expression: string, options?: QueryOptions): Promise<QueryResult>;
  /** Columns and filters in RDataFrame's C++, and any number of plots, in one pass. */
  analyze(analysis: Analysis, options?: LongCall & EntryRange): Promise<AnalysisResult>;
  /** One value for each entry: a number, a BigInt, a boolean, a string, an array, an object or null. */
  array(branch: string, options?: LongCall & EntryRange): Promise<any[]>;
  /** As TTree::Scan: `x:y:pt`, or `*` for all branches. */
  scan(expressions?: string, options?: ScanOptions): Promise<ScanPage>;
  /** All the rows of a scan. */
  csv(expressions?: string, options?: Omit<ScanOptions, 'rows'>): Promise<Blob>;
  /** The numbers of the entries in which a row passes the cut. */
  select(cut: string, options?: LongCall & EntryRange): Promise<Float64Array>;
  /** Takes numbers of entries, or a TEntryList or TEventList from a file. It replaces any earlier list. */
  withEntries(entries: ArrayLike<number> | RootObject, options?: LongCall): Promise<Tree>;
  withFriend(friend: Tree, alias?: string, options?: FriendOptions): Promise<Tree>;
  withAliases(aliases: Record<string, string>): Promise<Tree>;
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

/** The trees one after the other, as one. */
export function chain(trees: Tree[]): Promise<Tree>;

/** One PDF with a page for each object. A canvas has the size that it was saved with, and anything else 700 by 500. */
export function pdf(pages: PdfPage[], options?: PdfOptions): Promise<Blob>;

declare global {
  interface HTMLElementTagNameMap {
    /** A plot from its attributes `src`, `item` and `opt`. */
    'root-scope': HTMLElement;
  }
}
