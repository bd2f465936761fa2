// Makes the site an npm package too: `npm pack ./dist` takes the API and leaves the app.
import fs from 'node:fs';
import path from 'node:path';

/**
 * @param {string} web The folder of the sources.
 * @param {string} site
 * @param {string[]} assets What the API loads besides its own module.
 */
export function writePackage(web, site, assets) {
  const project = path.join(web, '..');
  const [, version] = /^version = "(.+)"/m.exec(fs.readFileSync(path.join(project, 'Cargo.toml'), 'utf8')) ?? [];
  const copies = { 'rootscope.d.ts': 'web/js/rootscope.d.ts', 'react.d.ts': 'web/js/react.d.ts', 'README.md': 'docs/element.md', 'LICENSE-MIT': 'LICENSE-MIT', 'LICENSE-APACHE': 'LICENSE-APACHE' };
  for (const [name, source] of Object.entries(copies)) fs.copyFileSync(path.join(project, source), path.join(site, name));
  const description = {
    name: 'rootscope',
    version,
    description: 'Read, query, fit and plot ROOT files in the browser',
    license: 'MIT OR Apache-2.0',
    type: 'module',
    exports: { '.': { types: './rootscope.d.ts', default: './rootscope.js' }, './react': { types: './react.d.ts' } },
    files: ['rootscope.js', ...Object.keys(copies), ...assets, 'fonts/*.txt'],
  };
  fs.writeFileSync(path.join(site, 'package.json'), `${JSON.stringify(description, undefined, 2)}\n`);
}
