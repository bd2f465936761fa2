// Links, and embedding.
import { drag, expect, expectTooltip, row, test } from '../support/test.js';

test('the address restores files, item, option and zoom in a fresh profile', async ({ page, browser, site }) => {
  await page.goto(`${site.origin}/?files=[files/0/data/trees.root,files/0/data/plots.root]`);
  await row(page, 'blob').click();
  await page.getByLabel('Option').fill('colz');
  await page.keyboard.press('Enter');
  await expectTooltip(page, 0.01, 0.01, 'bin 1, 1');
  await drag(page, [0.52, 0.52], [0.8, 0.75]);
  await expect(page).toHaveURL(/\?file=files\/0\/data\/plots.root&item=blob&opt=colz#view=1\./);
  await expectTooltip(page, 0.01, 0.01, 'bin 7, 6');
  await page.getByRole('button', { name: 'Share' }).click();
  const link = await page.getByLabel('Link').inputValue();
  await expect(page).toHaveURL(link);

  const colleague = await browser.newPage();
  await colleague.goto(link);
  await expectTooltip(colleague, 0.01, 0.01, 'bin 7, 6');
  await expectTooltip(colleague, 0.99, 0.01, 'bin 10, 6');
  await expect(colleague.getByLabel('Option')).toHaveValue('colz');
  await expect(colleague.getByRole('treeitem', { level: 1 }).locator('.name')).toHaveText(['trees.root', 'plots.root']);
  await colleague.close();
});

test('a link with a query works under a URL prefix and a strict content security policy', async ({ page, elsewhere }) => {
  await page.goto(`${elsewhere.origin}/strict/site/index.html?nobrowser&file=../data/trees.root&item=kinds;1&opt=n>>h(4,0,4)::x>-99`);
  await expectTooltip(page, 0.3, 0.5, 'x = [1, 2)');
  await expect(page.getByRole('tree')).toHaveCount(0);
  expect(await page.locator('canvas').boundingBox()).toEqual({ x: 0, y: 0, ...page.viewportSize() });
});

test('a link that is cut short or names nothing says so, and stays in the address', async ({ page, site }) => {
  const link = `${site.origin}/?file=files/0/data/plots.root&item=gone#view=1.q1`;
  await page.goto(link);
  await expect(page.getByRole('alert')).toHaveText([/no "gone" in the file/, /cut short/]);
  expect(page.url()).toBe(link);
  await row(page, 'gauss').click();
  await expect(page).toHaveURL(/item=gauss$/);
});

test('a URL with a secret stays out of the address, unless it came from there', async ({ page, site, elsewhere }) => {
  const signed = `${elsewhere.origin}/plain/data/plots.root?X-Signature=abc`;
  for (const url of [signed, `${elsewhere.origin.replace('//', '//user:open%20sesame@')}/password/data/plots.root`]) {
    await page.goto(`${site.origin}/?file=files/0/data/classes.root&item=map`);
    await expect(page.getByRole('region', { name: 'Members' })).toBeVisible();
    await page.getByLabel('URL of a ROOT file').fill(url);
    await page.keyboard.press('Enter');
    await row(page, 'gauss').click();
    await expectTooltip(page, 0.5, 0.5, 'content');
    await expect(page).toHaveURL(`${site.origin}/?file=files/0/data/classes.root`);
    await page.getByRole('button', { name: 'Share' }).click();
    await expect(page.getByRole('dialog')).toContainText('kept out of links');
  }
  await page.goto(`${site.origin}/?file=${encodeURIComponent(signed)}`);
  await row(page, 'gauss').click();
  await expect(page).toHaveURL(/X-Signature%3Dabc&item=gauss$/);
});

test("the embed code works on another origin, untouched by that page's styles", async ({ page, site, elsewhere }) => {
  await page.goto(`${elsewhere.origin}/plain/site/index.html?file=../data/trees.root&item=kinds/pt&opt=::x>0`);
  await expectTooltip(page, 0.2, 0.5, 'content');
  await page.getByRole('button', { name: 'Share' }).click();
  const code = await page.getByLabel('Embed code').inputValue();

  const pictures = [];
  const hostile = 'body { font: italic 40px serif; color: red; direction: rtl; letter-spacing: 9px; text-transform: uppercase } canvas, div, rootscope-view { display: none !important }';
  for (const style of ['', hostile]) {
    await page.goto(`${site.origin}/?nobrowser`);
    await page.setContent(`<style>root-scope { position: fixed; left: 0; top: 0; width: 700px } ${style}</style>${code}`);
    await expectTooltip(page, 0.2, 0.5, 'content');
    pictures.push(await page.screenshot());
  }
  expect(pictures[1].equals(pictures[0])).toBe(true);
  expect(await page.locator('canvas').boundingBox()).toEqual({ x: 0, y: 0, width: 700, height: 500 });
});

test('an element follows its attributes and size, and its failure is its own', async ({ page, elsewhere }) => {
  await page.goto(`${elsewhere.origin}/blank/`);
  await page.setContent(`<script type="module" src="/plain/site/rootscope.js"></script>
    <root-scope id="good" src="/plain/data/plots.root" item="gauss" style="width: 600px; height: 300px"></root-scope>
    <root-scope id="bad" src="/plain/data/plots.root" item="gone" style="width: 300px"></root-scope>`);
  await expect(page.locator('#bad').getByRole('alert')).toContainText('There is no "gone"');
  await expectTooltip(page, 0.51, 0.5, 'x = [0, 0.2)');
  await page.locator('#good').evaluate((element) => {
    element.setAttribute('item', 'labelled');
    element.style.width = '800px';
  });
  await expectTooltip(page, 0.5, 0.5, 'x = trigger');
  await expect(page.locator('canvas')).toHaveJSProperty('width', 800);
});

test.describe('on a high-density screen', () => {
  test.use({ deviceScaleFactor: 2 });
  test('the canvas has a pixel for each of the screen', async ({ page, site }) => {
    await page.goto(`${site.origin}/?nobrowser&file=files/0/data/plots.root&item=gauss`);
    await expectTooltip(page, 0.51, 0.5, 'x = [0, 0.2)');
    await expect(page.locator('canvas')).toHaveJSProperty('width', 2 * page.viewportSize().width);
  });
});
