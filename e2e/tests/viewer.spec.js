// The tree viewer.
import fs from 'node:fs';
import { expect, row, test } from '../support/test.js';

const plot = (page, at = 0) => page.locator('canvas').nth(at);
const expectPlot = (page, title, at) => expect(plot(page, at)).toHaveAttribute('aria-label', title instanceof RegExp ? title : `Plot of ${title}`);
const press = (page, name) => page.getByRole('button', { name, exact: true }).click();

/** Drags through shares of a plot's frame. */
async function trace(page, canvas, ...points) {
  const box = await canvas.boundingBox();
  for (const [index, [x, y]] of points.entries()) {
    await page.mouse.move(box.x + box.width * (0.1 + 0.8 * x), box.y + box.height * (0.9 - 0.8 * y), { steps: 4 });
    if (index === 0) await page.mouse.down();
  }
  await page.mouse.up();
}

test.beforeEach(async ({ page, elsewhere }) => {
  await page.goto(`${elsewhere.origin}/plain/site/index.html?files=[../data/first.root,../data/second.root]&item=run`);
  await expect(page.getByLabel('Expression')).toBeVisible();
});

test('branches are dragged to the axes and the cut', async ({ page }) => {
  await expect(row(page, 'pt')).toContainText(/Float_t\[\].*kB/);
  await row(page, 'x').dragTo(page.getByRole('group', { name: 'x axis' }));
  await expectPlot(page, 'x');
  await row(page, 'event').dragTo(page.getByRole('group', { name: 'y axis' }));
  await row(page, 'n').dragTo(page.getByLabel('Cut'));
  await expectPlot(page, 'event:x {n}');
  await press(page, 'Clear y');
  await expectPlot(page, 'x {n}');
});

test('the plot follows typing; names are completed, errors underlined, and entries remembered', async ({ page }) => {
  const expression = page.getByLabel('Expression');
  await expression.pressSequentially('2*eve');
  await expect(page.getByRole('listbox').getByRole('option').first()).toHaveText('event');
  await page.keyboard.press('Tab');
  await expectPlot(page, '2*event');
  await page.keyboard.press('Enter');

  await expression.fill('x+evnt*2');
  await expect(page.locator('.underline u')).toHaveText('evnt');
  await expect(page.locator('.fault')).toContainText('the nearest is event');
  await expectPlot(page, '2*event');

  await expression.fill('');
  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('Enter');
  await expect(expression).toHaveValue('2*event');
  await expect(page.locator('.underline')).toHaveCount(0);
});

test('a lasso becomes a cut', async ({ page }) => {
  await page.getByLabel('Expression').fill('n:x>>h(20,0,200,4,0,4)');
  await expectPlot(page, 'n:x');
  await press(page, 'Lasso');
  await trace(page, plot(page), [0.2525, 0.4], [0.5025, 0.4], [0.5025, 0.6], [0.2525, 0.6]);
  await expectPlot(page, 'n:x {Inside$(x,n, ...)}');
  await press(page, 'Table');
  // Entries 54 to 98, every fourth.
  await expect(page.locator('.scan .detail')).toHaveText('12 rows');
});

test('a brush on one linked plot cuts the others, and a link replays them', async ({ page }) => {
  await page.getByLabel('Expression').fill('x>>h(20,0,200)');
  await expectPlot(page, 'x');
  await press(page, 'Link plot');
  await row(page, 'n').click();
  await expectPlot(page, 'n');
  await expectPlot(page, 'x', 1);
  await trace(page, plot(page, 1), [0.25, 0.5], [0.5, 0.5]);
  const brushed = /^Plot of n \{x>=(49|50)[.\d]* && x<(99|100)[.\d]*\}$/;
  await expectPlot(page, brushed);
  await expectPlot(page, 'x', 1);

  await page.waitForTimeout(800);
  await page.reload();
  await expectPlot(page, brushed);
  await expect(page.locator('.brushed:visible')).toHaveCount(1);
  await press(page, 'Clear brushes');
  await expectPlot(page, 'n');
  await press(page, 'Close this plot');
  await expect(page.locator('canvas')).toHaveCount(1);
});

test('another file is chained, and the table scrolls through both and exports them', async ({ page }) => {
  await page.getByLabel('Expression').fill('x:pt');
  await expectPlot(page, 'x:pt');
  await press(page, 'Chain and friends');
  await page.getByLabel('run in second.root').selectOption('chain');
  await expect(page.locator('.heading .detail')).toHaveText('TChain · 300 entries');
  await page.getByRole('button', { name: 'Chain and friends' }).click();
  await press(page, 'Table');
  const table = page.getByRole('table');
  await expect(table.getByRole('columnheader')).toHaveText(['Entry', 'Instance', 'x', 'pt']);
  await expect(async () => {
    await table.evaluate((sheet) => (sheet.scrollTop = sheet.scrollHeight));
    await expect(table.getByRole('row').last().getByRole('cell')).toHaveText(['299', '2', '299', '299.5'], { timeout: 100 });
  }).toPass({ intervals: [0] });
  expect(await table.getByRole('row').count()).toBeLessThan(80);

  await page.waitForTimeout(800);
  await page.reload();
  await page.getByLabel('From entry').fill('251');
  await page.keyboard.press('Enter');
  await expect(table.getByRole('row').nth(1).getByRole('cell')).toHaveText(['251', '0', '251', '251']);
  const [download] = await Promise.all([page.waitForEvent('download'), press(page, 'Export CSV')]);
  const lines = fs.readFileSync(await download.path(), 'utf8').trim().split('\r\n');
  expect([lines.length, lines[0], lines.at(-1)]).toEqual([526, 'entry,instance,x,pt', '299,2,299,299.5']);
});
