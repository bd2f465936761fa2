// Plots as files.
import { Document } from '../../generated/export.js';
import { messageOf } from '../protocol.js';
import type * as api from '../rootscope.js';
import { fontFile, loadFont, loadWriters } from './assets.js';
import type { Easel } from './easel.js';

const TYPES: Partial<Record<api.ExportFormat, string>> = {
  svg: 'image/svg+xml',
  pdf: 'application/pdf',
  eps: 'application/postscript',
  png: 'image/png',
  csv: 'text/csv',
};

/** In a vector file, dense data is reduced to this many dots for each CSS pixel: 288 to the inch. */
const VECTOR_SCALE = 3;
/** What all browsers allow a canvas, and what keeps the grid of a vector file within memory. */
const LONGEST_SIDE = 16384;

export type Size = [width: number, height: number];

export interface Page {
  easel: Easel;
  size: Size;
  /** Takes the cause if the page cannot be painted, which then does not stop the others. */
  skip?: (cause: string) => void;
}

/** The size that the options ask for. A lone width or height keeps the page's shape. */
function sizeOf({ size }: Page, scale: number, options: api.ExportOptions): Size {
  const ratio = size[0] / size[1];
  const { width = options.height === undefined ? size[0] : options.height * ratio, height = width / ratio } = options;
  if (![width, height, scale].every((number) => Number.isFinite(number) && number > 0) || Math.min(width, height) * Math.min(scale, 1) < 1) {
    throw new Error('width, height and scale must be positive numbers that give at least one pixel.');
  }
  if (Math.max(width, height) * scale > LONGEST_SIDE) {
    throw new Error(`A picture can have at most ${LONGEST_SIDE} dots a side. Choose a smaller scale or size.`);
  }
  return [width, height];
}

async function png(page: Page, options: api.ExportOptions): Promise<Blob> {
  const { scale = 2 } = options;
  const [width, height] = sizeOf(page, scale, options);
  await Promise.all((await page.easel.paint(width, height, scale)).map(loadFont));
  const canvas = new OffscreenCanvas(Math.round(width * scale), Math.round(height * scale));
  page.easel.plot.render(canvas.getContext('2d', { willReadFrequently: true }) as unknown as CanvasRenderingContext2D, []);
  return canvas.convertToBlob().catch((cause) => {
    throw new Error(`The browser could not make so large a picture (${messageOf(cause)}). Choose a smaller scale.`, { cause });
  });
}

/** Writes a vector file. The pages come one at a time, so that only one object is in memory. */
export async function writeVector(format: api.ExportFormat, pages: AsyncIterable<Page> | Page[], title: string, options: api.ExportOptions): Promise<Blob> {
  await loadWriters();
  const [file, fonts] = [new Document(), new Set<string>()];
  try {
    for await (const page of pages) {
      const scale = options.scale ?? Math.min(VECTOR_SCALE, LONGEST_SIDE / Math.max(...sizeOf(page, 1, options)));
      const size = sizeOf(page, scale, options);
      try {
        await page.easel.paint(...size, scale);
      } catch (error) {
        if (!page.skip) throw error;
        page.skip(messageOf(error));
        continue;
      }
      page.easel.plot.notices.forEach((notice) => options.onNotice?.(notice));
      for (const name of file.addPage(page.easel.plot.packedScene())) fonts.add(name);
    }
    const files = await Promise.all([...fonts].map(async (name) => [name, await fontFile(name, format === 'svg' ? 'woff2' : 'ttf')] as const));
    for (const [name, bytes] of files) file.addFont(name, new Uint8Array(bytes));
    const lacking = format === 'svg' ? '' : [...new Set(file.lackingCharacters())].join(' ');
    if (lacking) options.onNotice?.(`The bundled fonts lack these characters, which SVG and PNG can show: ${lacking}`);
    return new Blob([file.write(format, title) as BlobPart], { type: TYPES[format] });
  } finally {
    file.free();
  }
}

export async function write(format: api.ExportFormat, page: Page, title: string, options: api.ExportOptions): Promise<Blob> {
  if (!Object.hasOwn(TYPES, format)) throw new Error(`A plot cannot be exported as "${format}". The formats are ${Object.keys(TYPES).join(', ')}.`);
  if (format !== 'png' && format !== 'csv') return writeVector(format, [page], title, options);
  if (format === 'csv') await page.easel.paint(...page.size, 1);
  const file = format === 'png' ? await png(page, options) : new Blob([page.easel.plot.csv() as BlobPart], { type: TYPES.csv });
  page.easel.plot.notices.forEach((notice) => options.onNotice?.(notice));
  return file;
}
