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
  unit: 'bytes' | 'entries' | 'pages' | 'steps' | 'histograms' | 'objects' | 'epochs';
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

/** Something about a table or an archive that can be read in more than one way. */
export interface Choice {
  name: keyof Reading;
  label: string;
  /** The way in which it was read. */
  value: string;
  options: { value: string; label: string }[];
  /** The file does not settle it, and a notice says so. */
  doubtful: boolean;
}

/** Settles choices. A URL can also have them in its fragment, as in `data.csv#decimal=comma`. */
export interface Reading {
  /** The file to take from a ZIP archive. */
  member?: string;
  separator?: 'comma' | 'semicolon' | 'tab' | 'bar' | 'space';
  decimal?: 'point' | 'comma';
  /** The number of the line that names the columns. */
  header?: number | 'none';
  /** A label of the Encoding Standard, such as `windows-1251`. */
  encoding?: string;
}

/** What may be sent to the origin of a URL. Without these, nothing is. */
export interface Access {
  /** The browser's cookies and certificates for it. */
  credentials?: 'include' | 'omit';
  /** Sent as `Authorization: Bearer`. */
  token?: string;
}

export interface RootFile {
  readonly name: string;
  /** In bytes. */
  readonly size: number;
  /** Faults that did not keep the file from opening. */
  readonly notices: readonly string[];
  readonly choices: readonly Choice[];
  /** The keys of a directory, or the items of a collection, folder or task; of the top one if `directory` is empty or left out. */
  ls(directory?: string, options?: LongCall): Promise<Key[]>;
  /** The object at `directory/name;cycle`. The cycle is optional. `tree/branch` names a branch, and `list/name` an item or a member; a TRef stands for its target. */
  get<T extends RootObject = AnyObject>(path: string, options?: LongCall): Promise<T>;
  /** Frees the file. Plots that are already drawn stay. */
  close(): Promise<void>;
}

export interface RootObject {
  readonly kind: 'histogram' | 'graph' | 'picture' | 'geometry' | 'tree' | 'branch' | 'directory' | 'other';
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

export type Range = [low: number, high: number];
export type AxisName = 'x' | 'y' | 'z' | number;

/** Ranges of values, by the letter or number of their axis. They take whole bins, and an infinite end a flow bin. */
export interface Ranges extends LongCall {
  x?: Range;
  y?: Range;
  z?: Range;
  [axis: number]: Range | undefined;
}

export interface Comparison {
  /** The chi-square, or the largest distance between the cumulative shares. */
  statistic: number;
  ndf?: number;
  probability: number;
  notices: string[];
}

export type Interval = 'clopper-pearson' | 'normal' | 'wilson' | 'agresti-coull' | 'feldman-cousins' | 'mid-p' | 'jeffreys' | 'uniform';

export interface Slices {
  /** One for each parameter, and then one of the chi-square over its degrees of freedom. */
  histograms: Histogram[];
  /** How many slices have entries but no fit that converged. Their bins are empty. */
  failed: number;
}

/** Each gives a new object, with the errors that ROOT gives after Sumw2. */
export interface Operations {
  add(other: Histogram, factor?: number, options?: LongCall): Promise<Histogram>;
  subtract(other: Histogram, factor?: number, options?: LongCall): Promise<Histogram>;
  multiply(other: Histogram, options?: LongCall): Promise<Histogram>;
  divide(other: Histogram, options?: LongCall & { binomial?: boolean }): Promise<Histogram>;
  /** With `width`, each bin is also divided by its size. */
  scale(factor: number, options?: LongCall & { width?: boolean }): Promise<Histogram>;
  normalize(options?: LongCall & { total?: number; width?: boolean }): Promise<Histogram>;
  /** How many bins become one, or the new edges; or one of these for each axis. */
  rebin(bins: number | number[] | { x?: number | number[]; y?: number | number[]; z?: number | number[] }, options?: LongCall): Promise<Histogram>;
  cumulative(options?: LongCall & { backward?: boolean }): Promise<Histogram>;
  smooth(passes?: number, options?: LongCall): Promise<Histogram>;
  /** Keeps these axes, the first as x, and sums over the others. */
  project(axes: AxisName | AxisName[], ranges?: Ranges): Promise<Histogram>;
  /** Keeps these axes, and averages the one that is left. `errors` are as for TProfile. */
  profile(axes: AxisName | AxisName[], options?: Ranges & { errors?: '' | 's' | 'i' | 'g' }): Promise<Histogram>;
  /** Fits along an axis of a 2D histogram, in each bin of the other. */
  fitSlices(axis: AxisName, model?: Model, options?: FitOptions & { minEntries?: number }): Promise<Slices>;
  integral(options?: Ranges & { width?: boolean }): Promise<{ value: number; error: number }>;
  quantiles(shares: ArrayLike<number>, options?: LongCall): Promise<Float64Array>;
  kolmogorovTest(other: Histogram, options?: LongCall): Promise<Comparison>;
  /** `weights` says which are weighted (W) and which are counts (U). Without it, their errors tell. */
  chi2Test(other: Histogram, options?: LongCall & { weights?: 'UU' | 'UW' | 'WU' | 'WW' }): Promise<Comparison>;
  /** The share that it is of `total`: a graph, or for more than one axis a histogram. */
  efficiency(total: Histogram, options?: LongCall & { interval?: Interval; level?: number }): Promise<Graph | Histogram>;
  ratio(other: Histogram, options?: LongCall): Promise<Graph>;
  /** Both histograms, above their ratio. */
  ratioPlot(other: Histogram, options?: LongCall): Promise<Histogram>;
}

/** A THnSparse or a THn. Its axes are numbered from 0. */
export interface HyperHistogram extends RootObject, Pick<Operations, 'project'> {
  readonly kind: 'picture';
}

/** A formula in TFormula's language, or a TF1 or TF2 from a file. */
export type Model = string | RootObject;

/** In the order of the parameters, or by their names or numbers. */
export type ByParameter<T> = ArrayLike<T | null | undefined> | Record<string, T | null | undefined>;

/** Values of x, or points of up to three coordinates. */
export type Places = ArrayLike<number> | ArrayLike<number>[];

export interface FitOptions extends LongCall, EntryRange {
  /** As for TH1::Fit. */
  option?: string;
  /** Of x, or one for each axis. */
  range?: Range | (Range | null | undefined)[];
  /** What is left out is chosen from the data. */
  start?: ByParameter<number>;
  /** These stay at their start. */
  fixed?: (number | string)[];
  /** An end that is null is open. */
  limits?: ByParameter<[number | null, number | null]>;
  /** The one to try first. */
  minimizer?: 'gauss-newton' | 'variable-metric' | 'simplex' | 'fumili' | 'migrad';
  /** For a tree, whose fit is unbinned: `x` or `y:x`, and the condition on its rows. */
  expression?: string;
  cut?: string;
}

/** A number that is not known is NaN. */
export interface FitNumbers {
  /** The values are at a minimum, and the data determines all of them. */
  converged: boolean;
  names: string[];
  values: number[];
  errors: number[];
  /** With the option E. The way down is negative. */
  minos?: [down: number, up: number][];
  covariance: number[][];
  correlation: number[][];
  fixed: boolean[];
  atLimit: boolean[];
  chi2: number;
  ndf: number;
  probability: number;
  /** The least value of the chi-square, or of -2 ln L less a constant. */
  minimum: number;
  /** The estimated distance to the minimum, where one standard deviation is 1. */
  edm: number;
  evaluations: number;
  range: Range[];
  /** Why it has not converged, and whatever else makes it doubtful. */
  notices: string[];
}

export interface FitExtras {
  components?: boolean;
  pulls?: boolean;
  /** A confidence level, such as 0.95. */
  band?: number;
}

export interface FitResult extends FitNumbers {
  /** A copy of the data with the curve, to draw or to fit again. */
  plot(options?: LongCall & FitExtras): Promise<AnyObject>;
  /** The model's values, and half the widths of their intervals at a level (0.95). */
  band(places: Places, options?: LongCall & { level?: number }): Promise<{ values: Float64Array; widths: Float64Array }>;
  /** The rise of the chi-square along a parameter, out to `sigmas` (2) errors, with the others fitted anew. */
  scan(parameter: number | string, options?: LongCall & { sigmas?: number; points?: number }): Promise<Graph>;
  /** Where that rise is the square of `sigmas` (1). */
  contour(x: number | string, y: number | string, options?: LongCall & { sigmas?: number; points?: number }): Promise<Graph>;
}

export interface FormulaOptions extends LongCall {
  /** Of x, or one for each variable. NSUM and CONV need it. */
  range?: Range | Range[];
}

/** A range that is left out is the formula's own. */
export interface Formula {
  readonly names: string[];
  readonly parameters: number[];
  readonly dimensions: number;
  evaluate(places: Places): Promise<Float64Array>;
  /** Its ends may be infinite. */
  integral(range?: Range): Promise<number>;
  derivative(x: number, order?: 1 | 2 | 3): Promise<number>;
  minimum(range?: Range): Promise<{ x: number; value: number }>;
  maximum(range?: Range): Promise<{ x: number; value: number }>;
  /** Where it crosses `level` (0). */
  roots(range?: Range, level?: number): Promise<Float64Array>;
  plot(): Promise<OtherObject>;
}

export interface Histogram extends RootObject, Operations {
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
  z?: Float64Array;
  /** The last of four expressions, or with the option `col`, of three. */
  color?: Float64Array;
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

/** A TGraph2D. */
export interface Graph2D extends RootObject {
  readonly kind: 'graph';
  data(options?: LongCall): Promise<{ x: Float64Array; y: Float64Array; z: Float64Array }>;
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

/** For a THnSparse, a THn or a TGraph2D, name the type: `file.get<HyperHistogram>(path)`. */
export type AnyObject = Geometry | Histogram | Graph | Tree | OtherObject;

/** An axis that is left out shows its whole range. */
export interface Zoom {
  x?: [number, number];
  y?: [number, number];
  /** Of the third axis, or else of the palette. */
  z?: [number, number];
  /** Of a plot in three dimensions, in degrees, as TPad has them. If left out, those that it was saved with. */
  angles?: [theta: number, phi: number];
  /** Cuts a histogram of three dimensions open, at the bin that has a value of x (0), y (1) or z (2). */
  slice?: [axis: 0 | 1 | 2, value: number];
  /** Which of a canvas's plots, from 0 in the order of painting. The others keep their zoom. */
  plot?: number;
}

/** A geometry has the last two and PNG; a plot has the others and PNG. */
export type ExportFormat = 'svg' | 'pdf' | 'eps' | 'png' | 'csv' | 'macro' | 'gltf' | 'gdml';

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

export type Vector = [x: number, y: number, z: number];

export interface Place {
  /** The names of the placements from the top one down, as in `/world_1/barrel_2`. */
  path: string;
  volume: string;
  material: string;
}

export interface Crossing extends Place {
  /** From the ray's origin. */
  start: number;
  length: number;
  /** Left out if the material's radiation length is not known. */
  radiationLengths?: number;
}

export interface BoundaryStep {
  /** Infinity if the ray meets nothing. */
  length: number;
  /** No boundary is nearer than this, in any direction. */
  safety: number;
  /** Of the boundary, on the side that the ray leaves by. */
  normal?: Vector;
  from?: Place;
  to?: Place;
}

export interface VolumeDetails extends Place {
  shape: string;
  dimensions: string;
  medium: string;
  /** In g/cm³. */
  density?: number;
  radiationLength?: number;
  elements: [name: string, shareOfMass: number][];
  /** In cm³, daughters included. That of a boolean solid is sampled. */
  capacity?: number;
  isCapacityExact: boolean;
  nodes: number;
  /** In the top volume's frame. */
  bounds?: { min: Vector; max: Vector };
  /** From the volume's frame to the top's: three columns and the translation. */
  matrix: number[];
}

export interface Weight {
  kilograms: number;
  materials: [name: string, kilograms: number][];
  isExact: boolean;
  notices: string[];
}

export interface Overlap {
  /** Of two volumes, or of the first out of the second. */
  kind: 'overlap' | 'extrusion';
  paths: [string, string];
  /** The greatest depth that was found. */
  size: number;
  point: Vector;
}

/** Lengths are in cm. The empty path is the top volume's. */
export interface Geometry extends RootObject {
  readonly kind: 'geometry';
  /** Placements, the top one included. */
  readonly nodes: number;
  /** What was skipped or is doubtful. */
  readonly notices: readonly string[];
  /** The deepest volume at a point; null outside the top one. */
  locate(point: Vector, options?: LongCall): Promise<Place | null>;
  step(point: Vector, direction: Vector, options?: LongCall): Promise<BoundaryStep>;
  trace(point: Vector, direction: Vector, options?: LongCall): Promise<Crossing[]>;
  details(path?: string, options?: LongCall): Promise<VolumeDetails>;
  weight(path?: string, options?: LongCall): Promise<Weight>;
  /** Within a volume, largest first. The tolerance is 0.001 cm if left out. */
  overlaps(options?: LongCall & { path?: string; tolerance?: number }): Promise<Overlap[]>;
}

export interface Camera {
  target: Vector;
  /** From the target. It sets the scale of an orthographic camera too. */
  distance: number;
  /** In degrees: round the y axis from z toward x, and up toward y. */
  yaw: number;
  pitch: number;
}

/** What is cut away: all that `normal` points to, the angles of a wedge round an axis, or a box. */
export type Clip =
  | { shape: 'plane'; point: Vector; normal: Vector }
  | { shape: 'wedge'; point: Vector; axis: 'x' | 'y' | 'z'; from: number; angle: number }
  | { shape: 'box'; point: Vector; size: Vector; keepsInside: boolean };

/** Null leaves a choice to the file, or to what fits. */
export interface GeometrySettings {
  style: 'filled' | 'outline' | 'wireframe' | 'raytrace';
  /** The orthographic ones are named by the axes that point right and up. */
  projection: 'perspective' | 'xy' | 'xz' | 'zy';
  camera: Camera | null;
  clip: Clip | null;
  /** The path of the only volume to draw. */
  root: string;
  depth: number | null;
  /** Draws volumes that have visible daughters too, faintly. */
  containers: boolean | null;
  hidden: string[];
  /** Paths to draw although the file hides them or they lie too deep. */
  shown: string[];
  selected: string;
  /** From 0 to 1. */
  transparency: number;
  /** Each volume moves outward by this share of its distance from the origin. */
  explode: number;
  axes: boolean;
  dark: boolean;
  /** The share of the light that comes from all round, and the lamp's degrees to the right of and above the camera. */
  ambient: number;
  light: [right: number, up: number];
  /** Of the ray tracer. */
  shadows: boolean;
  occlusion: boolean;
  tracks: boolean;
  /** Paths of tracks and hits in the geometry's file, and URLs of other files with such. */
  events: string[];
  eventFiles: string[];
  /** Tracks are drawn up to this many ns. */
  time: number | null;
}

export interface GeometryView extends View {
  readonly settings: GeometrySettings;
  /** What draws the picture. */
  readonly renderer: 'WebGPU' | 'WebGL2' | 'CPU';
  /** Resolves once the new picture is on screen. */
  set(settings: Partial<GeometrySettings>): Promise<void>;
  /** The volume at a place in the view, in CSS pixels. */
  pick(x: number, y: number): Promise<(VolumeDetails & { point: Vector }) | null>;
}

export interface OpenOptions extends LongCall, Access {
  reading?: Reading;
  /** The files that a GDML file may include. */
  together?: Iterable<File>;
}

export function open(source: string | URL | Blob | ByteSource, options?: OpenOptions): Promise<RootFile>;

/**
 * Fills `element` with a plot, in place of any that was drawn there before. For a tree, `option` is
 * `expression::cut;drawopt:option`; for a branch, the same without the expression.
 */
export function draw(element: Element, object: Geometry, option?: string, options?: LongCall): Promise<GeometryView>;
export function draw(element: Element, object: RootObject, option?: string, options?: LongCall): Promise<View>;

/** Fits a histogram, a profile, a graph, a TMultiGraph, a TGraph2D, or the rows of a tree. Check `converged`. */
export function fit(object: RootObject, model: Model, options?: FitOptions): Promise<FitResult>;

export function evaluate(model: Model, places: Places, parameters?: ByParameter<number>, options?: FormulaOptions): Promise<Float64Array>;

export function formula(model: Model, parameters?: ByParameter<number>, options?: FormulaOptions): Promise<Formula>;

/** The trees one after the other, as one. */
export function chain(trees: Tree[]): Promise<Tree>;

export type OverlayMember = RootObject | { object: RootObject; option?: string; label?: string };

export interface OverlayOptions extends LongCall {
  /** Puts the ratio of the first two, which are histograms, beneath. */
  ratio?: boolean;
}

/** Histograms, graphs, functions and queries in one frame, with colours and a legend chosen for them. */
export function overlay(members: OverlayMember[], options?: OverlayOptions): Promise<RootObject>;

/** One PDF with a page for each object. A canvas has the size that it was saved with, and anything else 700 by 500. */
export function pdf(pages: PdfPage[], options?: PdfOptions): Promise<Blob>;

/** Some entries and columns of a tree. */
export interface Skim extends EntryRange {
  tree: Tree;
  /** Branches and defined columns, with `*` and `?` for any characters. Without this, all of them. */
  branches?: string[];
  /** As for `analyze`. */
  steps?: Step[];
  /** As for `draw`. An entry is kept if it holds at least once. */
  cut?: string;
}

/** A plot is written as a canvas, with its edits and zoom. A directory or a file is written with all that is in it. */
export type Writable = RootObject | Skim | View | FitNumbers | RootFile;
/** A `macro` is C++ that draws one plot again, in ROOT or in the console. */
export type WriteFormat = 'root' | 'json' | 'arrow' | 'macro';
export type Compression = 'none' | `${'zlib' | 'lz4' | 'zstd' | 'lzma'}${'' | `:${number}`}`;

export interface WriteOptions extends LongCall {
  format?: WriteFormat;
  /** Without it, the baskets of whole trees stay as they are, and the rest gets zlib. */
  compression?: Compression;
  /** What a ROOT file calls itself. */
  name?: string;
  /** Is told of whatever could not be written as it was. */
  onNotice?: (notice: string) => void;
}

/** Such as a FileSystemWritableFileStream. It is closed when the file is whole, and aborted otherwise. */
export interface Destination {
  write(chunk: { type: 'write'; position: number; data: Uint8Array<ArrayBuffer> }): Promise<void>;
  close(): Promise<void>;
  abort(reason?: unknown): Promise<void>;
}

/** The keys are paths in the new file. The empty one puts a file or a directory at its top. */
export function write(objects: Record<string, Writable>, options: WriteOptions & { to: Destination }): Promise<void>;
export function write(objects: Record<string, Writable>, options?: WriteOptions): Promise<Blob>;

/** Adds files up as `hadd` does. */
export function merge(files: RootFile[], options: Omit<WriteOptions, 'format'> & { to: Destination }): Promise<void>;
export function merge(files: RootFile[], options?: Omit<WriteOptions, 'format'>): Promise<Blob>;

/** Lines and columns count from 1. */
export interface MacroPlace {
  file: string;
  line: number;
  column: number;
}

export interface RunOptions extends LongCall {
  /** With `a.C`, the function `a` is called, or the unnamed block is run. Without a name, the last function is called. */
  name?: string;
  /** What the macro can open or include, by the name that it uses. It reaches nothing else. */
  files?: Record<string, Blob | URL | RootFile>;
  /** Is asked before any other URL is read, and must give true. */
  allowUrl?: (url: string) => boolean | Promise<boolean>;
  /** Hears what is printed while the macro runs. */
  onOutput?: (text: string, isWarning: boolean) => void;
  /** Is given a canvas when the macro updates it, several times a second, and at the end. */
  onCanvas?: (canvas: RootObject) => void;
}

/** A file that a macro has written, or a picture that it has saved. */
export interface WrittenFile {
  readonly name: string;
  blob(): Promise<Blob>;
}

export interface MacroResult {
  /** What `printf` and `cout` wrote. */
  output: string;
  /** What `cerr` and ROOT's warnings wrote. */
  warnings: string;
  /** The canvases that are still open, in order of creation, and then the geometries that were drawn. */
  canvases: RootObject[];
  files: WrittenFile[];
}

/** It has a place if a line of the macro is at fault, and what was printed until then. */
export type MacroError = Error & Partial<MacroPlace> & Pick<MacroResult, 'output' | 'warnings'>;

/** Runs the text of a ROOT macro in a worker of its own, which ends with it. */
export function run(macro: string, options?: RunOptions): Promise<MacroResult>;

export interface NetworkOptions {
  /** Of the hidden neurons; the sigmoid if left out. */
  activation?: 'sigmoid' | 'tanh' | 'gauss' | 'linear';
  /** The text that TMultiLayerPerceptron's DumpWeights writes. */
  weights?: string;
}

/** The entries of a tree that a network is given. Each of its expressions needs one value in each of them. */
export interface NetworkRows extends LongCall, EntryRange {
  cut?: string;
}

/** The method and its rates are those of TMultiLayerPerceptron, with the same defaults. */
export interface TrainingOptions extends NetworkRows {
  /** 100 if left out. */
  epochs?: number;
  /** Conditions. Without them, every other entry trains, from the first, and the rest test. */
  training?: string;
  test?: string;
  weight?: string;
  /** For the first weights, if the network has none. */
  seed?: number;
  method?: 'stochastic' | 'batch' | 'steepest-descent' | 'ribiere-polak' | 'fletcher-reeves' | 'bfgs';
  eta?: number;
  epsilon?: number;
  delta?: number;
  etaDecay?: number;
  tau?: number;
  reset?: number;
  /** Hears the errors on both sets after each epoch. */
  onEpoch?: (errors: { epoch: number; training: number; test: number }) => void;
}

/** A multilayer perceptron. It is never changed: training gives another. */
export interface Network {
  /** Expressions. */
  readonly inputs: string[];
  readonly outputs: string[];
  /** The neurons of each layer. */
  readonly layers: number[];
  readonly weights?: string;
  /** Goes on from its weights, if it has any. */
  train(tree: Tree, options?: TrainingOptions): Promise<TrainedNetwork>;
  /** A column for each output. A point has a number for each input. */
  evaluate(points: Places | Tree, options?: NetworkRows): Promise<Float64Array[]>;
  /** Its neurons and synapses, to draw. */
  structure(): Promise<RootObject>;
  /** The source of a class that computes it. */
  export(language: 'cpp' | 'python', className?: string): Promise<string>;
}

export interface TrainedNetwork extends Network {
  readonly weights: string;
  /** The errors after each epoch, and both as a plot. */
  readonly training: number[];
  readonly test: number[];
  readonly curve: RootObject;
}

/** The layout is TMultiLayerPerceptron's, such as `@x,@y:8:4:type`. */
export function network(layout: string, options?: NetworkOptions): Promise<Network>;

/** A path, a pattern with `*` and `?`, or a URL; by itself, or with a tree other than the plan's. */
export type PlanFile = string | { file: string; tree?: string };

/** A query with its files, as the app saves it and the `rootscope` command runs it. It has `draw` or `analyze`. */
export interface Plan extends EntryRange {
  format: 'rootscope-plan';
  version: 1;
  files: PlanFile[];
  tree: string;
  friends?: { alias: string; files: PlanFile[]; tree?: string; index?: string[] }[];
  aliases?: Record<string, string>;
  /** Leaves out the files that do not open, unless there are friends. */
  skipUnreadable?: boolean;
  /** `brushes` are the conditions of linked plots. */
  draw?: { expr: string; cut?: string; option?: string; brushes?: string[] };
  analyze?: Analysis;
}

export interface PlanOptions extends LongCall {
  /** What the plan's paths and patterns stand for: by the whole path, or else by its last part. */
  files?: Record<string, Blob | URL | RootFile>;
  /** Any other path is taken as a URL relative to this. */
  base?: string | URL;
  /** In place of `open`, to sign in to a server. The files are closed afterwards. */
  open?: (source: string | Blob, options: LongCall) => Promise<RootFile>;
}

export interface PlanResult {
  plots: QueryResult[];
  cutFlow: CutFlowRow[];
  entries: number;
  /** Those that were read. */
  files: string[];
  skipped: { file: string; cause: string }[];
}

/** Takes a plan, or its JSON. */
export function runPlan(plan: Plan | string, options?: PlanOptions): Promise<PlanResult>;

export interface ClickedPlace {
  /** The values under the pointer, within the frame of a flat plot; in a canvas, of its first. */
  x?: number;
  y?: number;
  /** What the tooltip says there. */
  text?: string;
}

/** The `detail` of each of the element's events. */
export interface RootScopeEvents {
  load: { object: RootObject; view: View };
  /** If it is `stale`, an earlier plot is still on show. */
  error: { message: string; stale: boolean };
  click: ClickedPlace;
  /** For each plot, as far as any is zoomed. */
  zoom: Zoom[];
  fit: FitResult;
}

export interface RootScopeElement extends HTMLElement {
  src: string;
  item: string;
  opt: string;
  /** A model to fit. */
  fit: string;
  /** Zooms and panels, as in the app's embed code. */
  state: string;
  /** In seconds; 0 for never. */
  refresh: number;
  loading: '' | 'lazy' | 'eager';
  /** `include` sends the browser's cookies with the requests for `src`. */
  credentials: '' | 'include';
  /** In place of `src`. */
  source: Blob | RootObject | undefined;
  readonly view: View | undefined;
  /** The last refresh failed. */
  readonly stale: boolean;
  /** Reads the file again. A failure is an `error` event. */
  reload(): Promise<void>;
  addEventListener<Type extends keyof RootScopeEvents>(type: Type, listener: (event: CustomEvent<RootScopeEvents[Type]>) => void, options?: boolean | AddEventListenerOptions): void;
  addEventListener<Type extends keyof HTMLElementEventMap>(type: Type, listener: (event: HTMLElementEventMap[Type]) => void, options?: boolean | AddEventListenerOptions): void;
  addEventListener(type: string, listener: EventListenerOrEventListenerObject, options?: boolean | AddEventListenerOptions): void;
}

declare global {
  interface HTMLElementTagNameMap {
    'root-scope': RootScopeElement;
  }
}
