// Playwright's `test`, with the servers, and failing on any error that escapes in the page.
import { inflateRawSync } from 'node:zlib';
import { test as base, expect } from '@playwright/test';
import { DATA } from './files.js';
import { serveElsewhere, serveSite } from './servers.js';

export { expect };

// Playwright insists that a fixture takes its first argument apart.
const serving = (start) => async ({ browserName: _browser }, use) => {
  const server = await start();
  await use(server);
  server.close();
};

export const test = base.extend({
  site: [serving(() => serveSite(DATA)), { scope: 'worker' }],
  elsewhere: serving(serveElsewhere),
  page: async ({ page }, use) => {
    const errors = [];
    page.on('pageerror', (error) => errors.push(error.message));
    await use(page);
    expect(errors).toEqual([]);
  },
});

export const row = (page, name) => page.getByRole('treeitem').filter({ has: page.locator('.name').getByText(name, { exact: true }) });

/** Where a share of the plot's frame is on the page, from its bottom left corner. */
export async function inFrame(page, x, y) {
  const box = await page.locator('canvas').boundingBox();
  return [box.x + box.width * (0.1 + 0.8 * x), box.y + box.height * (0.9 - 0.8 * y)];
}

/** Expects the tooltip at a share of the frame to hold a text, once the plot has settled. */
export async function expectTooltip(page, x, y, text) {
  await expect(async () => {
    const [left, top] = await inFrame(page, x, y);
    await page.mouse.move(left, top - 1);
    await page.mouse.move(left, top);
    await expect(page.locator('.tooltip:visible')).toContainText(text, { timeout: 200 });
  }).toPass({ timeout: 15_000 });
}

export async function drag(page, from, to) {
  await page.mouse.move(...(await inFrame(page, ...from)));
  await page.mouse.down();
  await page.mouse.move(...(await inFrame(page, ...to)), { steps: 3 });
  await page.mouse.up();
}

/** The state of the panels, as far as the address bar has it. */
export function toolsInLink(page) {
  const [, packed] = page.url().split('#view=1.');
  return packed && JSON.parse(JSON.parse(inflateRawSync(Buffer.from(packed, 'base64url'))).tools ?? 'null');
}
