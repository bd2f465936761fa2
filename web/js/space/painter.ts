// What the mesh view and the ray tracer have in common.
import type { Drawing } from '../geometry-protocol.js';
import type { GeometryHandle } from '../page/geometry.js';
import type { GeometryView } from '../rootscope.js';
import { looksOf } from './settings.js';
import type { Shot } from './shot.js';

export type Context = CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D;

/** A picture that is wanted on a canvas, until the signal says otherwise. */
export interface Order {
  shot: Shot;
  context: Context;
  signal: AbortSignal;
}

export interface Painter {
  renderer: GeometryView['renderer'];
  notices: string[];
  /** How the picture was made, in a few words. */
  status: string;
  /** Whatever is quick enough for a camera that moves. */
  hurry(order: Order): Promise<void>;
  paint(order: Order): Promise<void>;
  /** Improves the picture that was just painted, for as long as that is worth it. */
  refine(order: Order, onProgress?: () => void): Promise<void>;
  free(): void;
}

export function askFor<T>(geometry: GeometryHandle, { settings }: Shot, drawing: Drawing, signal?: AbortSignal, tracer?: number): Promise<T> {
  return geometry.ask({ draw: [looksOf(settings), drawing] }, { signal }, tracer);
}

export const keyOf = ({ settings }: Shot): string => JSON.stringify(looksOf(settings));

export function fill(context: Context, picture: CanvasImageSource): void {
  context.drawImage(picture, 0, 0, context.canvas.width, context.canvas.height);
}
