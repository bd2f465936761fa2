// A physicist's way through the app.
import fs from 'node:fs';
import { answers, fixture, withManyKeys, writeFarFile } from '../support/files.js';
import { drag, expect, expectTooltip, inFrame, row, test } from '../support/test.js';

const choose = (page, files) => page.locator('input[type=file]').setInputFiles(files);
const gauss = answers('histograms.json')[0];

async function openUrl(page, url) {
  await page.getByLabel('URL of a ROOT file').fill(url);
  await page.keyboard.press('Enter');
}

test.beforeEach(({ page, site }) => page.goto(site.origin));

for (const [sample, tooltip] of [['Histograms', 'x = [90, 91)'], ['A detector map', 'y = [0, 0.5)'], ['A tree', 'content =']]) {
  test(`the sample "${sample}" is one click away`, async ({ page }) => {
    await page.getByRole('button', { name: sample }).click();
    await expectTooltip(page, 0.505, 0.505, tooltip);
    await expect(page.getByRole('treeitem', { selected: true })).toBeVisible();
  });
}

test('a dropped file is drawn with no request at all, and stays out of the address', async ({ page, site }) => {
  await expect(page.getByText('Drop a ROOT file here')).toBeVisible();
  const requests = [];
  page.context().on('request', (request) => requests.push(request));
  await page.evaluate((bytes) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([new Uint8Array(bytes)], 'mine.root'));
    document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
  }, [...fs.readFileSync(fixture('plots.root'))]);
  await row(page, 'gauss').click();
  await expectTooltip(page, 0.51, 0.5, `content = ${gauss.values[21]} ±`);
  expect(requests.filter((request) => request.method() !== 'GET' || !/\.(js|wasm|woff2|svg)$/.test(request.url()))).toEqual([]);
  expect(page.url()).toBe(`${site.origin}/`);
  await page.getByRole('button', { name: 'Share' }).click();
  await expect(page.getByRole('dialog')).toContainText('it carries gauss from mine.root');
});

test('drag and wheel zoom, and a double click resets', async ({ page }) => {
  await choose(page, fixture('plots.root'));
  await row(page, 'gauss').click();
  await expectTooltip(page, 0.01, 0.5, 'x = [-4, -3.8)');
  await drag(page, [0.51, 0.5], [0.74, 0.6]);
  await expectTooltip(page, 0.01, 0.5, 'x = [0, 0.2)');
  await expectTooltip(page, 0.99, 0.5, 'x = [1.8, 2)');
  await page.mouse.dblclick(...(await inFrame(page, 0.5, 0.5)));
  await expectTooltip(page, 0.01, 0.5, 'x = [-4, -3.8)');
  await page.mouse.move(...(await inFrame(page, 0.5, 0.5)));
  await page.mouse.wheel(0, -300);
  await expectTooltip(page, 0.01, 0.5, 'x = [-2.2, -2)');
  await page.getByRole('button', { name: 'Reset zoom' }).click();
  await expectTooltip(page, 0.01, 0.5, 'x = [-4, -3.8)');
});

test('the option box and the log switches redraw, and what cannot be drawn is named', async ({ page }) => {
  await choose(page, fixture('plots.root'));
  await row(page, 'gauss').click();
  await expectTooltip(page, 0.5, 0.5, 'content');
  const picture = () => page.locator('canvas').evaluate((canvas) => canvas.toDataURL());
  const before = await picture();
  await page.getByLabel('Option').fill('e1');
  await page.keyboard.press('Enter');
  await expect.poll(picture).not.toBe(before);
  await page.getByRole('button', { name: 'log x' }).click();
  await expect(page.getByLabel('Option')).toHaveValue('e1 logx');
  await expectTooltip(page, 0.01, 0.5, 'x = [0, 0.2)');
  await page.getByLabel('Option').fill('lego');
  await page.keyboard.press('Enter');
  await expectTooltip(page, 0.68, 0.3, 'content');
  await row(page, 'cube').click();
  await expect(page.getByLabel('Slice', { exact: true })).toBeAttached();
});

test('a branch is drawn by a click, then cut and binned', async ({ page }) => {
  await choose(page, fixture('trees.root'));
  await row(page, 'kinds').click();
  await row(page, 'n').click();
  await expect(page.getByLabel('Expression')).toHaveValue('n');
  await expect(page.locator('canvas')).toHaveAttribute('aria-label', 'Plot of n');

  const want = answers('queries.json').find(({ expression, cut, first }) => expression === 'pt>>h(10)' && cut === 'x>0' && !first);
  await page.getByLabel('Expression').fill(want.expression);
  await page.getByLabel('Cut').fill(want.cut);
  await page.keyboard.press('Enter');
  await expectTooltip(page, 0.15, 0.5, `content = ${want.values[2]} ±`);

  // A scale that is switched on for a query can be switched off again.
  const picture = () => page.locator('canvas').evaluate((canvas) => canvas.toDataURL());
  const linear = await picture();
  await page.getByLabel('Cut').fill('x>1');
  await page.getByRole('button', { name: 'log y' }).click();
  await expect(page.locator('canvas')).toHaveAttribute('aria-label', 'Plot of pt {x>1}');
  await page.getByLabel('Cut').fill(want.cut);
  await page.keyboard.press('Enter');
  await expect(page.locator('canvas')).toHaveAttribute('aria-label', 'Plot of pt {x>0}');
  await page.getByRole('button', { name: 'log y' }).click();
  await expect.poll(picture).toBe(linear);

  await page.getByLabel('Cut').fill('x>0 && nope');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('alert')).toContainText('no branch called nope');
  await page.getByLabel('Cut').fill('x>0');
  await page.keyboard.press('Enter');
  await row(page, 'eta').click();
  await expect(page.locator('canvas')).toHaveAttribute('aria-label', 'Plot of eta {x>0}');
  await row(page, 'leaves').click();
  await expect(row(page, 'leaves')).toHaveAttribute('aria-expanded', 'true');
  await expect(page.getByLabel('Expression')).toHaveValue('eta');
  await expect(page.getByRole('alert')).toHaveCount(0);
});

test('the inspector shows the members of any class, and of a histogram', async ({ page }) => {
  await choose(page, [fixture('classes.root'), fixture('plots.root')]);
  await row(page, 'memberWise').click();
  const members = page.getByRole('region', { name: 'Members' });
  await members.getByRole('button', { name: 'hits' }).click();
  await members.getByRole('button', { name: '[1]' }).click();
  await expect(members).toContainText('"endcap"');
  await row(page, 'blob').click();
  await page.getByRole('button', { name: 'Inspect' }).click();
  await members.getByRole('button', { name: 'fArray' }).click();
  await members.getByRole('button', { name: 'Show more (68 left)' }).click();
  await expect(members.getByRole('button', { name: '[167]' })).toBeAttached();
  await page.getByRole('button', { name: 'Plot', exact: true }).click();
  await expectTooltip(page, 0.51, 0.51, 'bin 7, 6');
});

test('a search reaches into directories and trees, and names stay text', async ({ page }) => {
  await choose(page, [fixture('directories.root'), fixture('trees.root')]);
  await row(page, '<b>bold').click();
  await expect(page.getByRole('region', { name: 'Members' })).toContainText('<img src=x');
  await expect(page.locator('b, img[src=x]')).toHaveCount(0);
  await page.getByLabel('Search').fill('two levels');
  await expect(page.getByRole('treeitem').locator('.name')).toHaveText(['directories.root', 'outer', 'inner', 'deep']);
  await page.getByLabel('Search').fill('chi2');
  await row(page, 'chi2').first().click();
  await expect(page.locator('canvas')).toHaveAttribute('aria-label', 'Plot of collision.tracks.chi2');
});

test('of 100,000 keys only those on screen are in the page, and the keyboard reaches all', async ({ page }) => {
  await choose(page, { name: 'many.root', mimeType: 'application/octet-stream', buffer: withManyKeys(100_000) });
  await expect(row(page, 'h0')).toBeVisible();
  await page.getByRole('tree').press('End');
  await expect(row(page, 'h99999')).toBeInViewport();
  expect(await page.getByRole('treeitem').count()).toBeLessThan(80);
  await page.keyboard.press('Enter');
  await expectTooltip(page, 0.51, 0.5, `content = ${gauss.values[21]} ±`);
  await page.getByLabel('Search').fill('run 77777');
  await expect(page.getByRole('treeitem').locator('.name')).toHaveText(['many.root', 'h77777']);
});

test('a 20 GB file opens from disk', async ({ page }, info) => {
  const file = writeFarFile(info.outputPath('far.root'));
  try {
    await choose(page, file);
    await expect(row(page, 'far.root')).toContainText('20 GB');
    for (const name of ['beyond', 'tree', 'x']) await row(page, name).click();
    await expectTooltip(page, 0.5, 0.5, 'content = 1 ± 1');
  } finally {
    fs.rmSync(file);
  }
});

test('bad input is named with its remedy, and the open plot stays', async ({ page, elsewhere }) => {
  await choose(page, fixture('plots.root'));
  await row(page, 'gauss').click();
  await expectTooltip(page, 0.51, 0.5, 'x = [0, 0.2)');
  const file = (buffer) => () => choose(page, { name: 'bad.root', mimeType: 'application/octet-stream', buffer });
  const url = (address) => () => openUrl(page, address);
  for (const [open, words] of [
    [file(Buffer.alloc(0)), /is empty.*Check that/],
    [file(fs.readFileSync(fixture('trees.root')).subarray(0, 150)), /cut short.*download it again/],
    [file(Buffer.from('Dear colleague,\n')), /not a ROOT file.*or table/],
    [url(`${elsewhere.origin}/plain/data/gone.root`), /404.*check it/],
    [url(`${elsewhere.origin}/no-cors/data/plots.root`), /CORS.*Access-Control-Allow-Origin/],
    [url(`${elsewhere.origin}/blank/sign-in`), /web page.*Use the link/],
    [url('root://127.0.0.1//data/f.root'), /XRootD.*https:\/\//],
  ]) {
    await open();
    await expect(page.getByRole('alert')).toContainText(words);
    await page.getByRole('button', { name: 'Dismiss' }).click();
  }
  await expect(page.getByRole('treeitem', { level: 1 })).toHaveCount(1);
  await expectTooltip(page, 0.51, 0.5, 'x = [0, 0.2)');
});

test('long work shows progress, and Cancel drops its requests', async ({ page, elsewhere }) => {
  await openUrl(page, `${elsewhere.origin}/plain/data/trees.root`);
  await row(page, 'kinds').click();
  await expect(row(page, 'pt')).toBeVisible();
  Object.assign(elsewhere, { hold: true, log: [] });
  await row(page, 'pt').click();
  await expect(page.getByRole('progressbar')).toBeVisible();
  await page.getByRole('button', { name: 'Cancel' }).click();
  await expect(page.getByText('Cancelled.')).toBeVisible();
  await expect.poll(() => elsewhere.log.length > 0 && elsewhere.log.every(({ dropped }) => dropped)).toBe(true);
  elsewhere.hold = false;
  await page.getByRole('button', { name: 'Draw' }).click();
  await expectTooltip(page, 0.1, 0.5, 'content =');
});

test('closing the last file leads back to the first screen, from which another opens', async ({ page }) => {
  await page.getByRole('button', { name: 'Histograms' }).click();
  await expectTooltip(page, 0.5, 0.5, 'content');
  await page.getByRole('button', { name: 'Close histograms.root' }).click();
  await expect.poll(() => new URL(page.url()).search).toBe('');
  await page.getByRole('button', { name: 'A tree' }).click();
  await expectTooltip(page, 0.2, 0.5, 'content');
});
