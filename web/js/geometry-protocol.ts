// What a worker can be asked about a geometry. It mirrors `crates/engine/src/geometer/protocol.rs`.

export type Vector = [x: number, y: number, z: number];

/** Fifteen rows of four numbers; `crates/gpu/src/frame.wgsl` says what each means. */
export type Frame = number[][];

export interface Looks {
  root: string;
  depth: number | null;
  containers: boolean | null;
  hidden: string[];
  shown: string[];
  transparency: number;
  explode: number;
}

export type Drawing =
  | 'overview'
  | { meshes: { frame: Frame; budget: number; isFine: boolean } }
  | 'packed'
  | { tiles: { frame: Frame; first: number; count: number; measures: boolean } }
  | { pick: [Frame, pixel: [number, number]] }
  | { randomPoints: [path: string, count: number, seed: number] }
  | { randomRays: [origin: Vector, count: number, seed: number] }
  | 'gltf';

export type GeometryQuestion =
  | 'summary'
  | 'trails'
  | 'event'
  | { locate: Vector }
  | { step: [Vector, Vector] }
  | { trace: [Vector, Vector] }
  | { daughters: [path: string, first: number] }
  | { search: string }
  | { details: string }
  | { highlight: [path: string, explode: number] }
  | { gdml: string }
  | { weight: string }
  | { overlaps: { path: string; tolerance: number; job: number; isNew: boolean } }
  | { draw: [Looks, Drawing] };

export interface GeometryRequest {
  file: number;
  path: string;
  others: [source: number, name: string][];
  question: GeometryQuestion;
}

export interface Bounds {
  min: Vector;
  max: Vector;
}

export interface Row {
  path: string;
  name: string;
  volume: string;
  material: string;
  daughters: number;
  nodes: number;
  copies?: number;
}

export interface Rows {
  rows: Row[];
  total: number;
}

export interface Summary {
  top: Row;
  notices: string[];
  /** How many tracks and sets of hits the object itself holds. */
  trails: number;
}

export interface Overview {
  bounds?: Bounds;
  count: number;
  depth: number;
  height: number;
  containers: boolean;
  notices: string[];
}

export interface Meshes {
  vertices: Uint8Array;
  indices: Uint8Array;
  instances: Uint8Array;
  batches: Uint8Array;
  count: number;
  isComplete: boolean;
  isFinal: boolean;
  notices: string[];
}

export interface Picked {
  path: string;
  shape: string;
  material: string;
  point: Vector;
}

export interface Trail {
  name: string;
  color: Vector;
  isTrack: boolean;
  points: number[];
  times: number[];
}
