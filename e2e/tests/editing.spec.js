// The edit panel, with real pointer and key events.
import { expect, expectTooltip, inFrame, row, test, toolsInLink } from '../support/test.js';

test.use({ viewport: { width: 1500, height: 760 } });

const press = (page, name) => page.getByRole('button', { name, exact: true }).click();
const box = (page, name) => page.getByLabel(name, { exact: true });
const edits = (page) => expect.poll(() => toolsInLink(page)?.edits);
const picture = (page) => page.locator('canvas').evaluate((canvas) => canvas.toDataURL());
const opened = (page, { origin }, item) => page.goto(`${origin}/?file=files/0/data/plots.root&item=${item}`);

/** How many pixels have a colour. */
const inked = (page, color) => expect.poll(() => page.locator('canvas').evaluate((canvas, [red, green, blue]) => {
  const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
  return data.filter((value, at) => at % 4 === 0 && value === red && data[at + 1] === green && data[at + 2] === blue).length;
}, color));

async function startEditing(page) {
  await press(page, 'Edit');
  await expect(box(page, 'Whole canvas: Style')).toBeVisible();
}

async function pull(page, from, to) {
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(...to, { steps: 3 });
  await page.mouse.up();
}

async function type(page, name, text) {
  await box(page, name).fill(text);
  await page.keyboard.press('Enter');
}

test('parts are clicked, changed and dragged, and a fresh profile shows the same picture', async ({ page, site, browser }) => {
  await opened(page, site, 'gauss');
  await startEditing(page);
  await page.mouse.click(...(await inFrame(page, 0.5, 0.3)));
  await box(page, 'Part').selectOption('pad/histogram1');
  await box(page, 'Fill: Colour').fill('#ff8000');
  await inked(page, [255, 128, 0]).toBeGreaterThan(20_000);
  await page.mouse.click(...(await inFrame(page, 0.5, -0.03)));
  await expect(box(page, 'Part')).toHaveValue('pad/x');
  await type(page, 'Range from', '-2');
  await page.mouse.click(...(await inFrame(page, 0.3, 0.2)));
  await expect(box(page, 'Part')).toHaveValue('pad/histogram1');

  await pull(page, await inFrame(page, 0.97, 0.95), await inFrame(page, 0.72, 0.7));
  await expect(box(page, 'Part')).toHaveValue('pad/histogram1/statistics');
  await expect.poll(async () => Number(await box(page, 'x').inputValue())).toBeCloseTo(0.58, 2);
  await press(page, 'Add: Text');
  await expect(box(page, 'Text: TLatex')).toBeFocused();
  const before = await picture(page);
  await page.keyboard.type('#sqrt{s}');
  await expect.poll(() => picture(page)).not.toBe(before);
  await page.locator('canvas').press('Shift+ArrowRight');
  await edits(page).toMatchObject({ 'pad/x': { range: [-2, 4] }, 'pad/new1': { add: 'text', text: '#sqrt{s}', at: [expect.closeTo(0.19, 2), 0.82] } });
  const [saved] = await Promise.all([page.waitForEvent('download'), page.getByText('Export', { exact: true }).click().then(() => press(page, 'SVG'))]);
  expect(Buffer.concat(await (await saved.createReadStream()).toArray()).toString()).toContain('#ff8000');

  const other = await browser.newPage({ viewport: page.viewportSize(), serviceWorkers: 'block' });
  await other.goto(page.url());
  await expect(box(other, 'Part')).toBeVisible();
  await expect.poll(async () => (await picture(other)) === (await picture(page))).toBe(true);
  await other.close();
});

test('a change is undone and redone, and Delete takes an addition away', async ({ page, site }) => {
  await opened(page, site, 'gauss');
  await startEditing(page);
  await press(page, 'Add: Arrow');
  await edits(page).toEqual({ 'pad/new1': { add: 'arrow' } });
  // Changes that follow each other closely are one step.
  await page.waitForTimeout(400);
  await box(page, 'Line: Colour').fill('#00a000');
  await inked(page, [0, 160, 0]).toBeGreaterThan(20);
  await page.locator('canvas').press('Control+z');
  await inked(page, [0, 160, 0]).toBe(0);
  await page.locator('canvas').press('Control+Shift+z');
  await inked(page, [0, 160, 0]).toBeGreaterThan(20);
  await page.locator('canvas').press('Delete');
  await inked(page, [0, 160, 0]).toBe(0);
  await expect(box(page, 'Part')).toHaveValue('pad');
});

test('a fit is of the bins and the points as they were edited', async ({ page, site }) => {
  await page.goto(`${site.origin}/?file=files/0/data/fits.root&item=peak`);
  await startEditing(page);
  await box(page, 'Part').selectOption('pad/x');
  await box(page, 'Binning: Bins along x').selectOption({ label: '10' });
  await press(page, 'Fit panel');
  await press(page, 'Run the fit');
  await expect(page.getByRole('status').filter({ hasText: 'onverged' })).toContainText('/ 7, probability');

  const moved = { edits: { 'pad/graph1': Object.fromEntries([0, 1, 2, 3].map((at) => [`point.${at}`, [at, 1 + 2 * at]])) } };
  const values = await page.evaluate((tools) => new Promise((done, onerror) => {
    const plot = Object.assign(document.createElement('root-scope'), { src: 'files/0/data/plots.root', item: 'graph', loading: 'eager', state: JSON.stringify({ tools }), onerror });
    plot.addEventListener('fit', ({ detail }) => done(detail.values));
    document.body.append(plot);
  }), { ...moved, fit: { model: 'pol1', done: true } });
  expect([...values]).toEqual([expect.closeTo(1, 9), expect.closeTo(2, 9)]);
});

test('a point is dragged only when that is switched on, and the plot says so', async ({ page, site }) => {
  await opened(page, site, 'graph');
  await startEditing(page);
  await box(page, 'Part').selectOption('pad/graph1');
  await page.getByLabel('Drag points on the plot').check();
  const { x, y } = await page.locator('.handle').nth(2).boundingBox();
  await pull(page, [x + 4, y + 4], [x + 4, y + 44]);
  await expect(page.getByText('One point of graph moved by hand.')).toBeVisible();
  await edits(page).toEqual({ 'pad/graph1': { 'point.2': [expect.any(Number), expect.any(Number)] } });
});

test('a divided pad takes another object, and a style is for both', async ({ page, site }) => {
  await opened(page, site, 'gauss');
  await startEditing(page);
  await type(page, 'Divide: Columns', '2');
  await expect(box(page, 'Part').getByRole('option', { name: 'Pad 2' })).toHaveCount(1);
  await page.mouse.click(...(await inFrame(page, 0.8, 0.5)));
  await type(page, 'Contents: Object', 'none');
  await expect(page.getByText('Not drawn: "none", which is not in the file.')).toBeVisible();
  await type(page, 'Contents: Object', 'labelled');
  await box(page, 'Part').selectOption('pad');
  await box(page, 'Whole canvas: Style').selectOption('Dark');
  await inked(page, [22, 26, 33]).toBeGreaterThan(300_000);
  await press(page, 'Close the panel');
  await expectTooltip(page, 0.82, 0.3, 'trigger');
});

test('edits outlast an overlay, and yield to an option that is typed later', async ({ page, site }) => {
  await opened(page, site, 'gauss');
  await startEditing(page);
  await page.getByLabel('Log y', { exact: true }).check();
  await box(page, 'Part').selectOption('pad/histogram1');
  await box(page, 'Line: Colour').fill('#00a000');
  await type(page, 'Drawing: Option', 'e');
  await edits(page).toEqual({ pad: { 'log.y': true }, 'pad/histogram1': { 'line.color': '#00a000', option: 'e' } });
  await type(page, 'Option', 'hist');
  await edits(page).toEqual({ pad: { 'log.y': true }, 'pad/histogram1': { 'line.color': '#00a000' } });
  await row(page, 'weighted').click({ modifiers: ['Shift'] });
  await expect(box(page, 'Part').getByRole('option', { name: 'Legend' })).toHaveCount(1);
  await inked(page, [0, 160, 0]).toBeGreaterThan(200);
});

test('an element has its own undo, and names the edits that it cannot apply', async ({ page, site }) => {
  await page.goto(`${site.origin}/`);
  await expect(page.getByText('Drop a ROOT file here')).toBeVisible();
  await page.evaluate((tools) => {
    const plot = Object.assign(document.createElement('root-scope'), { src: 'files/0/data/plots.root', item: 'gauss', state: JSON.stringify({ tools }) });
    plot.style.width = '1000px';
    document.body.replaceChildren(plot);
  }, { tab: 'Edit', edits: { 'pad/histogram1': { 'fill.color': '#ff8000', 'line.width': null }, 'pad/title': { text: '<img src=x onerror=alert(1)>' } } });
  await expect(page.getByText('The edit "line.width" of pad/histogram1 has a value that it cannot have.')).toBeVisible();
  await inked(page, [255, 128, 0]).toBeGreaterThan(20_000);
  await press(page, 'Reset all');
  await inked(page, [255, 128, 0]).toBe(0);
  await press(page, 'Undo');
  await inked(page, [255, 128, 0]).toBeGreaterThan(20_000);
});
