// Screen readers, the keyboard, both themes and a phone.
import { createRequire } from 'node:module';
import { enter } from '../support/console.js';
import { expect, expectTooltip, row, test } from '../support/test.js';

const AXE = createRequire(import.meta.url).resolve('axe-core/axe.min.js');

async function expectAccessible(page) {
  await page.addScriptTag({ path: AXE });
  const { violations } = await page.evaluate(() => axe.run());
  const serious = violations.filter(({ impact }) => ['serious', 'critical'].includes(impact));
  expect(serious.map(({ id, nodes }) => [id, nodes.map(({ target }) => String(target))])).toEqual([]);
}

for (const colorScheme of ['light', 'dark']) {
  test(`axe finds nothing serious in the ${colorScheme} theme`, async ({ page, site }) => {
    await page.emulateMedia({ colorScheme });
    await page.goto(site.origin);
    await expect(page.getByText('Drop a ROOT file here')).toBeVisible();
    await expectAccessible(page);
    await page.getByRole('button', { name: 'A fit' }).click();
    await expect(page.getByText('Converged')).toBeVisible();
    await expectAccessible(page);
    await page.getByRole('button', { name: 'Edit', exact: true }).click();
    await page.getByLabel('Part', { exact: true }).selectOption('pad/histogram1');
    await expect(page.getByLabel('Line: Colour', { exact: true })).toBeVisible();
    await expectAccessible(page);
    for (const name of ['Share', 'Commands']) {
      await page.getByRole('button', { name }).click();
      await expect(page.getByRole('dialog').locator('textarea, input').first()).toBeVisible();
      await expectAccessible(page);
      await page.keyboard.press('Escape');
    }
    await page.getByRole('button', { name: 'Save', exact: true }).click();
    await expect(page.getByLabel('File name')).toBeVisible();
    await expectAccessible(page);
    await page.keyboard.press('Escape');
    await page.getByRole('button', { name: 'Gallery' }).first().click();
    await expect(page.locator('.thumbnail canvas').first()).toBeVisible();
    await expectAccessible(page);
    await page.goto(`${site.origin}/?file=samples/events.root&items=[Events/MET_pt+Events/Jet_pt,Events/nJet]`);
    await expect(page.locator('canvas[data-renderer]')).toHaveCount(2);
    await expectAccessible(page);
    await page.goto(site.origin);
    await page.getByRole('button', { name: 'A macro' }).click();
    await page.getByRole('button', { name: 'Run' }).click();
    await enter(page, 'cerr << "careful" << endl; auto bar = new TControlBar(); bar->AddButton("Go", "1"); bar->Show();');
    await enter(page, 'nothing');
    await expectAccessible(page);
  });
}

test('the theme can be switched, and stays', async ({ page, site }) => {
  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  await page.goto(`${site.origin}/?file=samples/histograms.root`);
  await expect(row(page, 'mass')).toBeVisible();
  const light = await background();
  await page.getByRole('button', { name: 'Light or dark' }).click();
  await page.reload();
  await expect(row(page, 'mass')).toBeVisible();
  expect([light, await background()]).toEqual(['rgb(255, 255, 255)', 'rgb(22, 26, 33)']);
});

test('the keyboard draws, overlays and zooms', async ({ page, site }) => {
  await page.goto(`${site.origin}/?file=files/0/data/plots.root`);
  await expect(row(page, 'gauss')).toBeVisible();
  await page.getByRole('tree').focus();
  for (const key of ['Home', 'ArrowDown', 'Enter']) await page.keyboard.press(key);
  await expectTooltip(page, 0.01, 0.5, 'x = [-4, -3.8)');
  await page.locator('canvas').focus();
  for (const key of ['+', '+', '+', 'ArrowLeft']) await page.keyboard.press(key);
  await expectTooltip(page, 0.01, 0.5, /x = \[-2\./);
  await page.keyboard.press('Home');
  await expectTooltip(page, 0.01, 0.5, 'x = [-4, -3.8)');
  await page.getByRole('tree').focus();
  for (const key of ['ArrowDown', 'Shift+Enter']) await page.keyboard.press(key);
  await expectTooltip(page, 0.5, 0.5, /weighted:[^]*gauss:/);
});

test('on a phone, nothing reaches past the edge and the plot has room', async ({ page, site }) => {
  await page.setViewportSize({ width: 375, height: 667 });
  await page.goto(`${site.origin}/?file=samples/events.root&item=Events/MET_pt`);
  await expect(page.locator('canvas[data-renderer]')).toBeVisible();
  const beyond = await page.locator('button:visible, input:visible, select:visible').evaluateAll((all) => all.filter((own) => own.getBoundingClientRect().right > 375).map((own) => own.outerHTML));
  expect(beyond).toEqual([]);
  expect((await page.locator('canvas').boundingBox()).height).toBeGreaterThanOrEqual(260);
});
