// `cargo xtask serve`
import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { fixture, writeFarFile } from '../support/files.js';
import { serveSite } from '../support/servers.js';
import { expect, expectTooltip, row, test } from '../support/test.js';

/** The status for a path exactly as it is written; fetch would tidy it first. */
const status = (origin, rawPath, options = {}) =>
  new Promise((resolve, reject) => http.request(origin, { path: rawPath, ...options }, (response) => resolve(response.resume().statusCode)).on('error', reject).end());

test('it gives out the site and the given paths, and nothing else', async () => {
  const info = test.info();
  const folder = info.outputPath('given');
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(path.join(folder, 'in.txt'), 'in');
  fs.writeFileSync(info.outputPath('out.txt'), 'out');
  fs.symlinkSync(info.outputPath('out.txt'), path.join(folder, 'link.txt'));
  const { origin, close } = await serveSite(folder, fixture('plots.root'));
  try {
    expect(origin).toMatch(/^http:\/\/127\.0\.0\.1:/);
    for (const given of ['/', '/rootscope.js', '/files/0/given/in.txt', '/files/1/plots.root']) expect(await status(origin, given), given).toBe(200);
    for (const other of ['/../Cargo.toml', '/%2e%2e/Cargo.toml', `/${fixture('trees.root')}`, '/files/0/given/../out.txt', '/files/0/given/link.txt', '/files/0/out.txt', '/files/1/trees.root', '/files/2/x', '/fonts']) {
      expect(await status(origin, other), other).toBe(404);
    }
    expect(await status(origin, '/', { headers: { Host: 'elsewhere.test' } })).toBe(403);
    const allowed = async (url) => (await fetch(origin + url, { method: 'HEAD' })).headers.get('Access-Control-Allow-Origin');
    expect([await allowed('/rootscope.js'), await allowed('/files/1/plots.root'), await allowed('/%66iles/1/plots.root')]).toEqual(['*', null, null]);
    expect(await status(origin, '/', { method: 'PUT' })).toBe(405);
  } finally {
    close();
  }
});

test('the address that it prints opens the given files, and one of 20 GB by its index alone', async ({ page }, info) => {
  const far = writeFarFile(info.outputPath('far, away.root'));
  const { start, close } = await serveSite(far, fixture('plots.root'));
  try {
    let bytes = 0;
    page.context().on('response', (response) => (bytes += response.url().includes('/files/0/') ? Number(response.headers()['content-length']) : 0));
    await page.goto(start);
    await expect(row(page, 'gauss')).toBeVisible();
    for (const name of ['beyond', 'tree', 'x']) await row(page, name).click();
    await expectTooltip(page, 0.5, 0.5, 'content = 1 ± 1');
    expect(bytes).toBeGreaterThan(0);
    expect(bytes).toBeLessThan(50_000);
  } finally {
    close();
    fs.rmSync(far);
  }
});
