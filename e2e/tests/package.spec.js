// The npm package, as `npm pack` makes it, in a project outside the checkout.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { build, createServer, preview } from 'vite';
import { PROJECT, fixture } from '../support/files.js';
import { serveSite } from '../support/servers.js';
import { expect, expectTooltip, test } from '../support/test.js';

const APP = `
  import { useState } from 'react';
  import { createRoot } from 'react-dom/client';
  import { evaluate } from 'rootscope';
  import type {} from 'rootscope/react';

  function App() {
    const [[item, opt], choose] = useState(['gauss', 'e']);
    const [fitted, setFitted] = useState('');
    return <>
      <root-scope src="/plots.root" item={item} opt={opt} fit={item === 'gauss' ? 'gaus' : ''} style={{ width: 700 }} onfit={({ detail }) => setFitted(detail.names.join())} />
      <button onClick={() => choose(['blob', 'lego2'])}>Map</button>
      <p>{fitted}</p>
    </>;
  }
  createRoot(document.querySelector('main')!).render(<App />);
  evaluate('x*x', [3]).then(([square]) => (document.title = String(square)));
`;

let root;

test.beforeAll(() => {
  root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'rootscope-')));
  const npm = (...words) => execFileSync('npm', [...words, '--silent'], { cwd: root, encoding: 'utf8' }).trim();
  const compilerOptions = { strict: true, jsx: 'react-jsx', module: 'esnext', moduleResolution: 'bundler', target: 'es2022', noEmit: true };
  const files = {
    'package.json': '{ "private": true, "type": "module" }',
    'tsconfig.json': JSON.stringify({ compilerOptions, files: ['app.tsx'] }),
    'app.tsx': APP,
    'index.html': '<!doctype html><main></main><script type="module" src="/app.tsx"></script>',
    'public/plots.root': fs.readFileSync(fixture('plots.root')),
  };
  fs.mkdirSync(path.join(root, 'public'));
  for (const [name, text] of Object.entries(files)) fs.writeFileSync(path.join(root, name), text);
  npm('install', '--offline', '--no-audit', `./${npm('pack', path.join(PROJECT, 'dist'))}`);
  for (const name of ['react', 'react-dom', '@types']) fs.symlinkSync(path.join(PROJECT, 'e2e/node_modules', name), path.join(root, 'node_modules', name));
});

test.afterAll(() => fs.rmSync(root, { recursive: true }));

test('it works in a plain page, and leaves the app out', async ({ page }) => {
  const server = await serveSite(root);
  const folder = `${server.origin}/files/0/${path.basename(root)}`;
  await page.goto(`${server.origin}/?nobrowser`);
  await page.setContent(`<script type="module" src="${folder}/node_modules/rootscope/rootscope.js"></script>
    <root-scope src="${folder}/public/plots.root" item="gauss" style="width: 700px"></root-scope>`);
  await expectTooltip(page, 0.51, 0.5, 'x = [0, 0.2)').finally(server.close);
  expect(fs.readdirSync(path.join(root, 'node_modules/rootscope')).filter((name) => /^(app|samples)/.test(name))).toEqual([]);
});

test('its types hold in a React app', () => {
  const check = () => execFileSync(path.join(PROJECT, 'web/node_modules/.bin/tsc'), ['--project', root], { encoding: 'utf8', stdio: 'pipe' });
  expect(check()).toBe('');
  fs.writeFileSync(path.join(root, 'app.tsx'), APP.replace('detail.names', 'detail.nothing'));
  expect(check).toThrow();
  fs.writeFileSync(path.join(root, 'app.tsx'), APP);
});

const config = () => ({ root, configFile: false, logLevel: 'error', server: { host: '127.0.0.1', port: 0 }, preview: { host: '127.0.0.1', port: 0 } });
const ways = { built: () => build(config()).then(() => preview(config())), 'in development': () => createServer(config()).then((server) => server.listen()) };

for (const [way, start] of Object.entries(ways)) {
  test(`it works in a Vite and React app, ${way}`, async ({ page }) => {
    const server = await start();
    try {
      await page.goto(server.resolvedUrls.local[0]);
      await expect(page.getByText('Constant,Mean,Sigma')).toBeVisible();
      await expect(page).toHaveTitle('9');
      await page.getByRole('button', { name: 'Map' }).click();
      await expectTooltip(page, 0.45, 0.45, 'y = [');
    } finally {
      await page.close();
      await server.close();
    }
  });
}
