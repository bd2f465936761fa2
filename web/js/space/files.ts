// A view as a file: its picture, its meshes or its geometry.
import type { GeometryHandle } from '../page/geometry.js';
import type { ExportFormat, ExportOptions, LongCall } from '../rootscope.js';
import { MeshPainter } from './meshes.js';
import { type Context, askFor } from './painter.js';
import { RayPainter } from './rays.js';
import { Shot } from './shot.js';

/** WebGPU's default limit for a texture. */
const LONGEST_SIDE = 8192;

interface Shown {
  geometry: GeometryHandle;
  shot: Shot;
  isTraced: boolean;
  annotate(context: Context, shot: Shot): void;
}

async function png({ geometry, shot: shown, isTraced, annotate }: Shown, options: ExportOptions & LongCall): Promise<Blob> {
  const ratio = shown.width / shown.height;
  const { scale = 2, width = options.height === undefined ? shown.width : options.height * ratio, height = width / ratio, signal = new AbortController().signal } = options;
  const [columns, rows] = [Math.round(width * scale), Math.round(height * scale)];
  if (!(scale > 0 && Math.min(columns, rows) >= 1 && Math.max(columns, rows) <= LONGEST_SIDE)) {
    throw new Error(`width, height and scale must give a picture of 1 to ${LONGEST_SIDE} dots a side.`);
  }
  const [canvas, painter] = [new OffscreenCanvas(columns, rows), new (isTraced ? RayPainter : MeshPainter)(geometry)];
  const order = { shot: new Shot(shown.settings, shown.bounds, width, height), context: canvas.getContext('2d')!, signal };
  await painter.paint(order).then(() => painter.refine(order)).finally(() => painter.free());
  annotate(order.context, order.shot);
  painter.notices.forEach((notice) => options.onNotice?.(notice));
  return canvas.convertToBlob();
}

export async function write(format: ExportFormat, shown: Shown, options: ExportOptions & LongCall): Promise<Blob> {
  const { geometry, shot } = shown;
  geometry.notices.forEach((notice) => options.onNotice?.(notice));
  if (format === 'png') return png(shown, options);
  if (format === 'gdml') return new Blob([await geometry.ask<BlobPart>({ gdml: shot.settings.root }, options)], { type: 'application/xml' });
  if (format !== 'gltf') throw new Error(`A geometry cannot be exported as "${format}". The formats are png, gltf, gdml.`);
  if (shot.settings.clip) options.onNotice?.('The glTF file has whole volumes, without the cut.');
  return new Blob([await askFor<BlobPart>(geometry, shot, 'gltf', options.signal)], { type: 'model/gltf-binary' });
}
