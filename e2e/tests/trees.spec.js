// Trees through dist/rootscope.js.
import { expect, test } from '../support/test.js';

test.beforeEach(async ({ page, elsewhere }) => {
  await page.goto(`${elsewhere.origin}/blank/`);
  await page.evaluate(async () => {
    window.api = await import('/plain/site/rootscope.js');
    window.get = async (file, path) => (await api.open(`/plain/data/${file}`)).get(path);
    window.failure = (promise) => promise.then(() => 'no error', (error) => error.message);
  });
});

test('array gives numbers, BigInts, strings, arrays and objects, split or whole', async ({ page }) => {
  for (const name of ['split', 'whole']) {
    const got = await page.evaluate(async (path) => {
      const tree = await get('objects.root', path);
      const at = async (branch) => (await tree.array(branch, { first: 2, count: 1 }))[0];
      const [crossing, id] = [await at('crossing'), await at('id')];
      const hit = crossing.fHits[1];
      return [id, await at('words'), await at('fCells'), (await at('index')).map(({ first, second }) => [first, second]), crossing.fTag, hit.detector, hit.cells, (await tree.array('name')).length];
    }, name);
    expect(got).toEqual([9007199254740995n, ['a', '=b,"c"'], [[2, 0], []], [['one', [2]], ['other', [2]]], 'good', 'endcap', [2], 24]);
  }
});

test('array gives the records, variants and optionals of an RNTuple', async ({ page }) => {
  const got = await page.evaluate(async () => {
    const tree = await get('ntuples.root', 'kinds');
    const fields = ['flag', 'choice', 'maybe', 'points', 'fixed', 'late'].map(async (name) => [name, await tree.array(name, { first: 44, count: 2 })]);
    return { ...Object.fromEntries(await Promise.all(fields)), entries: tree.entries, past: await tree.array('y', { first: 500 }) };
  });
  expect(got).toEqual({
    flag: [false, true], choice: [44, 'odd'], maybe: [null, 45], points: [[{ x: 22, tag: 44 }, { x: 22, tag: 44 }], []],
    fixed: [[44, -44], [45, -45]], late: [[], [45]], entries: 100, past: [],
  });
});

test('chains, friends, aliases and lists of entries', async ({ page }) => {
  const got = await page.evaluate(async () => {
    const [first, second, sparse, few] = await Promise.all([get('first.root', 'run'), get('second.root', 'run'), get('first.root', 'sparse'), get('first.root', 'few')]);
    const both = await (await api.chain([first, second])).withFriend(sparse, 'extra');
    const listed = await (await both.withAliases({ twice: '2*x' })).withEntries(await both.select('x>197 && x<202'));
    return {
      entries: [both.entries, listed.entries, (await both.withEntries(few)).entries],
      friend: await listed.array('extra.x'),
      scan: (await listed.scan('twice', { rows: 3 })).rows.map(({ entry, cells }) => [entry, ...cells]),
      csv: await (await listed.csv('x', { cut: 'n==1' })).text(),
      misfit: await failure((await api.chain([first, await get('second.root', 'other')])).draw('n')),
      notTree: await failure(api.chain([first, few])),
      beyond: await failure(first.withEntries([200])),
    };
  });
  expect(got).toEqual({
    entries: [300, 4, 12],
    friend: [1198, null, 1200, null],
    scan: [[198, '396'], [199, '398'], [200, '400']],
    csv: 'entry,instance,x\r\n201,0,201\r\n',
    misfit: 'second.root does not fit its chain: it has no branch n.',
    notTree: 'Each part of a chain must be a tree, which few is not.',
    beyond: 'The tree has no entry 200; it has 200 entries.',
  });
});

test('analyze gives its plots and a cut flow', async ({ page }) => {
  const got = await page.evaluate(async () => {
    const tree = await get('first.root', 'run');
    const steps = [{ filter: 'x<100', name: 'early' }, { define: 'late', as: 'pt[pt>x]' }, { filter: 'late.size()>1' }];
    const result = await tree.analyze({ steps, plots: [{ expr: 'late', bins: [2, 0, 100] }, { expr: ['x', 'n'], bins: [[1, 0, 100], [1, 0, 4]] }] });
    const counts = await Promise.all(result.map(async (histogram) => [histogram.className, ...(await histogram.data()).values.filter(Boolean)]));
    return { counts, cutFlow: result.cutFlow, wrong: await failure(tree.analyze({ steps: [{ define: 'a' }] })) };
  });
  expect(got.counts).toEqual([['TH1D', 24, 26], ['TH2D', 25]]);
  expect(got.cutFlow).toEqual([
    { name: 'early', all: 200, passed: 100, efficiency: 0.5, cumulative: 0.5 },
    { name: 'late.size()>1', all: 100, passed: 25, efficiency: 0.25, cumulative: 0.125 },
  ]);
  expect(got.wrong).toContain('Step 0 must be');
});

test('>>+ adds to a result or a stored histogram, scatter plots keep their rows, and errors have a place', async ({ page }) => {
  const got = await page.evaluate(async () => {
    const [first, second] = [await get('first.root', 'run'), await get('second.root', 'long')];
    await first.draw('x>>sum(2,0,400)');
    const values = async (histogram) => [...(await (await histogram).data()).values];
    const { x, y } = await (await first.draw('n:x', { count: 3 })).points();
    const { place } = await first.draw('x', { cut: 'n>1 && ptt>3' }).catch((error) => error);
    return { added: await values(second.draw('x>>+sum')), stored: await values(first.draw('x>>+edges')), points: [...x, ...y], place };
  });
  expect(got).toEqual({ added: [0, 400, 100, 0], stored: [0, 12, 90, 50, 50], points: [0, 1, 2, 0, 1, 2], place: { text: 'n>1 && ptt>3', start: 7, end: 10 } });
});

test('a histogram grows while its query runs, and a failed query leaves no partial plot', async ({ page }) => {
  const got = await page.evaluate(async () => {
    const bytes = await (await fetch('/plain/data/long.root')).arrayBuffer();
    // A slow source, whose later reads fail when `broken`.
    const slow = async (broken) => {
      let isArmed = false;
      const read = async (offset, length) => {
        if (isArmed) await new Promise((done) => setTimeout(done, 150));
        if (isArmed && broken && document.querySelector('rootscope-view')) throw new Error('The disk is gone.');
        return bytes.slice(offset, offset + length);
      };
      const trees = await Promise.all(Array.from({ length: 12 }, async () => (await api.open({ size: bytes.byteLength, read })).get('long')));
      isArmed = true;
      return api.chain(trees);
    };
    const partials = [];
    const whole = await (await slow(false)).draw('step>>h(10,0,2000)', { onPartial: ({ title, selected }) => partials.push([title, selected]) });
    const failed = await failure(api.draw(document.body, await slow(true), 'step+late>>h(10,0,2000)'));
    return { partials, whole: whole.selected, failed, left: document.querySelectorAll('rootscope-view').length };
  });
  expect(got.partials[0][0]).toBe('step (unfinished)');
  expect(got.partials[0][1]).toBeLessThan(got.whole);
  expect(got).toMatchObject({ whole: 12 * 1_300_000, failed: 'The disk is gone.', left: 0 });
});
