// What macros draw, in the app's workspace.
import { withGpu } from '../support/browser.js';
import { downloaded, enter, openConsole, output, press, send, stopButton } from '../support/console.js';
import { expect, expectTooltip, row, test } from '../support/test.js';

test.use({ launchOptions: withGpu(false) });
test.beforeEach(({ page, site }) => openConsole(page, site.origin));

const HISTOGRAM = 'auto h = new TH1F("h", "", 2, 0, 2); h->SetBinContent(1, 7); h->SetMinimum(0); h->Draw();';

/** What a visitor with nothing stored sees. No interpreter may start for it. */
async function asVisitor(browser, open, check) {
  const page = await browser.newPage();
  await open(page);
  await check(page);
  expect(page.workers().filter((worker) => worker.url().includes('interpreter'))).toEqual([]);
  await page.close();
}

test('a canvas follows its commands, and goes when it is deleted', async ({ page }) => {
  await enter(page, HISTOGRAM);
  await expectTooltip(page, 0.25, 0.3, 'content = 7');
  await enter(page, 'h->SetBinContent(1, 9);');
  await expectTooltip(page, 0.25, 0.3, 'content = 9');
  await enter(page, 'auto other = new TCanvas("other");');
  await expect(page.getByRole('button', { name: 'Tab 2: other' })).toHaveAttribute('aria-current', 'true');
  await enter(page, 'delete other;');
  await expect(row(page, 'other')).toHaveCount(0);
  await row(page, 'c1').click();
  await press(page, 'Inspect');
  await expect(page.getByLabel('Members')).toContainText('fPrimitives');
});

test('a canvas changes while its macro runs', async ({ page }) => {
  await send(page, `${HISTOGRAM} for (int i = 0; ; i++) { h->SetBinContent(1, i < 3 ? 7 : 8); gPad->Modified(); gPad->Update(); gSystem->Sleep(100); }`);
  await expectTooltip(page, 0.25, 0.3, 'content = 8');
  await stopButton(page).click();
  await expect(output(page)).toContainText('The variables are kept.');
});

test('an edited canvas comes back from a link, a saved workspace and a reload, without any code being run', async ({ page, browser, site }) => {
  await enter(page, HISTOGRAM);
  await press(page, 'Edit');
  await page.getByLabel('Part', { exact: true }).selectOption('pad/histogram1');
  await page.getByLabel('Fill: Colour', { exact: true }).fill('#ff8000');
  await enter(page, 'h->SetBinContent(1, 9);');
  await press(page, 'Close the panel');
  async function check(shown) {
    await expectTooltip(shown, 0.25, 0.3, 'content = 9');
    const pixel = (canvas) => [...canvas.getContext('2d').getImageData(0.3 * canvas.width, 0.6 * canvas.height, 1, 1).data];
    await expect.poll(() => shown.locator('canvas').evaluate(pixel)).toEqual([255, 128, 0, 255]);
  }
  await check(page);

  await press(page, 'Share');
  const [link, buffer] = [await page.getByLabel('Link').inputValue(), await downloaded(page, 'Save the workspace')];
  await asVisitor(browser, (other) => other.goto(link), check);
  await asVisitor(browser, (other) => other.goto(site.origin).then(() => other.locator('input[type=file]').setInputFiles({ name: 'a.rootscope', mimeType: '', buffer })), check);
  await expect.poll(() => page.evaluate(() => sessionStorage.getItem('rootscope workspace'))).toBe(String(buffer).split('\n')[1]);
  await page.reload();
  await check(page);
});

test('the Save dialog makes a macro of a plot, which the console runs', async ({ page }) => {
  await enter(page, HISTOGRAM);
  await expectTooltip(page, 0.25, 0.3, 'content = 7');
  await press(page, 'Save');
  await page.getByLabel('Format').selectOption('macro');
  const [download] = await Promise.all([page.waitForEvent('download'), page.getByRole('dialog').getByRole('button', { name: 'Save' }).click()]);
  await enter(page, 'delete gPad;');
  await download.saveAs(test.info().outputPath(download.suggestedFilename()));
  await page.locator('input[type=file]').setInputFiles(test.info().outputPath('c1.C'));
  await press(page, 'Run');
  await expectTooltip(page, 0.25, 0.3, 'content = 7');
});

test('a control bar and a slider are real controls', async ({ page }) => {
  await enter(page, `${HISTOGRAM} auto bar = new TControlBar("vertical", "Bins"); bar->AddButton("Raise", "h->AddBinContent(1);", "By one"); bar->Show();`);
  await page.getByRole('group', { name: 'Bins' }).getByRole('button', { name: 'Raise' }).click();
  await expectTooltip(page, 0.25, 0.3, 'content = 8');
  await enter(page, 'auto slider = new TSlider("cut", "Cut", 0, 0, 1, 1); slider->SetMethod("h->SetBinContent(1, 100 * slider->GetMaximum());");');
  await page.getByRole('slider', { name: /to$/ }).fill('0.25');
  expect(await enter(page, 'h->GetBinContent(1)')).toContain('25');
});

test('a geometry opens in the 3D view, and a link carries it', async ({ page, browser }) => {
  await enter(page, `auto world = new TGeoManager("world", ""); auto iron = new TGeoMedium("iron", 1, new TGeoMaterial("Fe", 55.8, 26, 7.9));
    auto top = world->MakeBox("top", iron, 9, 9, 9); top->AddNode(world->MakeTube("pipe", iron, 1, 2, 5), 1); world->SetTopVolume(top); world->CloseGeometry(); top->Draw();`.replace(/\s+/g, ' '));
  const check = (shown) => expect(shown.getByRole('button', { name: 'Volumes' })).toBeVisible({ timeout: 30_000 });
  await check(page);
  await press(page, 'Share');
  const link = await page.getByLabel('Link').inputValue();
  await asVisitor(browser, (other) => other.goto(link), check);
});

