// The fit panel and the panel of operations.
import { answers } from '../support/files.js';
import { drag, expect, expectTooltip, inFrame, test, toolsInLink } from '../support/test.js';

test.use({ viewport: { width: 1400, height: 900 }, permissions: ['clipboard-read', 'clipboard-write'] });

const press = (page, name) => page.getByRole('button', { name, exact: true }).click();
const box = (page, name) => page.getByLabel(name, { exact: true });
const valueOf = async (page, name) => Number(await box(page, `Value of ${name}`).inputValue());

async function type(page, name, text) {
  await box(page, name).fill(text);
  await page.keyboard.press('Enter');
}

async function openPanel(page, { origin }, file, item, tab) {
  await page.goto(`${origin}/plain/site/index.html?file=../data/${file}&item=${item}`);
  await press(page, tab);
}

test('a peak is fitted, and its link opens the same result', async ({ page, elsewhere, context }) => {
  const want = answers('fits.json').find(({ object, option }) => object === 'peak' && option === 'LE');
  await openPanel(page, elsewhere, 'fits.root', 'peak', 'Fit');
  await expect(box(page, 'Value of Mean')).toBeVisible();
  await box(page, 'Add a component').selectOption('expo');
  await expect(box(page, 'Model')).toHaveValue('gaus(0)+expo(3)');
  await box(page, 'Method').selectOption('L');
  await press(page, 'Run the fit');
  await expect(page.getByText('Converged', { exact: true })).toBeVisible();
  await expect.poll(() => toolsInLink(page)?.fit?.done).toBe(true);

  const other = await context.newPage();
  await other.goto(page.url());
  for (const each of [page, other]) {
    await expect(each.getByRole('status').filter({ hasText: 'Converged' })).toContainText(`/ ${want.ndf}, probability`);
    for (const [at, value] of want.values.entries()) expect(Math.abs((await valueOf(each, `p${at}`)) - value)).toBeLessThan(0.02 * Math.sqrt(want.covariance[at][at]));
  }
  await press(other, 'Copy as JSON');
  expect(JSON.parse(await other.evaluate(() => navigator.clipboard.readText()))).toMatchObject({ model: 'gaus(0)+expo(3)', option: 'L', converged: true, ndf: want.ndf });
  await other.getByTitle('Contour of p0 and p2').first().click();
  await expect(other.locator('canvas')).toHaveCount(2);
});

/** Links like this one are out in the world. */
test('a stored link with an operation, a range, a fixed parameter and limits opens whole', async ({ page, elsewhere }) => {
  await page.goto(`${elsewhere.origin}/plain/site/index.html?file=../data/fits.root&item=peak#view=1.ZU87DsIwDL2LJxAVogUGOAATN2g6BGqgUppEiYsKKHcnNiCB2J7fx35-ADlnImzhoYD0QcFWwa4jBYWCSOhjZuqsWd2jiAEPnRX51KFpWc_yKFol_E2wwPsbptRIgF7u3rVoRDrrIU4W0xmO3k2WUwn1SBfXirwXImh75uN1XRabprCDMbzO65BLEYa_jr6U3FWbgYm13B6Rd1IYMBU_5urHvJivuAP_mHHJWPN3lbxwdL13Fi3F9y7ukft8jTnqvsY22z93E6Qn`);
  // Of the 30 bins after rebinning, 24 are in the range; four parameters are free.
  await expect(page.getByRole('status').filter({ hasText: 'Converged' })).toContainText('/ 20, probability');
  await expect(box(page, 'Fix p1')).toBeChecked();
  await expect(box(page, 'Upper limit of p2')).toHaveValue('2');
  await expect(page.getByRole('listitem', { name: 'p2' })).toContainText(/−0\.0\d+ \+0\.0\d+/);
});

test('a drag sets the range, a slider moves the curve, and a bad model says why', async ({ page, elsewhere }) => {
  await openPanel(page, elsewhere, 'fits.root', 'peak', 'Fit');
  await expect(box(page, 'Value of Mean')).toBeVisible();
  await drag(page, [0.4, 0.6], [0.6, 0.6]);
  await expect.poll(async () => Math.round(await box(page, 'x from').inputValue())).toBe(4);
  await press(page, 'Run the fit');
  await expect(page.getByText('Converged', { exact: true })).toBeVisible();

  const picture = () => page.locator('canvas').evaluate((canvas) => canvas.toDataURL());
  const [mean, before] = [await valueOf(page, 'Mean'), await picture()];
  await box(page, 'Slider of Mean').press('End');
  await expect(page.getByText('Converged', { exact: true })).toHaveCount(0);
  await expect.poll(() => valueOf(page, 'Mean')).toBeGreaterThan(mean + 0.5);
  await expect.poll(picture).not.toBe(before);

  await type(page, 'Model', 'gaus+expp(3)');
  await expect(page.getByRole('alert').filter({ hasText: 'expp' })).toContainText('character 6');
});

test('operations apply in turn, and travel in the link', async ({ page, elsewhere }) => {
  const want = answers('operations.json').find(({ name }) => name === 'add');
  await openPanel(page, elsewhere, 'operands.root', 'a', 'Compute');
  await box(page, 'Add an operation').selectOption('add');
  await type(page, 'Histogram', 'uneven');
  await expect(page.getByRole('listitem', { name: 'Add' })).toContainText(/24.*4/);
  await type(page, 'Histogram', 'w');
  await type(page, 'Factor', '0.5');
  const content = want.values[13].toFixed(1).slice(0, -2);
  await expectTooltip(page, 12.5 / 24, 0.2, content);
  await press(page, 'Close the panel');
  await expect(page.locator('rootscope-tools')).toHaveCount(0);
  await expect.poll(() => toolsInLink(page)).toEqual({ steps: [{ name: 'add', fields: { other: 'w', factor: '0.5' } }] });
  await page.reload();
  await expectTooltip(page, 12.5 / 24, 0.2, content);
  await expect(page.getByRole('status').filter({ hasText: 'After: Add' })).toBeVisible();
});

test('a change that is made while an operation runs is not lost', async ({ page, elsewhere }) => {
  const want = answers('operations.json').find(({ name }) => name === 'add');
  await openPanel(page, elsewhere, 'operands.root', 'a', 'Compute');
  await box(page, 'Add an operation').selectOption('add');
  await type(page, 'Histogram', 'w');
  await expect.poll(() => toolsInLink(page)?.steps[0]?.fields.other).toBe('w');
  // The second change comes once the first has been handed to a worker, and before its answer.
  await box(page, 'Factor').evaluate(async (field) => {
    const enter = (value) => Object.assign(field, { value }).dispatchEvent(new Event('change'));
    const { postMessage } = Worker.prototype;
    Worker.prototype.postMessage = function (message, ...rest) {
      postMessage.call(this, message, ...rest);
      if (!JSON.stringify(message).includes('"add"')) return;
      Worker.prototype.postMessage = postMessage;
      queueMicrotask(() => enter('0.5'));
    };
    enter('3');
  });
  await expectTooltip(page, 12.5 / 24, 0.2, want.values[13].toFixed(1).slice(0, -2));
});

test('projections follow the pointer over a map', async ({ page, elsewhere }) => {
  await openPanel(page, elsewhere, 'operands.root', 'map', 'Compute');
  await page.getByLabel('Projections follow the pointer').check();
  await expect(page.getByText('Move the pointer over the plot.')).toBeVisible();
  await page.mouse.move(...(await inFrame(page, 0.75, 0.5)));
  await expect(page.getByText(/Along y, in the bin at x = 1\.\d/)).toBeVisible();
  await expect(page.locator('canvas')).toHaveCount(3);
});
