// The app without a network, and across an update of the site.
import fs from 'node:fs';
import http from 'node:http';
import { once } from 'node:events';
import path from 'node:path';
import { enter, press } from '../support/console.js';
import { PROJECT, fixture } from '../support/files.js';
import { expect, expectTooltip, row, test } from '../support/test.js';

test.use({ serviceWorkers: 'allow' });

const TYPES = { '.js': 'text/javascript', '.wasm': 'application/wasm', '.html': 'text/html', '.css': 'text/css' };

test('after one visit it works offline, and takes no file of another version', async ({ page }) => {
  let isUpdated = false;
  const server = http.createServer((request, response) => {
    const file = path.join(PROJECT, 'dist', new URL(request.url, 'http://x').pathname.replace(/\/$/, '/index.html'));
    if (!fs.existsSync(file)) return response.writeHead(404).end();
    const changed = isUpdated && !file.endsWith('offline.js') ? '\n// newer' : '';
    return response.writeHead(200, { 'Content-Type': TYPES[path.extname(file)] ?? 'image/svg+xml' }).end(Buffer.concat([fs.readFileSync(file), Buffer.from(changed)]));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  await page.goto(`http://127.0.0.1:${server.address().port}/`);
  await page.waitForFunction(() => navigator.serviceWorker.controller);

  async function calculate() {
    await page.keyboard.press('Control+j');
    expect(await enter(page, '6 * 7')).toContain('42');
    await press(page, 'Hide the console');
  }
  await calculate();

  async function plotLocal() {
    await page.reload();
    await page.locator('input[type=file]').setInputFiles([fixture('trees.root'), fixture('plots.root')]);
    await row(page, 'kinds').click();
    await row(page, 'n').click();
    await expectTooltip(page, 0.1, 0.5, 'content');
  }
  isUpdated = true;
  await plotLocal();
  expect(await page.evaluate(async () => (await fetch('geometer.wasm')).status)).toBe(503);

  server.close().closeAllConnections();
  await page.waitForTimeout(500);
  await plotLocal();
  await calculate();
  await page.getByRole('button', { name: 'Fit', exact: true }).click();
  await expect(page.getByLabel('Model', { exact: true })).toBeVisible();
  await page.getByRole('button', { name: 'Edit panel' }).click();
  await expect(page.getByLabel('Whole canvas: Style', { exact: true })).toBeVisible();
});
