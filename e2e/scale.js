// Measures queries of large files whose tree `Events` has MET_pt and Jet_pt. Run it on Linux, with `cargo xtask bench FILE…`.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { chromium } from '@playwright/test';
import { launchOptions } from './support/browser.js';
import { peakMemory } from './support/memory.js';
import { serveSite } from './support/servers.js';
import { findings } from './support/undriven.js';

/** @typedef {{ url: string, cut?: string, workers?: number }} Task */
/** @typedef {{ ms: number, entries: number, selected: number, stored: number }} Figures */

const RUNS = 3;
const files = process.argv.slice(2);
const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'rootscope-'));
const site = await serveSite(...files, folder);

/**
 * Runs in the page. A file that has been chosen there comes before the URL.
 * @param {Task} task
 * @returns {Promise<Figures>}
 */
async function query({ url, cut, workers }) {
  if (workers) Object.defineProperty(navigator, 'hardwareConcurrency', { value: workers });
  const { open } = await import(`${location.origin}/rootscope.js`);
  const started = performance.now();
  const file = await open(document.querySelector('input')?.files[0] ?? url);
  const tree = await file.get('Events');
  const { selected } = await tree.draw('Jet_pt>>h(100,0,200)', { cut });
  const ms = performance.now() - started;
  return { ms, selected, entries: tree.entries, stored: (await (await file.get('Events/Jet_pt')).toJSON()).fZipBytes };
}

/**
 * @param {Task} task
 * @returns {Promise<Figures & { memory: number }>}
 */
async function unwatched(task) {
  fs.writeFileSync(path.join(folder, 'page.html'), `<script>(${query})(${JSON.stringify(task)}).catch(String).then((found) => console.log('FOUND', JSON.stringify(found), 'END'))</script>`);
  for await (const found of findings(`${site.origin}/files/${files.length}/${path.basename(folder)}/page.html`, folder)) {
    if (typeof found === 'string') throw new Error(found);
    return { ...found, memory: peakMemory() };
  }
}

/**
 * @param {Task} task
 * @param {string} [localFile]
 * @returns {Promise<Figures & { memory: number, fetched: number }>}
 */
async function watched(task, localFile) {
  const browser = await chromium.launch(launchOptions);
  const page = await browser.newPage();
  let fetched = 0;
  page.on('request', (request) => {
    for (const [, from, to] of (request.headers().range ?? '').matchAll(/(\d+)-(\d+)/g)) fetched += Number(to) - Number(from) + 1;
  });
  await page.goto(`${site.origin}/rootscope.js`);
  await page.setContent('<input type=file>');
  if (localFile) await page.locator('input').setInputFiles(localFile);
  const figures = { ...(await page.evaluate(query, task)), fetched, memory: peakMemory() };
  await browser.close();
  return figures;
}

for (const [number, file] of files.entries()) {
  const task = { url: `/files/${number}/${encodeURIComponent(path.basename(file))}`, cut: 'MET_pt>10' };
  console.log(`${path.basename(file)}, ${(fs.statSync(file).size / 1e9).toFixed(2)} GB`);
  for (const [how, measure] of Object.entries({ 'by URL': () => unwatched(task), local: () => watched(task, file) })) {
    const runs = [];
    for (let run = 0; run < RUNS; run++) runs.push(await measure());
    const { ms, entries, selected, memory } = runs.toSorted((a, b) => a.ms - b.ms)[RUNS >> 1];
    console.log(`  ${how}: ${ms.toFixed(0)} ms for ${entries} entries and ${selected} rows; at most ${memory.toFixed(0)} MB`);
  }
  console.log(`  by URL, on 8 workers: at most ${(await unwatched({ ...task, workers: 8 })).memory.toFixed(0)} MB`);
  const { fetched, stored } = await watched({ url: task.url });
  console.log(`  Jet_pt alone fetches ${(fetched / stored).toFixed(3)} times its stored bytes`);
}
site.close();
fs.rmSync(folder, { recursive: true, maxRetries: 5 });
