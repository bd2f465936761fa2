// dist/rootscope.js
import { answers } from '../support/files.js';
import { expect, expectTooltip, test } from '../support/test.js';

test.beforeEach(async ({ page, elsewhere }) => {
  await page.goto(`${elsewhere.origin}/blank/`);
  await page.evaluate(async () => {
    window.api = await import('/plain/site/rootscope.js');
    window.get = async (file, path, mood = 'plain') => (await api.open(`/${mood}/data/${file}`)).get(path);
    window.failure = (promise) => promise.then(() => 'no error', (error) => `${error.name}: ${error.message}`);
  });
});

const query = (expression, cut = '', tree = 'kinds') => answers('queries.json').find((each) => each.expression === expression && each.cut === cut && each.tree === tree);

test('ls, get and toJSON', async ({ page }) => {
  const got = await page.evaluate(async () => {
    const file = await api.open('/plain/data/directories.root');
    const note = await file.get('note;1');
    const found = [await file.ls('outer/inner'), [note.className, note.name, note.title], await note.toJSON()];
    await file.close();
    return [...found, await failure(file.ls())];
  });
  expect(got[0][0]).toEqual({ name: 'deep', cycle: 1, className: 'TNamed', title: 'two levels down' });
  expect(got.slice(1)).toEqual([
    ['TNamed', 'note', 'first'],
    { _typename: 'TNamed', fUniqueID: 0, fBits: 0, fName: 'note', fTitle: 'first' },
    'Error: directories.root has been closed.',
  ]);
});

test('data of a histogram and of a graph', async ({ page }) => {
  const want = answers('histograms.json').find(({ name }) => name === 'variable');
  const [histogram, graph] = await page.evaluate(() => Promise.all(['variable', 'asymmetric'].map(async (name) => (await get('plots.root', name)).data())));
  expect([[...histogram.edges[0]], [...histogram.values], histogram.entries]).toEqual([[0, 0.1, 0.5, 1, 2, 5], want.values, want.entries]);
  expect([histogram.mean, histogram.stdDev, histogram.errors[1]]).toEqual([want.mean[0], want.stdDev[0], want.errors[1]].map((value) => expect.closeTo(value, 6)));
  expect([[...graph.y], [...graph.yErrorHigh]]).toEqual([[2, 30, 5, 0.5], [1, 2, 1.5, 0.25]]);
});

test("a query over several workers has ROOT's automatic bins, and reports progress", async ({ page }) => {
  const want = query('late', '', 'long');
  const got = await page.evaluate(async () => {
    const progress = [];
    const histogram = await (await get('long.root', 'long')).draw('late', { onProgress: (each) => progress.push(each) });
    const { fXaxis } = await histogram.toJSON();
    return { selected: histogram.selected, values: [...(await histogram.data()).values], axis: [fXaxis.fNbins, fXaxis.fXmin, fXaxis.fXmax], progress };
  });
  expect(got).toMatchObject({ selected: want.selected, values: want.values, axis: want.axes[0].map((value) => expect.closeTo(value, 9)) });
  expect(got.progress[0].done).toBeLessThan(1_300_000);
  expect(got.progress.at(-1)).toEqual({ done: 1_300_000, total: 1_300_000, unit: 'entries' });
});

for (const mood of ['plain', 'one-range', 'no-ranges', 'no-preflight']) {
  test(`a query from a server on another origin that is ${mood}`, async ({ page, site, elsewhere }) => {
    await page.goto(`${site.origin}/not-found`);
    const values = await page.evaluate(async (url) => {
      const tree = await (await (await import('/rootscope.js')).open(url)).get('kinds');
      return [...(await (await tree.draw('pt>>h(10)', { cut: 'abs(eta)<1' })).data()).values];
    }, `${elsewhere.origin}/${mood}/data/trees.root`);
    expect(values).toEqual(query('pt>>h(10)', 'abs(eta)<1').values);
  });
}

test('a query fetches only its baskets, together, and a second one fetches nothing', async ({ page, elsewhere }) => {
  await page.evaluate(async () => (window.tree = await get('trees.root', 'kinds')));
  const requests = async (cut) => {
    elsewhere.log.length = 0;
    await page.evaluate((text) => tree.draw('pt+eta+y+u64+list>>h(10,0,1)', { cut: text }), cut);
    return elsewhere.log.filter(({ file }) => file === 'trees.root');
  };
  const first = await requests('y>1');
  expect(first).toHaveLength(1);
  expect(first[0].ranges.length).toBeGreaterThan(2);
  expect(first[0].bytes).toBeLessThan(15_000);
  expect(await requests('y>2')).toEqual([]);
});

test("a Blob, and a caller's own source", async ({ page }) => {
  const got = await page.evaluate(async () => {
    const blob = await (await fetch('/plain/data/trees.root')).blob();
    const own = { size: blob.size, read: (offset, length) => blob.slice(offset, offset + length).arrayBuffer() };
    const rows = async (source) => (await (await (await api.open(source)).get('kinds')).draw('pt', { cut: 'x>0' })).selected;
    return [await rows(blob), await rows(own), await failure(api.open({ size: 9, read: () => Promise.reject(new Error('The kernel is gone.')) }))];
  });
  expect(got).toEqual([388, 388, 'Error: The kernel is gone.']);
});

test('draw, zoom and destroy', async ({ page }) => {
  await page.evaluate(async () => {
    window.box = document.body.appendChild(Object.assign(document.createElement('div'), { style: 'width: 700px; height: 500px' }));
    await api.draw(box, await get('plots.root', 'gauss'));
    window.view = await api.draw(box, await get('plots.root', 'blob'), 'colz');
    await view.zoom({ x: [0, 1], y: [-1.2, 0] });
  });
  await expect(page.locator('canvas')).toHaveCount(1);
  await expectTooltip(page, 0.01, 0.01, 'bin 7, 3');
  expect(await page.evaluate(() => failure(view.zoom({ x: [2, 1] })))).toMatch(/lower one first/);
  expect(await page.evaluate(async () => {
    const view = await api.draw(document.body.appendChild(box.cloneNode()), await get('plots.root', 'weighted'), 'logy');
    return view.destroy().then(() => view.notices[0]);
  })).toMatch(/negative/);
  expect(await page.evaluate(async () => failure(api.draw(box, await get('classes.root', 'map'))))).toMatch(/TMap cannot be drawn/);
  await expectTooltip(page, 0.01, 0.01, 'bin 7, 3');
  expect(await page.evaluate(() => view.destroy().then(() => box.childNodes.length))).toBe(0);
});

test('a signal stops a query, and the next one is whole', async ({ page }) => {
  const got = await page.evaluate(async () => {
    const [tree, controller] = [await get('long.root', 'long'), new AbortController()];
    const stopped = await failure(tree.draw('step', { signal: controller.signal, onProgress: () => controller.abort() }));
    return [stopped.split(':')[0], (await tree.draw('step')).selected];
  });
  expect(got).toEqual(['AbortError', 1_300_000]);
});

test('a worker that panics fails its call and is replaced', async ({ page, elsewhere }) => {
  await page.evaluate(async () => (window.tree = await get('trees.root', 'kinds')));
  Object.assign(elsewhere, { hold: true, log: [] });
  const outcome = page.evaluate(() => failure(tree.draw('pt+list')));
  await expect.poll(() => elsewhere.log.some(({ file }) => file === 'trees.root')).toBe(true);
  elsewhere.hold = false;
  await Promise.allSettled(page.workers().map((worker) => worker.evaluate(() => reportPanic('on purpose'))));
  expect(await outcome).toMatch(/A worker stopped.*on purpose/);
  expect(await page.evaluate(async () => (await tree.draw('pt', { cut: 'x>0' })).selected)).toBe(388);
});
