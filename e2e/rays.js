// Measures the ray tracers, and the memory, on the first geometry of each file. Run it on Linux, with `cargo xtask rays FILE…`.
import path from 'node:path';
import { chromium } from '@playwright/test';
import { withGpu } from './support/browser.js';
import { peakMemory } from './support/memory.js';
import { serveSite } from './support/servers.js';

const files = process.argv.slice(2);
const site = await serveSite(...files);

/**
 * Runs in the page. Gives thousands of camera rays a second, at the file's depth and at all levels.
 * @param {string} url
 * @returns {Promise<string>}
 */
async function measure(url) {
  const [{ open, draw }, { distances }] = [await import(`${location.origin}/rootscope.js`), await import(`${location.origin}/space.js`)];
  const [file, rates] = [await open(url), []];
  const geometry = await file.get((await file.ls()).find(({ className }) => /Geo|GDML/.test(className)).name);
  const box = document.body.appendChild(Object.assign(document.createElement('div'), { style: 'width: 480px; height: 360px' }));
  for (const option of ['', 'all']) {
    const view = await draw(box, geometry, option);
    const usesGpu = view.renderer === 'WebGPU';
    // The mesh view refines meanwhile, and the first pass compiles the shader.
    await new Promise((resolve) => setTimeout(resolve, 10_000));
    await distances(view, usesGpu);
    const start = performance.now();
    rates.push(`${((await distances(view, usesGpu)).length / (performance.now() - start)).toFixed(0)} (${option || 'as in the file'})`);
  }
  return rates.join(', ');
}

for (const [number, file] of files.entries()) {
  for (const hasWebGpu of [true, false]) {
    const browser = await chromium.launch(withGpu(hasWebGpu));
    const page = await browser.newPage();
    await page.goto(`${site.origin}/app.js`);
    const rates = await page.evaluate(measure, `/files/${number}/${path.basename(file)}`);
    const memory = `page ${peakMemory().toFixed(0)} MB, GPU process ${peakMemory('gpu-process').toFixed(0)} MB`;
    console.log(`${path.basename(file)} on ${hasWebGpu ? 'software WebGPU' : 'the CPU'}: thousands of rays a second ${rates}; ${memory}`);
    await browser.close();
  }
}
site.close();
