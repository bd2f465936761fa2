// Zooming and panning in the pads of a canvas, by mouse and by touch.
import { expect, test } from '../support/test.js';

test.use({ hasTouch: true, viewport: { width: 1200, height: 700 } });

/** A share of the frame of one of a sheet's six pads, from its bottom left corner. */
const at = (pad, x, y) => [400 * ((pad % 3) + 0.1 + 0.8 * x), 350 * (Math.floor(pad / 3) + 0.9 - 0.8 * y)];

async function binAt(page, place) {
  await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
  await page.mouse.move(place[0], place[1] - 1);
  await page.mouse.move(...place);
  return (await page.locator('.tooltip').textContent()).match(/bin (\d+), (\d+)/).slice(1).map(Number);
}

const corners = async (page, pad) => [...(await binAt(page, at(pad, 0.01, 0.01))), ...(await binAt(page, at(pad, 0.99, 0.99)))];

async function drag(page, from, to) {
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(...to, { steps: 3 });
  await page.mouse.up();
}

test.beforeEach(async ({ page, site }) => {
  await page.goto(`${site.origin}/?nobrowser&file=files/0/data/sheets.root&item=maps`);
  await expect(page.locator('canvas[width="1200"]')).toBeVisible();
});

test('a pad zooms and pans by itself, and the link keeps that', async ({ page }) => {
  const whole = await corners(page, 4);
  const [, , columns, rows] = whole;
  await drag(page, at(4, 0.01, 0.01), at(4, 0.49, 0.49));
  expect(await corners(page, 4)).toEqual([1, 1, columns / 2, rows / 2]);
  expect(await corners(page, 1)).toEqual(whole);

  await page.keyboard.down('Shift');
  await drag(page, at(4, 0.9, -0.05), at(4, -0.2, -0.05));
  await page.keyboard.up('Shift');
  const panned = [columns / 2 + 1, 1, columns, rows / 2];
  expect(await corners(page, 4)).toEqual(panned);

  await expect(async () => {
    const other = await page.context().newPage();
    await other.goto(page.url());
    await expect(other.locator('canvas[width="1200"]')).toBeVisible();
    expect(await corners(other, 4)).toEqual(panned);
  }).toPass();
  await page.mouse.dblclick(...at(4, 0.5, 0.5));
  expect(await corners(page, 4)).toEqual(whole);
});

test('the wheel on the palette changes the colours, and not the bins', async ({ page }) => {
  const picture = () => page.locator('canvas').evaluate((canvas) => canvas.toDataURL());
  const [whole, before] = [await corners(page, 0), await picture()];
  await page.mouse.move(...at(0, 1.03, 0.2));
  await page.mouse.wheel(0, -300);
  await expect.poll(picture).not.toBe(before);
  expect(await corners(page, 0)).toEqual(whole);
});

test('fingers pinch, pan, and reset with a double tap', async ({ page }) => {
  const session = await page.context().newCDPSession(page);
  let timestamp = Date.now() / 1000;
  const touch = async (...steps) => {
    const send = (type, places) => session.send('Input.dispatchTouchEvent', { type, timestamp: (timestamp += 0.02), touchPoints: places.map(([x, y], id) => ({ x, y, id })) });
    for (const [step, places] of steps.entries()) await send(step ? 'touchMove' : 'touchStart', places);
    await send('touchEnd', []);
  };
  const whole = await corners(page, 1);
  await touch(...[0.1, 0.2, 0.3].map((gap) => [at(1, 0.5 - gap, 0.5), at(1, 0.5 + gap, 0.5)]));
  const pinched = await corners(page, 1);
  expect([pinched[0] > 1, pinched[1], pinched[2] < whole[2], pinched[3]]).toEqual([true, 1, true, whole[3]]);

  await touch(...[0.1, 0.5, 0.9].map((x) => [at(1, x, 0.5)]));
  expect((await corners(page, 1))[0]).toBeLessThan(pinched[0]);
  timestamp += 1;
  await touch([at(1, 0.5, 0.5)]);
  await touch([at(1, 0.5, 0.5)]);
  expect(await corners(page, 1)).toEqual(whole);
});

test('a cut that the option names is found in the file', async ({ page, site }) => {
  await page.goto(`${site.origin}/?nobrowser&file=files/0/data/sheets.root&item=hill&opt=col%20[ring]`);
  await expect(page.locator('canvas[width="1200"]')).toBeVisible();
  await expect(page.locator('.notices')).toHaveText('');
  await page.goto(`${site.origin}/?nobrowser&file=files/0/data/sheets.root&item=hill&opt=col%20[rong]`);
  await expect(page.locator('.notices')).toContainText('rong');
});
