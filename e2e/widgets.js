// Times a hundred elements on one page, beside JSROOT, and follows the memory over a thousand refreshes.
// Run it with `cargo xtask widgets FILE`, where the file is JSROOT's `build/jsroot.js`.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { chromium } from '@playwright/test';
import { launchOptions } from './support/browser.js';
import { DATA } from './support/files.js';
import { serveSite } from './support/servers.js';

const jsroot = process.argv[2];
if (!jsroot) throw new Error("Give the path of JSROOT's build/jsroot.js.");
const [server, browser] = await Promise.all([serveSite(DATA, jsroot), chromium.launch(launchOptions)]);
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

const page = await blank();
const session = await page.context().newCDPSession(page);
await page.evaluate(async (src) => {
  const { instantiate } = WebAssembly;
  WebAssembly.instantiate = (...given) => instantiate(...given).then((made) => ((globalThis.memory = made.exports.memory), made));
  await import('/rootscope.js');
  document.body.append(Object.assign(document.createElement('root-scope'), { src, item: 'h7', refresh: 0.05 }));
}, FILE);
const resident = async () => {
  const { processInfo } = await (await browser.newBrowserCDPSession()).send('SystemInfo.getProcessInfo');
  return Math.max(...processInfo.filter(({ type }) => type === 'renderer').map(({ id }) => Number(/RssAnon:\s+(\d+)/.exec(readFileSync(`/proc/${id}/status`, 'utf8'))?.[1])));
};
for (let done = 200; done <= 1200; done += 200) {
  await page.evaluate(() => new Promise((resolve) => {
    let left = 200;
    document.querySelector('root-scope').onload = () => --left || resolve(0);
  }));
  await session.send('HeapProfiler.collectGarbage');
  const [{ usedSize }, { nodes, jsEventListeners }] = [await session.send('Runtime.getHeapUsage'), await session.send('Memory.getDOMCounters')];
  const wasm = await page.evaluate(() => globalThis.memory.buffer.byteLength);
  console.log(`After ${done} refreshes: heap ${(usedSize / 1e6).toFixed(2)} MB, painter ${(wasm / 1e6).toFixed(2)} MB, ${nodes} nodes, ${jsEventListeners} listeners; with workers ${((await resident()) / 1000).toFixed(0)} MB`);
}
await browser.close();
server.close();
