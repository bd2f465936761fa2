// The element in a dashboard: properties, events, sharing, polling and tidying up.
import { answers } from '../support/files.js';
import { drag, expect, expectTooltip, inFrame, test } from '../support/test.js';

const PLOTS = '/plain/data/plots.root';

async function show(page, { origin }, html) {
  await page.goto(`${origin}/blank/`);
  await page.evaluate(async (body) => {
    window.heard = [];
    for (const type of ['load', 'error', 'click', 'zoom', 'fit']) {
      document.addEventListener(type, ({ target, detail }) => target.localName === 'root-scope' && heard.push([type, detail]), type === 'load' || type === 'error');
    }
    window.last = (type) => heard.findLast((event) => event[0] === type)?.[1];
    window.count = (type) => heard.filter((event) => event[0] === type).length;
    document.body.innerHTML = body;
    window.plot = document.querySelector('root-scope');
    window.api = await import('/plain/site/rootscope.js');
  }, html);
}

const count = (page, type) => expect.poll(() => page.evaluate((own) => window.count(own), type));

test('properties change the plot, and it tells of loads, clicks, zooms, fits and errors', async ({ page, elsewhere }) => {
  await show(page, elsewhere, `<root-scope src="${PLOTS}" item="blob" style="width: 700px"></root-scope>`);
  await count(page, 'load').toBe(1);
  await page.evaluate(() => Object.assign(plot, { item: 'gauss', opt: 'e' }));
  await count(page, 'load').toBe(2);
  expect(await page.evaluate(() => [last('load').object.name, last('load').view === plot.view, plot.getAttribute('opt')])).toEqual(['gauss', true, 'e']);

  await page.mouse.click(...(await inFrame(page, 0.76, 0.5)));
  expect(await page.evaluate(() => last('click'))).toMatchObject({ x: expect.closeTo(2.08, 1), text: expect.stringContaining('x = [2, 2.2)') });
  await drag(page, [0.25, 0.5], [0.75, 0.5]);
  expect(await page.evaluate(() => [last('zoom')[0].x, count('click')])).toEqual([[expect.closeTo(-2, 1), expect.closeTo(2, 1)], 1]);

  await page.evaluate(() => (plot.fit = 'gaus'));
  await count(page, 'fit').toBe(1);
  const [got, want] = await page.evaluate(async () => [last('fit').values, (await api.fit(last('load').object, 'gaus')).values]);
  got.forEach((value, at) => expect(value).toBeCloseTo(want[at], 4));

  await page.evaluate(() => Object.assign(plot, { fit: null, item: '' }));
  await count(page, 'error').toBe(1);
  await expect(page.getByRole('alert')).toContainText('plots.root has gauss, ');
  await page.evaluate(async (url) => (plot.source = await (await (await api.open(await (await fetch(url)).blob())).get('byHand')).scale(2)), PLOTS);
  await expectTooltip(page, 0.3, 0.5, 'content = 200');
});

test('elements share a file, and draw when they are scrolled to', async ({ page, elsewhere }) => {
  const plots = Array.from({ length: 100 }, (_, at) => `<root-scope src="/plain/data/channels.root" item="h${at}" style="width: 180px; float: left"></root-scope>`);
  await show(page, elsewhere, plots.join(''));
  await expect(page.locator('canvas').nth(30)).toBeVisible();
  await expect(page.locator('root-scope').last().locator('canvas')).toHaveCount(0);
  for (const at of [55, 99]) {
    await page.locator('root-scope').nth(at).scrollIntoViewIfNeeded();
    await expect(page.locator('root-scope').nth(at).locator('canvas')).toBeVisible();
  }
  expect(elsewhere.log.filter(({ file }) => file === 'channels.root').length).toBeLessThan(10);
  expect(page.workers().length).toBeLessThanOrEqual(2);
});

test('a refresh keeps the zoom; a failed one keeps the plot and marks it; removal ends it', async ({ page, elsewhere }) => {
  const served = JSON.parse(answers('served.json')[0].text);
  let [content, requests] = [1, 0];
  await page.context().route('**/root.json', (route) => {
    requests++;
    const text = JSON.stringify({ ...served, fArray: served.fArray.map(() => content) });
    return route.fulfill({ body: content ? text : text.slice(0, 500) });
  });
  await show(page, elsewhere, '<root-scope src="/daq/root.json" refresh="0.2" style="width: 700px"></root-scope>');
  await expectTooltip(page, 0.01, 0.5, 'content = 1 ');
  await drag(page, [0.51, 0.5], [0.74, 0.5]);
  content = 2;
  await expectTooltip(page, 0.01, 0.5, /x = \[0, 0.2\)\s+content = 2 /);

  content = 0;
  await expect(page.locator('root-scope[stale]').getByText(/^Not updated since .* cut short/)).toBeVisible();
  await expectTooltip(page, 0.01, 0.5, 'content = 2 ');
  expect(await page.evaluate(() => last('error').stale)).toBe(true);
  content = 3;
  await expectTooltip(page, 0.01, 0.5, /x = \[0, 0.2\)\s+content = 3 /);
  await expect(page.locator('root-scope[stale]')).toHaveCount(0);

  const { object, view } = await page.evaluate(async () => {
    plot.remove();
    await new Promise((done) => setTimeout(done, 50));
    const uses = { object: last('load').object.data(), view: last('load').view.zoom() };
    return Object.fromEntries(await Promise.all(Object.entries(uses).map(async ([name, use]) => [name, await use.catch((error) => error.message)])));
  });
  expect([object, view]).toEqual(['root.json has been closed.', 'This plot has been destroyed.']);
  const before = requests;
  await page.waitForTimeout(600);
  expect(requests).toBe(before);
});

test('the example dashboard draws all its plots', async ({ page, site }) => {
  await page.setViewportSize({ width: 1400, height: 900 });
  await page.goto(`${site.origin}/dashboard.html`);
  await expect(page.locator('#peak')).toContainText('The peak is at 91.');
  await page.getByRole('slider').fill('20');
  await expect(page.locator('#jets canvas')).toHaveAttribute('aria-label', /MET_pt>20/);
  await expect(page.getByRole('img').or(page.getByRole('application'))).toHaveCount(6);
  await expect(page.getByRole('alert')).toHaveCount(0);
});
