// Has an installed command serve a file, with no site given, and draws from that in the browser: installed.js COMMAND FILE
import { chromium, expect } from '@playwright/test';
import { launchOptions } from './support/browser.js';
import { started } from './support/servers.js';

const [command, file] = process.argv.slice(2);
const server = await started(command, ['serve', '--port', '0', file]);
const browser = await chromium.launch(launchOptions);
try {
  const page = await browser.newPage();
  await page.goto(`${server.start}&item=Events&opt=dimuon_mass`);
  await expect(page.getByRole('img', { name: 'Plot of dimuon_mass' })).toBeVisible({ timeout: 60_000 });
  console.log('The installed command has served the app, which has drawn a query.');
} finally {
  server.close();
  await browser.close();
}
