// Works the app's console.
import fs from 'node:fs';
import { expect } from './test.js';

export const press = (page, name) => page.getByRole('button', { name, exact: true }).click();
export const prompt = (page) => page.getByRole('textbox', { name: 'Command', exact: true });
export const editor = (page) => page.getByRole('textbox', { name: 'Macro', exact: true });
export const output = (page) => page.getByRole('log', { name: 'Output' });
export const stopButton = (page) => page.getByRole('button', { name: 'Stop', exact: true });

export async function openConsole(page, url) {
  await page.goto(url);
  await expect(page.getByRole('heading', { name: 'Rootscope' })).toBeVisible();
  await page.keyboard.press('Control+j');
  await expect(prompt(page)).toBeFocused();
}

export async function send(page, text) {
  await prompt(page).focus();
  await page.keyboard.insertText(text);
  await page.keyboard.press('Enter');
}

/** Waits until the command is over, and gives what has come after it in the transcript. */
export async function enter(page, text) {
  await send(page, text);
  await expect(output(page).locator('.command').last()).toHaveText(text);
  await expect(stopButton(page)).toBeDisabled({ timeout: 30_000 });
  return (await output(page).locator('.command:nth-last-child(1 of .command) ~ *').allTextContents()).join('');
}

export const choose = (page, name, text) => page.locator('input[type=file]').setInputFiles({ name, mimeType: 'text/plain', buffer: Buffer.from(text) });

export async function downloaded(page, name) {
  const [download] = await Promise.all([page.waitForEvent('download'), press(page, name)]);
  return fs.readFileSync(await download.path());
}

