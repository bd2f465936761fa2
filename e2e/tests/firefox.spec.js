// Opening, plotting, querying and fitting in Firefox, as it is installed. Playwright drives only its own build of it.
import puppeteer from 'puppeteer-core';
import { answers, fixture } from '../support/files.js';
import { serveSite } from '../support/servers.js';
import { expect, test } from '@playwright/test';

/** With no name looked up, it reaches nothing but the addresses of these tests. */
const OFFLINE = { 'network.dns.disabled': true, 'network.captive-portal-service.enabled': false, 'network.connectivity-service.enabled': false };

test('a file is opened, plotted, queried and fitted in Firefox', async () => {
  test.setTimeout(150_000);
  const site = await serveSite();
  const browser = await puppeteer.launch({ browser: 'firefox', executablePath: process.env.FIREFOX, extraPrefsFirefox: OFFLINE, timeout: 90_000 });
  try {
    const [page, errors] = [await browser.newPage(), []];
    page.on('pageerror', (error) => errors.push(error.message));
    await page.setViewport({ width: 1400, height: 900 });
    await page.goto(site.origin);
    const inPage = (selector) => page.waitForSelector(selector, { visible: true });
    const click = async (selector) => (await inPage(selector)).click();
    const textOf = (selector) => expect.poll(async () => (await page.$(selector))?.evaluate((own) => own.textContent));
    const choose = (name) => click(`::-p-xpath(//*[@role="treeitem"]//*[contains(@class, "name")][text()="${name}"])`);
    await (await page.waitForSelector('input[type=file]')).uploadFile(fixture('fits.root'), fixture('trees.root'));

    const want = answers('fits.json').find(({ object, option }) => object === 'peak' && option === 'LE');
    await choose('peak');
    await click('.stage >>> .tool:nth-of-type(2)');
    await inPage('.stage >>> [aria-label="Value of Mean"]');
    await (await inPage('.stage >>> [aria-label="Add a component"]')).select('expo');
    await (await inPage('.stage >>> [aria-label="Method"]')).select('L');
    await click('.stage >>> [aria-label="Run the fit"]');
    await textOf('.stage >>> .verdict').toBe('Converged');
    const mean = await (await inPage('.stage >>> [aria-label="Value of p1"]')).evaluate((box) => Number(box.value));
    expect(Math.abs(mean - want.values[1])).toBeLessThan(0.02 * Math.sqrt(want.covariance[1][1]));

    await choose('kinds');
    await choose('n');
    const { x, y, width, height } = await (await inPage('.stage >>> canvas[aria-label="Plot of n"][data-renderer]')).boundingBox();
    await expect(async () => {
      await page.mouse.move(x + 0.18 * width, y + 0.5 * height, { steps: 2 });
      expect(await (await page.$('.stage >>> .tooltip')).evaluate((own) => own.textContent)).toContain('content');
      await page.mouse.move(0, 0);
    }).toPass();
    expect(errors).toEqual([]);
  } finally {
    await browser.close();
    site.close();
  }
});
