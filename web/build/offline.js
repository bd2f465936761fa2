// Builds the service worker, with the hash of each file that it keeps.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';

/** These are kept once they have been used, or the app is installed. */
const LATER = /^(geometer|viewer|space|interpreter|console|samples)/;

/** @param {Buffer | string} bytes */
const hash = (bytes) => `sha256-${createHash('sha256').update(bytes).digest('base64')}`;

/**
 * @param {string} web The folder of the sources.
 * @param {string} site
 * @param {string[]} assets What the API loads besides its own module.
 */
export async function writeServiceWorker(web, site, assets) {
  const samples = fs.readdirSync(path.join(site, 'samples')).map((name) => `samples/${name}`);
  const names = ['index.html', 'app.js', 'app.wasm', 'app.css', 'icon.svg', 'manifest.json', 'rootscope.js', 'console.js', ...assets, ...samples];
  const hashes = Object.fromEntries(names.map((name) => [name, hash(fs.readFileSync(path.join(site, name)))]));
  const SITE = JSON.stringify({ version: hash(JSON.stringify(hashes)), hashes, first: names.filter((name) => !LATER.test(name)) });
  await build({ absWorkingDir: web, entryPoints: ['js/worker/offline.ts'], outdir: site, bundle: true, minify: true, define: { SITE }, logLevel: 'warning' });
}
