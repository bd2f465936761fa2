// Plots in three dimensions: gestures and links, the GPU, and pages with many.
import { withGpu } from '../support/browser.js';
import { prepare } from '../support/geometry.js';
import { gpuAgainstProcessor } from '../support/space.js';
import { drag, expect, expectTooltip, inFrame, test } from '../support/test.js';

test.use({ launchOptions: withGpu(true) });

const picture = (page) => page.locator('canvas').evaluate((canvas) => canvas.toDataURL());

async function expectSameByLink(page) {
  await expect(async () => {
    const other = await page.context().newPage();
    await other.goto(page.url());
    await expect(other.locator('canvas[data-renderer]')).toBeVisible();
    const [own, shared] = [await picture(page), await picture(other)];
    await other.close();
    expect(own === shared).toBe(true);
  }).toPass();
}

test('a drag turns a plot, an axis zooms, the link keeps both, and a double-click undoes them', async ({ page, site }) => {
  await page.goto(`${site.origin}/?nobrowser&file=files/0/data/plots.root&item=blob&opt=lego2`);
  await expectTooltip(page, 0.45, 0.45, 'content');
  const first = await picture(page);
  await page.mouse.move(...(await inFrame(page, 0.68, 0.06)));
  await page.mouse.wheel(0, -300);
  await expect.poll(() => picture(page)).not.toBe(first);
  const zoomed = await picture(page);
  await drag(page, [0.5, 0.5], [0.7, 0.3]);
  await expect.poll(() => picture(page)).not.toBe(zoomed);
  await expectSameByLink(page);
  await page.mouse.dblclick(...(await inFrame(page, 0.5, 0.5)));
  await expect.poll(() => picture(page)).toBe(first);
});

test('a slice moves through a histogram, and travels in the link', async ({ page, site }) => {
  await page.goto(`${site.origin}/?nobrowser&file=files/0/data/plots.root&item=cube`);
  await page.getByLabel('Slice', { exact: true }).selectOption('Slice z');
  await expect(page.locator('.slicer output')).toHaveText('[1, 2)');
  await expectTooltip(page, 0.5, 0.65, 'z = [1, 2)');
  await page.getByLabel('Place of the slice').press('ArrowLeft');
  await expectTooltip(page, 0.5, 0.35, 'z = [0, 1)');
  await expectSameByLink(page);
});

test('trees are drawn in three and four dimensions, and in parallel coordinates', async ({ page, elsewhere }) => {
  await prepare(page, elsewhere);
  const got = await page.evaluate(async () => {
    const [tree, tables] = [await get('trees.root', 'kinds'), []];
    for (const option of ['x+2:x+1:x::x==5', 'x+2:x+1:x:2*x::x==5', 'x:x+1:x+2:x+3:x+4::x==5;drawopt:para']) {
      const view = await api.draw(box, tree, option.replaceAll('x', 'Entry$'));
      tables.push([view.notices, (await (await view.export('csv')).text()).trim().split('\r\n').at(-1)]);
    }
    return tables;
  });
  expect(got).toEqual([[[], 'htemp,5,6,7'], [[], 'htemp,5,6,7,10'], [[], expect.stringMatching(/,Entry\$\+4,0,9$/)]]);
});

test('a large plot moves to the GPU and looks the same, and bad views are refused', async ({ page, elsewhere }) => {
  await prepare(page, elsewhere);
  const { first, later, unlike } = await gpuAgainstProcessor(page);
  expect([first, later]).toEqual(['CPU', 'WebGPU']);
  expect(unlike).toBeLessThan(0.005);
  expect(await page.evaluate(() => failure(view.zoom({ angles: [NaN, 0] })))).toMatch(/theta, phi/);
  expect(await page.evaluate(() => failure(view.zoom({ slice: [3, 0] })))).toMatch(/0, 1 or 2/);
});

test('fifty large plots share one device', async ({ page, elsewhere }) => {
  await page.addInitScript(() => {
    const { requestDevice } = GPUAdapter.prototype;
    window.devices = 0;
    GPUAdapter.prototype.requestDevice = function counted(...wishes) {
      window.devices++;
      return requestDevice.apply(this, wishes);
    };
  });
  await prepare(page, elsewhere);
  await gpuAgainstProcessor(page);
  const got = await page.evaluate(async () => {
    const canvases = [];
    for (let count = 0; count < 50; count++) {
      const own = document.body.appendChild(box.cloneNode());
      const view = await api.draw(own, tower, 'surf2');
      const canvas = own.firstChild.shadowRoot.querySelector('canvas');
      while (canvas.dataset.renderer === 'CPU') await view.zoom({ angles: [40, count] }).then(() => new Promise((done) => setTimeout(done)));
      canvases.push(canvas);
    }
    const inked = (canvas) => covered(canvas.getContext('2d').getImageData(0, 0, 320, 240).data).filter(Boolean).length;
    return [devices, canvases.filter((canvas) => inked(canvas) > 15_000).length];
  });
  expect(got).toEqual([1, 50]);
});

test('without any GPU, a large plot appears and turns', async ({ page, elsewhere }) => {
  await page.addInitScript(() => {
    delete Navigator.prototype.gpu;
    const { getContext } = OffscreenCanvas.prototype;
    OffscreenCanvas.prototype.getContext = function flatOnly(kind, options) {
      return kind === '2d' ? getContext.call(this, kind, options) : null;
    };
  });
  await prepare(page, elsewhere);
  const refused = page.waitForEvent('console', (message) => message.text().includes('cannot use WebGL2'));
  await page.evaluate(async () => {
    window.view = await api.draw(box, await (await get('long.root', 'long')).draw('Entry$%250:(Entry$/250)%250>>h(250,0,250,250,0,250)'), 'lego2');
    await view.zoom({ angles: [10, 10] });
    window.before = covered();
  });
  await refused;
  const [inked, alike] = await page.evaluate(() => view.zoom({ angles: [80, 40] }).then(() => [before.filter(Boolean).length, agreement(before, covered())]));
  expect(inked).toBeGreaterThan(15_000);
  expect(alike).toBeLessThan(0.9);
});
