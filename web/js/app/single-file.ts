// The app and a view as one HTML file, which needs no network.
import { ASSETS } from '../../generated/assets.js';

/** Queries and geometries are not carried, files are not made and macros are not run, so their modules stay out. */
const NEEDLESS = /querier|geometer|viewer|space|converter|scribe|interpreter|macros/;

interface Carried {
  link: string;
  /** Gzipped, in Base64. */
  files: Record<string, string>;
}

/** Its text becomes the file's script, so it may use nothing from outside itself. */
async function start(): Promise<void> {
  const { link, files }: Carried = JSON.parse(document.querySelector('#carried')!.textContent);
  const types: Record<string, string> = { js: 'text/javascript', wasm: 'application/wasm', css: 'text/css', svg: 'image/svg+xml' };
  const assets = Object.fromEntries(await Promise.all(Object.entries(files).map(async ([name, text]) => {
    const gzipped = (await fetch(`data:;base64,${text}`)).body!;
    const blob = new Blob([await new Response(gzipped.pipeThrough(new DecompressionStream('gzip'))).blob()], { type: types[name.split('.').pop()!] });
    // A page that is a local file cannot start a worker from a blob.
    return [name, name === 'worker.js' ? `data:text/javascript,${encodeURIComponent(await blob.text())}` : URL.createObjectURL(blob)];
  })));
  Object.assign(globalThis, { rootscopeCarried: { link, assets } });
  document.head.append(Object.assign(document.createElement('link'), { rel: 'stylesheet', href: assets['app.css'] }));
  document.head.append(Object.assign(document.createElement('script'), { type: 'module', src: assets['app.js'] }));
}

async function packed(url: URL): Promise<string> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`The server answered ${response.status} for ${url.href}.`);
  const [blob, reader] = [await new Response(response.body!.pipeThrough(new CompressionStream('gzip'))).blob(), new FileReader()];
  await new Promise((onload, onerror) => Object.assign(reader, { onload, onerror }).readAsDataURL(blob));
  return String(reader.result).split(',')[1]!;
}

export async function singleFile(link: string, urlOf: (name: string) => URL): Promise<Blob> {
  const names = ['app.js', 'app.wasm', 'app.css', 'icon.svg', ...Object.keys(ASSETS).filter((name) => !NEEDLESS.test(name))];
  const carried: Carried = { link, files: Object.fromEntries(await Promise.all(names.map(async (name) => [name, await packed(urlOf(name))]))) };
  const head = '<!doctype html>\n<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1"><title>Rootscope</title>\n';
  const data = `<body><script id="carried" type="application/json">${JSON.stringify(carried).replaceAll('<', '\\u003c')}</script>\n`;
  return new Blob([head, data, `<script>(${start})()</script>\n`], { type: 'text/html' });
}
