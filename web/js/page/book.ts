// Many plots as the pages of one PDF.
import { Plot } from '../../generated/widget.js';
import { messageOf } from '../protocol.js';
import type * as api from '../rootscope.js';
import { loadWidget } from './assets.js';
import { Easel } from './easel.js';
import { type Page, type Size, write, writeVector } from './export.js';
import { Handle } from './objects.js';
import { prepare } from './subject.js';

/** With `skip`, a page that cannot be drawn is passed to it and left out. */
async function* painted(pages: api.PdfPage[], options: api.LongCall, skip?: (notice: string) => void): AsyncIterable<Page> {
  for (const [done, page] of pages.entries()) {
    options.signal?.throwIfAborted();
    options.onProgress?.({ done, total: pages.length, unit: 'pages' });
    const { object, option = '' } = page instanceof Handle ? { object: page } : Object(page);
    if (!(object instanceof Handle)) throw new Error('Each page is an object from file.get or tree.draw, or { object, option }.');
    let easel: Easel | undefined;
    try {
      const subject = await prepare(object, option, { signal: options.signal });
      const plot = new Plot(await subject.drawn().then((drawn) => drawn.drawable({ signal: options.signal })));
      easel = new Easel(plot);
      plot.setOption(subject.option, subject.cuts);
      yield { easel, size: [...plot.ownSize] as Size, skip: skip && ((cause) => skip(`${object.name} was left out: ${cause}`)) };
    } catch (error) {
      if (!skip || options.signal?.aborted) throw error;
      skip(`${object.name} was left out: ${messageOf(error)}`);
    } finally {
      easel?.free();
    }
  }
}

export async function pdf(pages: api.PdfPage[], options: api.PdfOptions = {}): Promise<Blob> {
  if (!Array.isArray(pages) || !pages.length) throw new Error('pdf takes a list of objects, one for each page.');
  await loadWidget();
  return writeVector('pdf', painted(pages, options), options.title ?? '', options);
}

/** An object at its own size, as a file. */
export async function picture(object: api.RootObject, format: api.ExportFormat): Promise<Blob> {
  await loadWidget();
  let file!: Blob;
  for await (const page of painted([object], {})) file = await write(format, page, object.title, {});
  return file;
}

/** All that can be drawn in the directory of an object. What cannot is named, and does not stop the rest. */
export async function pdfOfDirectory(object: Handle, options: api.PdfOptions): Promise<Blob> {
  const pages = await object.neighbours(options);
  if (!pages.length) throw new Error('There are no plots in this directory.');
  return writeVector('pdf', painted(pages, options, (notice) => options.onNotice?.(notice)), options.title ?? '', options);
}
