// Trunk's last step: bundles the JavaScript round the WebAssembly modules, and adds fonts and type declarations.
import fs from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import { writeFonts } from './fonts.js';
import { writeServiceWorker } from './offline.js';
import { writePackage } from './package.js';

const web = path.resolve(import.meta.dirname, '..');
const site = process.env.TRUNK_STAGING_DIR;
if (!site) throw new Error('Trunk runs this script; use `cargo xtask build`.');

// The bindings that wasm-bindgen wrote are sources of the bundles, not part of the site.
const generated = path.join(web, 'generated');
fs.mkdirSync(generated, { recursive: true });
for (const name of fs.readdirSync(site).filter((file) => /^rootscope[-_].*\.(js|ts)$/.test(file))) {
  // A module is always handed to its bindings. Their own guess at its name would send bundlers looking for it.
  const text = fs.readFileSync(path.join(site, name), 'utf8').replace(/new URL\('[^']*_bg\.wasm', import\.meta\.url\)/, 'undefined');
  fs.writeFileSync(path.join(generated, name.replace(/^rootscope[-_]|[-_]wasm/g, '')), text);
  fs.rmSync(path.join(site, name));
}
for (const name of fs.readdirSync(site).filter((file) => file.endsWith('_bg.wasm'))) {
  fs.renameSync(path.join(site, name), path.join(site, name.replace(/^rootscope[-_]|[-_]wasm(?=_bg)|_bg/g, '')));
}

await writeFonts(web, path.join(site, 'fonts'));
const assets = [
  ...['plotter', 'tools', 'space', 'macros', 'worker', 'interpreter'].map((name) => `${name}.js`),
  ...fs.readdirSync(site).filter((name) => name.endsWith('.wasm') && name !== 'app.wasm'),
  ...fs.readdirSync(path.join(site, 'fonts')).filter((name) => !name.endsWith('.txt')).map((name) => `fonts/${name}`),
];
// Bundlers find an asset only if its name is spelled out.
const addresses = assets.map((name) => `  '${name}': () => new URL('./${name}', import.meta.url),\n`);
fs.writeFileSync(path.join(generated, 'assets.ts'), `export const ASSETS: Record<string, () => URL> = {\n${addresses.join('')}};\n`);

await build({
  absWorkingDir: web,
  entryPoints: {
    rootscope: 'js/page/index.ts', app: 'js/page/app.ts', tools: 'js/tools/bench.ts', plotter: 'js/page/plotter.ts', space: 'js/space/index.ts',
    macros: 'js/macros/index.ts', console: 'js/console/index.ts', worker: 'js/worker/main.ts', interpreter: 'js/worker/interpreter.ts',
  },
  alias: { 'rootscope-bridge': './js/page/bridge.ts' },
  outdir: site,
  bundle: true,
  format: 'esm',
  target: 'es2022',
  minify: true,
  logLevel: 'warning',
});
writePackage(web, site, assets);
await writeServiceWorker(web, site, assets);
