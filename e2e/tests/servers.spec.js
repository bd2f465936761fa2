// A real nginx, and servers that are busy or want a sign-in.
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { fixture } from '../support/files.js';
import { serveNginx } from '../support/nginx.js';
import { expect, row, test } from '../support/test.js';

test.beforeEach(async ({ page, elsewhere }) => {
  await page.goto(`${elsewhere.origin}/blank/`);
  await page.evaluate(async () => {
    window.api = await import('/plain/site/rootscope.js');
    window.failure = (promise) => promise.then(() => 'no error', (error) => error.message);
  });
});

/** `handle` is given each request that is no preflight, and a way to send the file. */
async function serve(handle) {
  const seen = [];
  const server = http.createServer((request, response) => {
    response.setHeader('Access-Control-Allow-Origin', request.headers.origin ?? '*').setHeader('Access-Control-Allow-Credentials', 'true');
    response.setHeader('Access-Control-Allow-Headers', 'Range, Authorization').setHeader('Access-Control-Expose-Headers', 'Retry-After');
    if (request.method === 'OPTIONS') return response.writeHead(204).end();
    seen.push({ at: Date.now(), cookie: request.headers.cookie, token: request.headers.authorization });
    return handle(request, response, () => response.end(fs.readFileSync(fixture('plots.root'))), seen.length);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { seen, url: `http://127.0.0.1:${server.address().port}/plots.root`, close: () => server.close().closeAllConnections() };
}

test('nginx serves a query in multipart and in single ranges, and a file that is replaced is noticed', async ({ page }) => {
  const nginx = await serveNginx();
  try {
    fs.copyFileSync(fixture('trees.root'), path.join(nginx.folder, 'trees.root'));
    const sum = (url) => page.evaluate(async (own) => (await (await (await api.open(own)).get('kinds')).array('pt')).flat().reduce((a, b) => a + b), url);
    const want = await sum('/plain/data/trees.root');
    expect(await sum(`${nginx.origin}/data/trees.root`)).toBe(want);
    expect(nginx.log()).toMatch(/GET 206 bytes=\d+-\d+,/);
    expect(await sum(`${nginx.origin}/single/trees.root`)).toBe(want);
    expect(nginx.log()).toMatch(/GET 200 bytes=\d+-\d+,/);
    expect(await page.evaluate((url) => failure(api.open(url)), `${nginx.origin}/data/gone.root`)).toContain('404');

    await page.evaluate(async (url) => (window.tree = await (await api.open(url)).get('kinds')), `${nginx.origin}/data/trees.root`);
    // Its size stays the same.
    fs.utimesSync(path.join(nginx.folder, 'trees.root'), 1e9, 1e9);
    expect(await page.evaluate(() => failure(tree.array('pt')))).toContain('has changed since it was opened');
  } finally {
    nginx.close();
  }
});

test('a busy server is given the time that it asks for, and is not asked for ever', async ({ page }) => {
  const once429 = await serve((_request, response, send, count) => (count > 1 ? send() : response.writeHead(429, { 'Retry-After': '1' }).end()));
  const always = await serve((_request, response) => response.writeHead(503).end());
  expect(await page.evaluate((urls) => Promise.all(urls.map((url) => failure(api.open(url)))), [once429.url, always.url])).toEqual(['no error', expect.stringContaining('503')]);
  expect(once429.seen[1].at - once429.seen[0].at).toBeGreaterThanOrEqual(990);
  expect(always.seen).toHaveLength(4);
  for (const server of [once429, always]) server.close();
});

test('cookies and a token go out only when asked for, and a token not past a redirect', async ({ page, context }) => {
  const other = await serve((_request, _response, send) => send());
  const first = await serve((request, response, send) => (request.url.endsWith('?away') ? response.writeHead(302, { Location: other.url }).end() : send()));
  await context.addCookies([{ name: 'user', value: 'me', url: first.url }]);
  for (const options of [{}, { credentials: 'include' }, { token: 'abc' }]) await page.evaluate(([url, own]) => api.open(url, own).then(() => {}), [first.url, options]);
  await page.evaluate((url) => api.open(`${url}?away`, { token: 'abc' }).then(() => {}), first.url);
  const sent = ({ seen }) => seen.map(({ cookie, token }) => [cookie, token]);
  expect(sent(first)).toEqual([[undefined, undefined], ['user=me', undefined], [undefined, 'Bearer abc'], [undefined, 'Bearer abc']]);
  expect(sent(other)).toEqual([[undefined, undefined]]);
  for (const server of [first, other]) server.close();
});

test('the app offers to sign in, and keeps the token out of links and storage', async ({ page, site }) => {
  const server = await serve((request, response, send) => (request.headers.authorization === 'Bearer sesame' ? send() : response.writeHead(401).end()));
  await page.goto(`${site.origin}/?file=${server.url}&item=gauss`);
  await page.getByRole('button', { name: 'Sign in…' }).click();
  await page.getByLabel(/^With/).selectOption('A token');
  await page.getByLabel(/^Token/).fill('sesame');
  await page.getByRole('button', { name: 'Open the file' }).click();
  await expect(page.locator('canvas[data-renderer]')).toBeVisible();
  await row(page, 'blob').click();
  await expect(page).toHaveURL(/item=blob/);
  expect(await page.evaluate(() => JSON.stringify([location.href, localStorage, sessionStorage]))).not.toContain('sesame');
  server.close();
});

test('an XRootD address is answered with its likely HTTPS door', async ({ page }) => {
  expect(await page.evaluate(() => failure(api.open('root://example.org:1094//store/f.root')))).toContain('https://example.org/store/f.root');
});
