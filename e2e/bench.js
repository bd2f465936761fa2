// Measures what a first plot downloads, and how the app handles 100,000 keys. Run it with `cargo xtask bench`.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { chromium } from '@playwright/test';
import { launchOptions } from './support/browser.js';
import { PROJECT, withManyKeys } from './support/files.js';
import { serveElsewhere } from './support/servers.js';

const [server, browser] = await Promise.all([serveElsewhere(), chromium.launch(launchOptions)]);
const page = await browser.newPage();

await page.goto(`${server.origin}/plain/site/index.html?file=../data/plots.root&item=gauss`);
await page.locator('canvas[width]').waitFor();
const code = [...new Set(server.log.map(({ file }) => file))].filter((file) => !file.endsWith('.root'));
const sizes = code.map((file) => gzipSync(fs.readFileSync(path.join(PROJECT, 'dist', file))).length / 1000);
console.log(`First plot through the app: ${sizes.reduce((a, b) => a + b).toFixed(0)} kB gzipped`);
code.forEach((file, i) => console.log(`  ${sizes[i].toFixed(0).padStart(4)} kB  ${file}`));

/**
 * Prints the longest that the page's thread is held during `action`.
 * @param {string} what
 * @param {() => Promise<unknown>} action
 */
async function longestHold(what, action) {
  await page.evaluate(() => {
    let last = performance.now();
    window.longest = 0;
    clearInterval(window.pulse);
    window.pulse = setInterval(() => ([window.longest, last] = [Math.max(window.longest, performance.now() - last), performance.now()]), 4);
  });
  await action();
  console.log(`  ${(await page.evaluate(() => window.longest)).toFixed(0).padStart(4)} ms  ${what}`);
}

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'rootscope-'));
fs.writeFileSync(path.join(folder, 'many.root'), withManyKeys(100_000));
console.log('With 100,000 keys, the page is held for at most:');
await longestHold('opening', async () => {
  await page.locator('input[type=file]').setInputFiles(path.join(folder, 'many.root'));
  await page.getByText('many.root', { exact: true }).waitFor();
});
await longestHold('scrolling', () =>
  page.getByRole('tree').evaluate(async (list) => {
    for (let step = 0; step < 200; step++) await new Promise((next) => requestAnimationFrame(() => next((list.scrollTop += 13_000))));
  }),
);
await longestHold('typing a search', () => page.getByLabel('Search').pressSequentially('run 77777', { delay: 60 }));
fs.rmSync(folder, { recursive: true });
await browser.close();
server.close();
