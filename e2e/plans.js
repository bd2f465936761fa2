// Runs plan files in the browser, and prints their numbers for the tests of the Python package: plans.js FOLDER NAME…
import path from 'node:path';
import { chromium } from '@playwright/test';
import { launchOptions } from './support/browser.js';
import { serveSite } from './support/servers.js';

const [folder, ...names] = process.argv.slice(2);
const [server, browser] = await Promise.all([serveSite(folder), chromium.launch(launchOptions)]);
try {
  const page = await browser.newPage({ serviceWorkers: 'block' });
  await page.goto(`${server.origin}/?nobrowser`);
  const run = async ([base, name]) => {
    const { runPlan } = await import('/rootscope.js');
    const { plots, cutFlow, entries } = await runPlan(await (await fetch(`${base}${name}.plan.json`)).text(), { base });
    const numbers = async (plot) => {
      const data = await plot.data();
      return { edges: data.edges.map((edges) => [...edges]), values: [...data.values], errors: [...data.errors], entries: data.entries, selected: plot.selected };
    };
    return { plots: await Promise.all(plots.map(numbers)), cutFlow: cutFlow.map((row) => ({ name: row.name, all: row.all, passed: row.passed })), entries };
  };
  const base = `${server.origin}/files/0/${path.basename(folder)}/`;
  console.log(JSON.stringify(await Promise.all(names.map((name) => page.evaluate(run, [base, name])))));
} finally {
  server.close();
  await browser.close();
}
