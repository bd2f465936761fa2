// Tables, archives, damaged files and collections in the app, and hostile text in all that it gives out.
import fs from 'node:fs';
import { fixture } from '../support/files.js';
import { expect, expectTooltip, row, test } from '../support/test.js';

const choose = (page, files) => page.locator('input[type=file]').setInputFiles(files);
const text = (name, contents) => ({ name, mimeType: 'text/plain', buffer: Buffer.from(contents) });
const press = (page, name) => page.getByRole('button', { name, exact: true }).click();

test('an ambiguous table says so, and is read again as the user chooses, also after a reload', async ({ page, site }) => {
  const table = text('doubt.csv', 'a;b\n1,234;5\n2,500;6\n');
  await page.goto(site.origin);
  await choose(page, table);
  await expect(page.getByRole('alert')).toContainText('"1,234" in line 2 was read as 1.234, and could also be 1234');
  await row(page, 'table').click();
  await row(page, 'a').click();
  await press(page, 'Table');
  await expect(page.getByRole('cell', { name: '1.234' })).toBeVisible();
  await press(page, 'Read as…');
  await page.getByLabel('The decimal mark is').selectOption('point');
  await press(page, 'Read it so');
  await expect(page.getByRole('cell', { name: '1234' })).toBeVisible();
  await expect(page.getByRole('alert')).toHaveCount(0);
  await expect.poll(() => page.evaluate(() => sessionStorage['rootscope workspace'])).toBeTruthy();
  await page.reload();
  await choose(page, table);
  await expect(row(page, 'table')).toBeVisible();
  await expect(page.getByRole('button', { name: 'Read as', exact: true })).toBeAttached();
  await expect(page.getByRole('alert')).toHaveCount(0);
});

test('the member of an archive that the user chooses travels in the link', async ({ page, site, browser }) => {
  await page.goto(`${site.origin}/?file=files/0/data/archive.zip`);
  await expect(row(page, 'outer')).toBeVisible();
  await press(page, 'Read as…');
  await page.getByLabel('File in the archive').selectOption('table.csv.gz');
  await press(page, 'Read it so');
  await row(page, 'table').click();
  await row(page, 'y').click();
  await expect(page).toHaveURL(/member.*table\.csv\.gz.*item=table/);
  const other = await browser.newPage({ serviceWorkers: 'block' });
  await other.goto(page.url());
  await expect(other.locator('canvas')).toHaveAttribute('aria-label', 'Plot of y');
  await other.close();
});

test('a file that was never closed is queried under a notice, which stays at hand', async ({ page, site }) => {
  await page.goto(`${site.origin}/?file=files/0/data/unclosed.root&item=inner/events&opt=n>=0>>h(1,0,2)`);
  await expect(page.getByRole('alert')).toContainText(/never closed[^]*With its later baskets it has 250/);
  await expectTooltip(page, 0.5, 0.5, /content\D*250/);
  await press(page, 'Dismiss');
  await press(page, 'Notices');
  await expect(page.getByRole('alert')).toContainText('never closed');

  await page.evaluate(() => document.body.replaceChildren(Object.assign(document.createElement('root-scope'), { src: 'files/0/data/unclosed.root', item: 'first' })));
  await expect(page.getByRole('note')).toContainText('never closed');
});

test('a list is browsed, and a reference leads to its target in another directory', async ({ page, site }) => {
  await page.goto(`${site.origin}/?file=files/0/data/references.root`);
  await row(page, 'list').click();
  await row(page, 'far').click();
  await expectTooltip(page, 0.6, 0.5, /x = \[2, 3\)[^]*2/);
  await expect(page).toHaveURL(/item=list(\/|%2F)far/);
});

test('HTML, quotes and formulas in names stay text in the page, SVG, CSV and embed code', async ({ page, site, elsewhere }) => {
  const hostile = '=cmd|"><img src=x onerror=alert(1)></text><script>alert(2)</script>\'';
  await page.goto(site.origin);
  const bytes = await page.evaluate(async (name) => {
    const api = await import('/rootscope.js');
    const quoted = `"${name.replaceAll('"', '""')}"`;
    const tree = await (await api.open(new Blob([`x,${quoted}\n1,${quoted}\n2,b\n`]))).get('table');
    const [histogram] = await tree.analyze({ plots: [{ expr: 'x', bins: [2, 0, 4], name, title: name }] });
    return [...new Uint8Array(await (await api.write({ [name.replaceAll('/', '')]: histogram, tree })).arrayBuffer())];
  }, hostile);
  const url = `${elsewhere.origin}/hostile.root?a="><blink>`;
  await page.context().route((own) => own.pathname === '/hostile.root', (route) => route.fulfill({ body: Buffer.from(bytes), headers: { 'Access-Control-Allow-Origin': '*' } }));
  await page.goto(`${site.origin}/?file=${encodeURIComponent(url)}`);
  await row(page, hostile.replaceAll('/', '')).click();
  await expect(page.locator('canvas')).toHaveAttribute('aria-label', `Plot of ${hostile}`);
  const saved = async (act) => fs.readFileSync(await (await Promise.all([page.waitForEvent('download'), act()]))[0].path(), 'utf8');
  const exported = (name) => saved(() => page.getByText('Export', { exact: true }).click().then(() => press(page, name)));
  const parsed = (source, type) => page.evaluate(([own, kind]) => {
    const tree = new DOMParser().parseFromString(own, kind);
    return { tags: [...new Set([...tree.querySelectorAll('img, blink, script, parsererror, root-scope')].map(({ localName }) => localName))], text: tree.documentElement.textContent, item: tree.querySelector('root-scope')?.getAttribute('item') };
  }, [source, type]);
  expect(await parsed(await exported('SVG'), 'image/svg+xml')).toMatchObject({ tags: [], text: expect.stringContaining('<script>alert(2)</script>') });
  expect(await exported('Numbers as CSV')).toContain('\n"\'=cmd|""><img');
  await press(page, 'Share');
  expect(await parsed(await page.getByLabel('Embed code').inputValue(), 'text/html')).toMatchObject({ tags: ['script', 'root-scope'], item: hostile.replaceAll('/', '') });
  await page.keyboard.press('Escape');

  await row(page, 'tree').click();
  await press(page, 'Table');
  await expect(page.getByRole('cell', { name: hostile })).toBeVisible();
  expect(await saved(() => press(page, 'Export CSV'))).toContain(',"\'=cmd|""><img');
  await press(page, 'Save');
  await expect(page.getByRole('dialog', { name: 'Save' })).toBeVisible();
  await expect(page.locator('blink, img[src=x]')).toHaveCount(0);
});

test('XML and gzipped JSON open by their content', async ({ page, site }) => {
  await page.goto(site.origin);
  await choose(page, { name: 'no-extension', mimeType: 'application/octet-stream', buffer: fs.readFileSync(fixture('twins.xml')) });
  await row(page, 'fitted').click();
  await expectTooltip(page, 0.4, 0.3, 'two');
  const mean = await page.evaluate(async () => {
    const api = await import('/rootscope.js');
    const json = await api.write({ h: await (await api.open('files/0/data/twins.root')).get('fitted') }, { format: 'json' });
    const gzipped = await new Response(json.stream().pipeThrough(new CompressionStream('gzip'))).blob();
    return (await (await (await api.open(gzipped)).get('fitted')).data()).mean;
  });
  expect(mean).toBe(1.5);
});
