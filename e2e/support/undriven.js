// A browser that nothing drives: the developer tools, and so Playwright, keep a copy of every response.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { launchOptions } from './browser.js';

/**
 * Opens a page, and gives each value that it logs as JSON between FOUND and END. The browser closes with the loop over them.
 * @param {string} url
 * @param {string} folder Where its profile goes.
 * @returns {AsyncGenerator<any>}
 */
export async function* findings(url, folder) {
  const flags = ['--headless', '--enable-logging=stderr', '--remote-debugging-port=0', `--user-data-dir=${fs.mkdtempSync(path.join(folder, 'profile'))}`, ...(process.getuid?.() === 0 ? ['--no-sandbox'] : [])];
  const browser = spawn(launchOptions.executablePath, [...launchOptions.args, ...flags, url]);
  let printed = '';
  browser.stderr.on('data', (chunk) => (printed += chunk));
  try {
    for (;;) {
      const found = /FOUND (.*) END/.exec(printed);
      if (found) {
        printed = printed.slice(found.index + found[0].length);
        yield JSON.parse(found[1]);
      } else await once(browser.stderr, 'data');
    }
  } finally {
    browser.kill();
    await once(browser, 'exit');
  }
}
