// Makes objects of what a macro has drawn, and files of what it has saved.
import type { Picture, Written } from '../macro-protocol.js';
import type { Services } from '../page/macros.js';
import type { Handle } from '../page/objects.js';
import type * as api from '../rootscope.js';

export interface Drawn {
  /** A text that opens as this object, and what that lacks of it. */
  carried(call?: api.LongCall): Promise<[string, string[]]>;
}

const FORMATS = ['png', 'svg', 'pdf', 'eps'] as const;
/** These are made of a PNG, by the browser. */
const RASTERS: Record<string, string> = { jpg: 'image/jpeg', jpeg: 'image/jpeg' };

function canvas(services: Services, name: string, title: string, drawable: Uint8Array): Handle & Drawn {
  const handle = new services.Derived({ description: { kind: 'picture', className: 'TCanvas', name, title }, drawable });
  async function carried(call?: api.LongCall): Promise<[string, string[]]> {
    const notices: string[] = [];
    const file: Blob = await services.write({ [name || 'canvas']: handle }, { ...call, format: 'json', onNotice: (notice) => notices.push(notice) });
    return [await file.text(), notices];
  }
  return Object.assign(handle, { carried, jsonText: async (call?: api.LongCall) => (await carried(call))[0] });
}

export async function objectOf(services: Services, picture: Picture): Promise<Handle & Drawn> {
  if ('drawable' in picture) return canvas(services, picture.name, picture.title, picture.drawable);
  const file = await services.open(new File([picture.file], picture.name));
  return Object.assign(await file.get<Handle>(picture.item), { carried: async (): Promise<[string, string[]]> => [await picture.file.text(), []] });
}

async function converted(png: Blob, type: string): Promise<Blob> {
  const image = await createImageBitmap(png);
  const surface = new OffscreenCanvas(image.width, image.height);
  const context = Object.assign(surface.getContext('2d')!, { fillStyle: 'white' });
  context.fillRect(0, 0, image.width, image.height);
  context.drawImage(image, 0, 0);
  return surface.convertToBlob({ type, quality: 0.95 });
}

/** A picture is painted only when it is asked for. One in a format that no browser writes becomes the nearest that one does. */
export function fileOf(services: Services, written: Written): api.WrittenFile {
  if ('file' in written) return { name: written.name, blob: async () => written.file };
  const [, stem = written.name, given = ''] = /^(.*)\.(\w+)$/.exec(written.name) ?? [];
  const [ending, object] = [given.toLowerCase(), canvas(services, stem, stem, written.drawable)];
  if (Object.hasOwn(RASTERS, ending)) return { name: written.name, blob: async () => converted(await services.picture(object, 'png'), RASTERS[ending]!) };
  const format = FORMATS.find((own) => own === ending) ?? (ending === 'ps' ? 'eps' : 'png');
  return { name: format === ending ? written.name : `${written.name}.${format}`, blob: () => services.picture(object, format) };
}

