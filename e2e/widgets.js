// Times a hundred elements on one page, beside JSROOT, and follows the memory over a thousand refreshes.
// Run it with `cargo xtask widgets FILE`, where the file is JSROOT's `build/jsroot.js`.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { chromium } from '@playwright/test';
import { launchOptions } from './support/browser.js';
import { DATA } from './support/files.js';
import { peakMemory } from './support/memory.js';
import { serveSite } from './support/servers.js';
import { findings } from './support/undriven.js';

const jsroot = process.argv[2];
if (!jsroot) throw new Error("Give the path of JSROOT's build/jsroot.js.");
const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'rootscope-'));
const [server, browser] = await Promise.all([serveSite(DATA, jsroot, folder), chromium.launch(launchOptions)]);
const [FILE, JSROOT] = ['/files/0/data/channels.root', `/files/1/${path.basename(jsroot)}`];

async function blank() {
  const page = await browser.newPage({ viewport: { width: 3000, height: 2150 } });
  await page.route('**/blank', (route) => route.fulfill({ contentType: 'text/html', body: '<!doctype html><body style="margin: 0; display: grid; grid-template-columns: repeat(10, 300px); grid-auto-rows: 214px">' }));
  await page.goto(`${server.origin}/blank`);
  await page.unrouteAll();
  return page;
}

/**
 * From the first download of code until all hundred are on screen, in milliseconds.
 * @param {[string, string]} addresses The file, and JSROOT if it is its turn.
 */
async function hundred([src, peer]) {
  const [start, items] = [performance.now(), Array.from({ length: 100 }, (_, at) => `h${at}`)];
  const add = (/** @type {string} */ tag, properties = {}) => document.body.appendChild(Object.assign(document.createElement(tag), properties));
  await import(peer || '/rootscope.js');
  if (peer) {
    const file = await globalThis.JSROOT.openFile(src);
    await Promise.all(items.map(async (item) => globalThis.JSROOT.draw(add('div'), await file.readObject(item), '')));
  } else await Promise.all(items.map((item) => new Promise((onload, onerror) => add('root-scope', { src, item, onload, onerror }))));
  await new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)));
  return performance.now() - start;
}

/** @type {number[][]} */
const times = [[], []];
for (let turn = 0; turn < 10; turn++) {
  const page = await blank();
  times[turn % 2].push(await page.evaluate(hundred, [FILE, turn % 2 ? JSROOT : '']));
  await page.close();
}
const [ours, theirs] = times.map((own) => own.toSorted((a, b) => a - b)[2]);
console.log(`100 plots, the median of five: ${ours.toFixed(0)} ms; JSROOT ${theirs.toFixed(0)} ms; ${(theirs / ours).toFixed(1)} times as fast`);
await browser.close();

/** Runs in the page. */
function refresh(/** @type {string} */ src) {
  let done = 0;
  const onload = () => ++done % 200 || console.log('FOUND', done, 'END');
  document.body.append(Object.assign(document.createElement('root-scope'), { src, item: 'h7', refresh: 0.05, onload }));
}

fs.writeFileSync(path.join(folder, 'page.html'), `<script type="module">import '/rootscope.js'; (${refresh})('${FILE}')</script><body>`);
for await (const done of findings(`${server.origin}/files/2/${path.basename(folder)}/page.html`, folder)) {
  console.log(`After ${done} refreshes, the page's process with its workers has ${peakMemory().toFixed(0)} MB`);
  if (done >= 1400) break;
}
server.close();
fs.rmSync(folder, { recursive: true, maxRetries: 5 });
