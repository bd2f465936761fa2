// The workspace: tabs and grids, overlays, galleries, undo, sharing, and coming back to it.
import fs from 'node:fs';
import { pathToFileURL } from 'node:url';
import { fixture } from '../support/files.js';
import { drag, expect, expectTooltip, row, test } from '../support/test.js';

const DATA = 'files/0/data';
const press = (page, name) => page.getByRole('button', { name, exact: true }).click();
const pane = (page, number) => page.getByRole('region', { name: `Pane ${number}` });
const plots = (page) => expect.poll(() => page.locator('.stage canvas').evaluateAll((all) => all.map(({ ariaLabel }) => ariaLabel.slice(8))));
const choose = (page, ...files) => page.locator('input[type=file]').setInputFiles(files);

async function command(page, text) {
  await page.keyboard.press('Control+k');
  await page.getByRole('combobox', { name: 'Command or object' }).fill(text);
  await page.keyboard.press('Enter');
}

async function sharedLink(page) {
  await press(page, 'Share');
  return page.getByLabel('Link').inputValue();
}

async function inFreshProfile(browser, address, check) {
  const context = await browser.newContext({ serviceWorkers: 'block', viewport: { width: 1200, height: 760 } });
  const page = await context.newPage();
  await page.goto(address);
  await check(page);
  await context.close();
}

test('a grid is filled, resized and undone, and its link restores every tab', async ({ page, browser, site }) => {
  await page.goto(`${site.origin}/?file=${DATA}/plots.root&item=gauss`);
  await page.getByLabel('Grid').selectOption('2 × 1');
  await row(page, 'blob').dragTo(pane(page, 2));
  await plots(page).toEqual(['A peak', 'A map']);
  const edge = await page.getByRole('separator').boundingBox();
  await page.mouse.move(edge.x + edge.width / 2, edge.y + 100);
  await page.mouse.down();
  await page.mouse.move(edge.x + edge.width / 2 - 172, edge.y + 100, { steps: 4 });
  await page.mouse.up();
  await page.getByRole('separator').press('ArrowRight');
  await expect(page.getByRole('separator')).toHaveAttribute('aria-valuenow', '32');
  await pane(page, 1).click();
  await expect(page.getByRole('heading', { level: 2 })).toHaveText('gauss');

  await press(page, 'New tab');
  await command(page, 'labelled');
  await plots(page).toEqual(['Cut flow']);
  await page.keyboard.press('Control+z');
  await plots(page).toEqual([]);
  await press(page, 'Redo');
  await plots(page).toEqual(['Cut flow']);
  await inFreshProfile(browser, await sharedLink(page), async (other) => {
    await plots(other).toEqual(['Cut flow']);
    await press(other, 'Tab 1: gauss +1');
    await plots(other).toEqual(['A peak', 'A map']);
    await expect(other.getByRole('separator')).toHaveAttribute('aria-valuenow', '32');
  });
});

test('an object that is dragged onto a plot lies over it, with a legend and a ratio', async ({ page, site }) => {
  await page.goto(`${site.origin}/?file=${DATA}/operands.root&item=a`);
  await expectTooltip(page, 0.5, 0.5, 'content');
  await row(page, 'b').dragTo(pane(page, 1));
  await expectTooltip(page, 0.5, 0.5, /b:[^]*a:/);
  await press(page, 'Ratio');
  await expectTooltip(page, 0.5, 0.6, /b:[^]*a:/);
  await command(page, 'export');
  const [saved] = await Promise.all([page.waitForEvent('download'), press(page, 'SVG')]);
  expect(fs.readFileSync(await saved.path(), 'utf8')).toMatch(/>a<\/text>[^]*>b<\/text>[^]*Ratio/i);
  await press(page, 'Take b off');
  await expectTooltip(page, 0.5, 0.5, /^bin/);
  await row(page, 'cube').click({ modifiers: ['Shift'] });
  await expect(page.getByRole('alert')).toContainText('cube cannot be overlaid');
});

test('a gallery shows a directory, and a comparison puts the largest difference first', async ({ page, site }) => {
  await page.goto(`${site.origin}/?files=[${DATA}/channels.root,${DATA}/drifted.root]`);
  await row(page, 'channels.root').getByRole('button', { name: 'Gallery' }).click();
  await expect(page.locator('.thumbnail')).toHaveCount(100);
  await expect(page.locator('.thumbnail canvas').first()).toHaveAttribute('aria-label', 'Plot of Channel 0');
  await page.getByLabel('Compare with').selectOption('drifted.root');
  await expect(page.locator('.thumbnail strong')).toHaveText(['h2', 'h1', 'h0']);
  await expect(page.locator('.thumbnail span')).toHaveText([/^χ²\/ndf = \d+/, /^χ²/, 'The same contents']);
  await expect(page.getByText(/^Only in channels.root: h3, h4/)).toBeVisible();
  await page.locator('.thumbnail').first().click();
  await expect(page.getByRole('button', { name: 'Ratio' })).toHaveAttribute('aria-pressed', 'true');
  await expectTooltip(page, 0.2, 0.6, /h2:[^]*h2:/);
});

test("JSROOT's parameters lay out, overlay and monitor", async ({ page, site }) => {
  await page.goto(`${site.origin}/?path=${DATA}/&file=plots.root&items=[gauss+weighted,blob]&opts=[hist+e,lego]&layout=grid1x2&nobrowser`);
  await expect(page.locator('canvas[data-renderer]')).toHaveCount(2);
  expect(await pane(page, 2).boundingBox()).toMatchObject({ x: 0, width: 1200 });

  const served = JSON.parse(JSON.parse(fs.readFileSync(fixture('served.json')))[0].text);
  let content = 1;
  await page.context().route('**/root.json', (route) => route.fulfill(content ? { json: { ...served, fArray: served.fArray.map(() => content) } } : { status: 404 }));
  await page.goto(`${site.origin}/?json=daq/root.json&monitoring=200`);
  await expectTooltip(page, 0.5, 0.5, 'content = 1 ');
  content = 0;
  await expect(page.getByRole('alert')).toContainText('The plots are stale');
  await expectTooltip(page, 0.5, 0.5, 'content = 1 ');
  content = 2;
  await expectTooltip(page, 0.5, 0.5, 'content = 2 ');
  await expect(page.getByRole('alert')).toHaveCount(0);
});

test("a local file's plot travels in the link, and in one HTML file", async ({ page, browser, site }, info) => {
  await page.goto(site.origin);
  await choose(page, fixture('plots.root'));
  await row(page, 'gauss').click();
  await expectTooltip(page, 0.01, 0.5, 'x = [-4, -3.8)');
  await drag(page, [0.51, 0.5], [0.74, 0.5]);
  await expect(page.getByRole('button', { name: 'Reset zoom' })).toBeVisible();
  const text = 'x = [0, 0.2) content = 158 ± 12.57';
  await expectTooltip(page, 0.01, 0.5, text);
  const link = await sharedLink(page);
  await expect(page.getByRole('dialog')).toContainText(`carries gauss from plots.root. It is ${link.length.toLocaleString('en')} characters long`);
  await inFreshProfile(browser, link, (other) => expectTooltip(other, 0.01, 0.5, text));

  const [saved] = await Promise.all([page.waitForEvent('download'), press(page, 'Save as one HTML file')]);
  await saved.saveAs(info.outputPath('plots.html'));
  await inFreshProfile(browser, 'about:blank', async (other) => {
    await other.context().setOffline(true);
    await other.goto(pathToFileURL(info.outputPath('plots.html')).href);
    await expectTooltip(other, 0.01, 0.5, text);
    await command(other, 'fit the plot');
    await expect(other.getByLabel('Model', { exact: true })).toBeVisible();
  });
});

test('the histogram of a query of a local tree travels, and its rows do not', async ({ page, browser, site }) => {
  await page.goto(site.origin);
  await choose(page, fixture('trees.root'));
  await row(page, 'kinds').click();
  await page.getByLabel('Expression').fill('n>>h(4,0,4)');
  await page.keyboard.press('Enter');
  await expectTooltip(page, 0.3, 0.5, 'x = [1, 2)');
  const text = await page.locator('.tooltip').textContent();
  await inFreshProfile(browser, await sharedLink(page), (other) => expectTooltip(other, 0.3, 0.5, text));
  await page.keyboard.press('Escape');
  await page.getByLabel('Expression').fill('n:x');
  await press(page, 'Draw');
  await press(page, 'Share');
  await expect(page.getByRole('dialog')).toContainText('single rows of a tree are not carried');
});

test('the workspace outlives a reload and the tab, asks for its local file, and opens from a saved one', async ({ page, browser, site }, info) => {
  await page.goto(`${site.origin}/?file=${DATA}/operands.root&item=a`);
  await page.getByLabel('Grid').selectOption('2 × 1');
  await choose(page, fixture('plots.root'));
  await row(page, 'blob').click();
  await expect(pane(page, 2).locator('canvas')).toHaveAttribute('aria-label', 'Plot of A map');
  const [saved] = await Promise.all([page.waitForEvent('download'), command(page, 'save the workspace')]);
  await saved.saveAs(info.outputPath('mine.rootscope'));
  await page.waitForTimeout(500);

  async function expectBack(own) {
    await expect(pane(own, 1).locator('canvas')).toBeVisible();
    await expect(pane(own, 2)).toContainText('Open plots.root again');
    const [chooser] = await Promise.all([own.waitForEvent('filechooser'), press(own, 'Open plots.root again')]);
    await chooser.setFiles(fixture('plots.root'));
    await expect(pane(own, 2).locator('canvas')).toHaveAttribute('aria-label', 'Plot of A map');
  }
  await page.reload();
  await expectBack(page);
  const later = await page.context().newPage();
  await later.goto(site.origin);
  await press(later, 'Go on where you left off');
  await expectBack(later);
  await inFreshProfile(browser, site.origin, (other) => choose(other, info.outputPath('mine.rootscope')).then(() => expectBack(other)));
});

test('the embed code keeps the zoom and the fit', async ({ page, site }) => {
  await page.goto(site.origin);
  await page.getByRole('button', { name: 'A fit' }).click();
  await expect(page.getByText('Converged')).toBeVisible();
  await press(page, 'Share');
  const code = await page.getByLabel('Embed code').inputValue();
  await page.goto(`${site.origin}/dashboard.html`);
  const mass = await page.evaluate((html) => new Promise((resolve) => {
    document.body.innerHTML = html;
    document.querySelector('root-scope').addEventListener('fit', ({ detail }) => resolve(detail.values[1]));
  }), code);
  expect(mass).toBeCloseTo(91.2, 0);
});
