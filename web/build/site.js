// Trunk's last step: bundles the JavaScript round the WebAssembly modules, and adds fonts and type declarations.
import fs from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import { writeFonts } from './fonts.js';

const web = path.resolve(import.meta.dirname, '..');
const site = process.env.TRUNK_STAGING_DIR;
if (!site) throw new Error('Trunk runs this script; use `cargo xtask build`.');

// The bindings that wasm-bindgen wrote are sources of the bundles, not part of the site.
const generated = path.join(web, 'generated');
fs.mkdirSync(generated, { recursive: true });
for (const name of fs.readdirSync(site).filter((file) => /^rootscope[-_].*\.(js|ts)$/.test(file))) {
  fs.copyFileSync(path.join(site, name), path.join(generated, name.replace(/^rootscope[-_]|[-_]wasm/g, '')));
  fs.rmSync(path.join(site, name));
}
for (const name of fs.readdirSync(site).filter((file) => file.endsWith('_bg.wasm'))) {
  fs.renameSync(path.join(site, name), path.join(site, name.replace(/^rootscope[-_]|[-_]wasm(?=_bg)|_bg/g, '')));
}

await build({
  absWorkingDir: web,
  entryPoints: { rootscope: 'js/page/index.ts', app: 'js/page/app.ts', tools: 'js/tools/bench.ts', plotter: 'js/page/plotter.ts', space: 'js/space/index.ts', worker: 'js/worker/main.ts' },
  alias: { 'rootscope-bridge': './js/page/bridge.ts' },
  outdir: site,
  bundle: true,
  format: 'esm',
  target: 'es2022',
  minify: true,
  logLevel: 'warning',
});
fs.copyFileSync(path.join(web, 'js/rootscope.d.ts'), path.join(site, 'rootscope.d.ts'));
await writeFonts(web, path.join(site, 'fonts'));
