// Geometries in the app, and without WebGPU.
import { deflateRawSync } from 'node:zlib';
import { withGpu } from '../support/browser.js';
import { meshesAgainstRays, prepare } from '../support/geometry.js';
import { gpuAgainstProcessor } from '../support/space.js';
import { expect, test, toolsInLink } from '../support/test.js';

test.use({ launchOptions: withGpu(false), hasTouch: true });

const press = (page, name) => page.getByRole('button', { name, exact: true }).click();
const control = (page, name) => page.getByLabel(name, { exact: true });
const inLink = (page, read) => expect.poll(() => read(toolsInLink(page)?.geometry ?? {}));

async function openGeometry(page, { origin }, query) {
  await page.goto(`${origin}/plain/site/index.html?${query}`);
  await expect(page.getByText(/volumes, on WebGL2/).first()).toBeAttached();
  const { x, y, width, height } = await page.getByRole('application').boundingBox();
  return [x + width / 2, y + height / 2];
}

test('WebGL2 draws the meshes, and workers trace the same picture', async ({ page, elsewhere }) => {
  await prepare(page, elsewhere);
  const { least, renderers } = await meshesAgainstRays(page);
  expect(renderers).toEqual(['WebGL2', 'CPU']);
  expect(least).toBeGreaterThan(0.96);
  await page.getByRole('application').focus();
  await expect(page.getByText('Traced on the CPU')).toHaveCSS('opacity', '1');
});

test('the mouse, keys and fingers move the camera', async ({ page, elsewhere, context }) => {
  const [x, y] = await openGeometry(page, elsewhere, 'file=../data/geometry.root&item=row');
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + 80, y + 40, { steps: 2 });
  await page.mouse.up();
  await inLink(page, ({ camera }) => camera?.yaw < 40 && camera.pitch > 30).toBe(true);
  const { distance, target } = toolsInLink(page).geometry.camera;
  await page.keyboard.press('-');
  await inLink(page, ({ camera }) => camera.distance).toBeCloseTo(1.2 * distance, 3);
  await page.keyboard.press('Shift+ArrowDown');
  await inLink(page, ({ camera }) => camera.target[1]).toBeGreaterThan(target[1]);

  const touch = await context.newCDPSession(page);
  for (const [type, apart] of [['touchStart', 50], ['touchMove', 100], ['touchEnd']]) {
    await touch.send('Input.dispatchTouchEvent', { type, touchPoints: apart ? [-1, 1].map((side) => ({ x: x + side * apart, y, id: side + 1 })) : [] });
  }
  await inLink(page, ({ camera }) => Math.round((10 * camera.distance) / distance)).toBe(6);
});

test('picking is linked to the tree, and the view travels in the link', async ({ page, elsewhere, context }) => {
  await page.mouse.click(...(await openGeometry(page, elsewhere, 'file=../data/geometry.root&item=row&opt=xy')));
  await expect(page.locator('.tooltip')).toHaveText('/row_1/brick_1\nTGeoBBox of Water');
  await press(page, 'Volumes');
  await expect(page.getByRole('treeitem', { name: /brick_1/ })).toHaveAttribute('aria-selected', 'true');
  await expect(page.getByText('TGeoBBox: x 4 cm, y 6 cm, z 12 cm')).toBeVisible();
  await control(page, 'Draw brick_0').uncheck();
  await control(page, 'Search volumes').fill('WATER');
  await expect(page.getByText('Water ×3')).toBeVisible();
  await press(page, 'View panel');
  await control(page, 'Cut away').selectOption('wedge');
  await inLink(page, ({ clip, hidden }) => [clip?.shape, hidden]).toEqual(['wedge', ['/row_1/brick_0']]);

  const other = await context.newPage();
  await other.goto(page.url());
  await press(other, 'View');
  await expect(other.getByText('2 volumes, on WebGL2').last()).toBeVisible();
  await expect(control(other, 'Cut away')).toHaveValue('wedge');
});

/** Links like this one are out in the world. */
test('a stored link opens whole, and one with impossible settings says so', async ({ page, elsewhere }) => {
  const link = (geometry) => `file=../data/geometry.root&item=row#view=1.${deflateRawSync(JSON.stringify({ tools: JSON.stringify({ geometry }) })).toString('base64url')}`;
  const camera = { target: [5, 2, 0], distance: 30, yaw: 0, pitch: 0 };
  const stored = { style: 'outline', camera, clip: { shape: 'plane', point: [0, 0, 1], normal: [0, 0, 1] }, hidden: ['/row_1/brick_0'], events: ['event'] };
  await page.mouse.click(...(await openGeometry(page, elsewhere, link(stored))));
  await inLink(page, (settings) => settings).toEqual({ ...stored, selected: '/row_1/brick_2' });
  await press(page, 'Event');
  await expect(page.getByText('1 tracks and 2 hits, from event')).toBeVisible();
  await page.goto('about:blank');
  await openGeometry(page, elsewhere, link({ camera: { ...camera, distance: 'far' } }));
  await expect(page.getByText(/The view in the link cannot be used: The setting camera/)).toBeVisible();
});

test('the checks list what they find', async ({ page, elsewhere }) => {
  await openGeometry(page, elsewhere, 'file=../data/geometry.root&item=faulty');
  await press(page, 'Check');
  await press(page, 'Find overlaps');
  await expect(page.getByText('cube_0 overlaps cube_1')).toBeVisible();
  await press(page, '0.5 cm');
  await inLink(page, ({ camera }) => camera?.target[0]).toBeGreaterThan(10);
  await control(page, 'Direction').fill('0, -1, 0');
  await press(page, 'Follow the ray');
  await expect(page.getByText('Iron, 9 cm, 5.12 X₀')).toBeVisible();
  await press(page, 'Random points');
  await expect(page.getByText(/^1\d\d of 40,000 points/)).toBeVisible();
});

test("the sample's tracks play in time", async ({ page, elsewhere }) => {
  await openGeometry(page, elsewhere, 'file=samples/detector.root&item=detector');
  const inked = () => page.locator('canvas.overlay').evaluate((own) => own.getContext('2d').getImageData(0, 0, own.width, own.height).data.filter((_, at, all) => at % 4 === 3 && all[at]).length);
  await press(page, 'Event');
  await expect(page.getByText('24 tracks and 0 hits')).toBeVisible();
  await control(page, 'Time, ns').fill('1');
  await inLink(page, ({ time }) => time).toBe(1);
  const early = await inked();
  await press(page, 'Play');
  await inLink(page, ({ time }) => time).toBeUndefined();
  expect(await inked()).toBeGreaterThan(4 * early);
});

test('a large lego plot moves to WebGL2 and looks the same', async ({ page, elsewhere }) => {
  await prepare(page, elsewhere);
  const { later, unlike } = await gpuAgainstProcessor(page);
  expect(later).toBe('WebGL2');
  expect(unlike).toBeLessThan(0.005);
});
