// The Save dialog, and `write` and `merge`.
import fs from 'node:fs';
import { expect, expectTooltip, row, test } from '../support/test.js';

const press = (page, name) => page.getByRole('button', { name, exact: true }).click();
const dialog = (page) => page.getByRole('dialog', { name: 'Save' });
const confirm = (page) => dialog(page).getByRole('button', { name: 'Save' }).click();

// A test cannot work the browser's own picker.
test.beforeEach(({ page }) => page.addInitScript(() => (window.showSaveFilePicker = undefined)));

/** Saves, and gives the API's handle of the file as `window.saved`. */
async function saveAndOpen(page) {
  const [download] = await Promise.all([page.waitForEvent('download'), confirm(page)]);
  const bytes = fs.readFileSync(await download.path());
  await page.evaluate(async (text) => {
    window.saved = await (await import('/rootscope.js')).open(await (await fetch(`data:;base64,${text}`)).blob());
  }, bytes.toString('base64'));
  return download;
}

test('an edited plot is saved as a canvas, and its fit as a function and a result', async ({ page, site }) => {
  await page.goto(`${site.origin}/?file=files/0/data/plots.root&item=gauss&opt=logy`);
  await press(page, 'Edit');
  await page.getByLabel('Part', { exact: true }).selectOption('pad/histogram1');
  await page.getByLabel('Fill: Colour', { exact: true }).fill('#ff8000');
  await press(page, 'Fit panel');
  await press(page, 'Run the fit');
  await expect(page.getByText('Converged')).toBeVisible();
  await page.keyboard.press('Control+s');
  expect((await saveAndOpen(page)).suggestedFilename()).toBe('gauss.root');
  const [upper, lower, colors] = await page.evaluate(async () => (await (await saved.get('c_gauss')).toJSON()).fPrimitives.arr);
  const { fLogy, fPrimitives: { arr: [histogram] } } = upper;
  expect(lower.fPrimitives.arr[0].fName).toBe('pulls');
  expect([fLogy, histogram._typename, histogram.fFunctions.arr[0].fFormula.fFormula]).toEqual([1, 'TH1F', expect.stringContaining('[Sigma]')]);
  expect(colors.arr).toMatchObject([{ fNumber: histogram.fFillColor, fRed: 1, fBlue: expect.closeTo(0, 4) }]);

  await press(page, 'Save');
  await dialog(page).getByLabel('What').selectOption({ index: 1 });
  await saveAndOpen(page);
  const result = await page.evaluate(async () => (await saved.get('gauss_fit')).toJSON());
  expect(result).toMatchObject({ _typename: 'TFitResult', fValid: true, fParNames: ['Constant', 'Mean', 'Sigma'], fParams: histogram.fFunctions.arr[0].fFormula.fClingParameters });
});

test('a skim takes the cut on show, and a slip in it leaves the dialog open', async ({ page, site }) => {
  await page.goto(`${site.origin}/?file=files/0/data/run1.root&item=inner/run/x&opt=::x<104`);
  await expectTooltip(page, 0.5, 0.5, 'content');
  await press(page, 'Save');
  await expect(dialog(page).getByLabel(/^Cut/)).toHaveValue('x<104');
  await dialog(page).getByLabel(/^Branches/).fill('pt');
  await dialog(page).getByLabel(/^New columns/).fill('sum = Sum(ptt)');
  await confirm(page);
  await expect(dialog(page).getByRole('alert')).toContainText('ptt');
  await dialog(page).getByLabel(/^New columns/).fill('sum = Sum(pt)');
  await dialog(page).getByLabel('Compression').selectOption('zstd');
  await saveAndOpen(page);
  const got = await page.evaluate(async () => Promise.all(['pt', 'sum'].map(async (name) => (await saved.get('run')).array(name))));
  expect(got).toEqual([[[], [101], [102, 102.25], [103, 103.25, 103.5]], [0, 101, 204.25, 309.75]]);

  await press(page, 'Save');
  await dialog(page).getByLabel('Format').selectOption('arrow');
  const [download] = await Promise.all([page.waitForEvent('download'), confirm(page)]);
  const bytes = fs.readFileSync(await download.path(), 'latin1');
  expect([download.suggestedFilename(), bytes.slice(0, 6), bytes.slice(-6)]).toEqual(['run-skim.arrow', 'ARROW1', 'ARROW1']);
});

test('open files are merged, straight into a file of the user', async ({ page, site }) => {
  await page.goto(`${site.origin}/?files=[files/0/data/run0.root,files/0/data/run1.root]`);
  await expect(row(page, 'run1.root')).toBeAttached();
  await page.evaluate(() => (window.showSaveFilePicker = async ({ suggestedName }) => (await navigator.storage.getDirectory()).getFileHandle(suggestedName, { create: true })));
  await press(page, 'Save');
  await dialog(page).getByLabel('What').selectOption('Files merged, as by hadd');
  await confirm(page);
  await expect(page.getByRole('alert')).toContainText(/merged.root is saved[^]*TNamed are not added up/);
  const got = await page.evaluate(async () => {
    const file = await (await import('/rootscope.js')).open(await (await showSaveFilePicker({ suggestedName: 'merged.root' })).getFile());
    return [(await (await file.get('plain')).data()).entries, (await file.get('inner/run')).entries, file.notices];
  });
  expect(got).toEqual([60, 103, []]);
});

test('a save that is cancelled or fails is aborted before it has a header', async ({ page, site }) => {
  await page.goto(site.origin);
  const got = await page.evaluate(async () => {
    const api = await import('/rootscope.js');
    const tree = await (await api.open('files/0/data/ntuples.root')).get('large');
    async function attempt(fail) {
      const [log, controller] = [[], new AbortController()];
      const write = async ({ position }) => (log.push(position > 0 ? 'piece' : 'header'), fail(controller));
      const to = { write, close: async () => log.push('close'), abort: async () => log.push('abort') };
      return [await api.write({ tree }, { to, compression: 'none', signal: controller.signal }).catch((error) => error.message), ...log];
    }
    return [await attempt((controller) => controller.abort(new Error('Enough.'))), await attempt(() => Promise.reject(new Error('The disk is full.')))];
  });
  expect(got).toEqual([['Enough.', 'piece', 'abort'], ['The disk is full.', 'piece', 'abort']]);
});
