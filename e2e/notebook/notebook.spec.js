// The Python package's widget, in a real JupyterLab on loopback.
import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { expect, test } from '@playwright/test';
import { PROJECT } from '../support/files.js';

const CELLS = [
  'import rootscope\nfile = rootscope.open("events.root")\nfile',
  'mass = file["Events"].draw("dimuon_mass>>mass(60,60,120)")\nmass',
  'mass.fit("gaus", range=(86, 96))',
  'view = rootscope.open("histograms.root")["mass"].show("e1", height=300)\nview',
  'file["Events"].draw("nJet:MET_pt>>map(20,0,100,6,0,6)").show("lego2", height=250)',
  'file["Events"].draw("nJet:MET_pt", count=500).show(height=250)',
];

let folder, server, address;

test.beforeAll(async () => {
  folder = fs.mkdtempSync(path.join(os.tmpdir(), 'rootscope-'));
  const write = (name, value) => (fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true }), fs.writeFileSync(path.join(folder, name), JSON.stringify(value)));
  const kernel = { name: 'wheel', display_name: 'Python', language: 'python' };
  const cell = (source) => ({ id: randomUUID(), cell_type: 'code', source, metadata: {}, outputs: [], execution_count: null });
  write('plots.ipynb', { nbformat: 4, nbformat_minor: 5, metadata: { kernelspec: kernel }, cells: [...CELLS, 'view.item = "nonsense"'].map(cell) });
  write('data/kernels/wheel/kernel.json', { ...kernel, argv: [process.env.ROOTSCOPE_PYTHON, '-m', 'ipykernel_launcher', '-f', '{connection_file}'] });
  write('config/lab/user-settings/@jupyterlab/apputils-extension/notification.jupyterlab-settings', { fetchNews: 'false', checkForUpdates: false });
  for (const name of ['events.root', 'histograms.root']) fs.copyFileSync(path.join(PROJECT, 'static/samples', name), path.join(folder, name));

  const token = randomUUID();
  const env = { ...process.env, JUPYTER_TOKEN: token, JUPYTER_DATA_DIR: `${folder}/data`, JUPYTER_CONFIG_DIR: `${folder}/config`, IPYTHONDIR: `${folder}/ipython` };
  const offline = ['--LabApp.extension_manager=readonly', '--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate'];
  server = spawn(process.env.JUPYTER_LAB, ['--no-browser', '--allow-root', '--ip=127.0.0.1', '--port=0', '--expose-app-in-browser', ...offline], { cwd: folder, env, stdio: ['ignore', 'ignore', 'pipe'] });
  address = await new Promise((resolve, reject) => {
    let printed = '';
    server.on('exit', () => reject(new Error(`JupyterLab did not start: ${printed}`)));
    server.stderr.on('data', (chunk) => {
      const [, origin] = /(http:\/\/127\.0\.0\.1:[1-9]\d*)\//.exec((printed += chunk)) ?? [];
      if (origin) resolve(`${origin}/doc/tree/plots.ipynb?token=${token}`);
    });
  });
});

test.afterAll(async () => {
  if (server.kill()) await once(server, 'exit');
  fs.rmSync(folder, { recursive: true });
});

async function expectTooltip(widget, text) {
  await expect(async () => {
    const canvas = widget.locator('canvas').first();
    const { width, height } = await canvas.boundingBox({ timeout: 1000 });
    for (const share of [0.87, 0.88]) await canvas.hover({ position: { x: 0.51 * width, y: share * height }, timeout: 1000 });
    await expect(widget.locator('.tooltip:visible')).toContainText(text, { timeout: 300 });
  }).toPass({ timeout: 60_000 });
}

test('files, plots and fits are live, and all that they need comes through the kernel', async ({ page }, { outputDir }) => {
  const fetched = [];
  page.on('request', (request) => /^http.*\.(wasm|root)\b/.test(request.url()) && fetched.push(request.url()));
  await page.goto(address);
  await page.waitForFunction(() => globalThis.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.connectionStatus === 'connected');
  const runNext = () => page.evaluate(() => globalThis.jupyterapp.commands.execute('notebook:run-cell-and-select-next').then(() => {}));
  for (const _ of CELLS) await runNext();
  const [file, plot, fit, ...others] = CELLS.map((_, at) => page.locator('.jp-CodeCell').nth(at).locator('.rootscope-widget'));

  await expectTooltip(plot, 'x = [90, 91)');
  await expectTooltip(fit, 'x = [90, 91)');
  for (const other of others) {
    await expect(other.getByRole('img', { name: /^Plot/ })).toBeVisible();
    await expect(other.locator('.rootscope-pane > p')).toHaveText('');
  }

  // The page runs this query itself, on the bytes of the kernel's file.
  await file.getByText('Events').click();
  await file.getByRole('button', { name: 'MET_pt' }).click();
  await expectTooltip(file, 'x = [');
  await file.getByLabel('Draw option').fill('::nJet>100+');
  await file.getByLabel('Draw option').press('Enter');
  await expect(file.getByRole('alert')).toContainText('nJet>100+');
  await file.getByRole('button', { name: 'Jet_eta' }).click();
  await expectTooltip(file, 'x = [');
  await plot.hover();
  await plot.getByRole('button', { name: 'Fit', exact: true }).click();
  await expect(plot.getByText('Sigma').or(plot.getByText('p0')).first()).toBeVisible();
  await page.screenshot({ path: path.join(outputDir, 'notebook.png') });

  await page.locator('.jp-CodeCell').last().getByRole('textbox').click();
  await runNext();
  await expect(others[0].getByRole('alert')).toContainText(/nonsense/i);
  expect(fetched).toEqual([]);
});
