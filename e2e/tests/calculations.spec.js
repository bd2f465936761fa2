// fit, evaluate, formula and the operations of dist/rootscope.js.
import { answers } from '../support/files.js';
import { expect, test } from '../support/test.js';

test.beforeEach(async ({ page, elsewhere }) => {
  await page.goto(`${elsewhere.origin}/blank/`);
  await page.evaluate(async () => {
    window.api = await import('/plain/site/rootscope.js');
    window.get = async (file, path) => (await api.open(`/plain/data/${file}`)).get(path);
    window.failure = (promise) => promise.then(() => 'no error', (error) => `${error.name}: ${error.message}`);
  });
});

/** Expects each number within a share of its scale. */
function expectNear(got, want, share, scales = want) {
  expect([...got].map((value, at) => (Math.abs(value - want[at]) <= Math.abs(share * scales[at]) ? want[at] : value))).toEqual(want);
}

test("a fit has Minuit's values and Minos errors, and leaves its object as it was", async ({ page }) => {
  const want = answers('fits.json').find(({ object, option }) => object === 'peak' && option === 'LE');
  const [got, isUnchanged, className] = await page.evaluate(async () => {
    const peak = await get('fits.root', 'peak');
    const before = JSON.stringify(await peak.toJSON());
    const result = await api.fit(peak, 'gaus(0)+expo(3)', { option: 'LE' });
    return [result, before === JSON.stringify(await peak.toJSON()), (await result.plot({ pulls: true })).className];
  });
  expect([got.converged, got.ndf, isUnchanged, className]).toEqual([true, want.ndf, true, 'TH1D']);
  expectNear(got.values, want.values, 0.02, got.errors);
  expectNear(got.minos.flat(), want.minos.flat(), 0.02);
});

test("an unbinned fit of a tree is TTree::UnbinnedFit's", async ({ page }) => {
  const want = answers('explorations.json')[1];
  const got = await page.evaluate(async () =>
    api.fit(await get('fits.root', 'rows'), '[0]*TMath::Gaus(x,[1],[2],1)+(1-[0])/10', { expression: 'm', cut: 't>0.5', range: [0, 10], start: [0.5, 5.2, 0.5] }),
  );
  expect(got.converged).toBe(true);
  expectNear(got.values, want.values, 0.02, want.errors);
  expectNear(got.errors, want.errors, 0.02);
});

test('a long fit is cancelled, and the next one runs', async ({ page }) => {
  const got = await page.evaluate(async () => {
    const [blob, stop] = [await get('fits.root', 'blob'), new AbortController()];
    const long = api.fit(blob, 'xygaus(0)+xygaus(5)+xygaus(10)+xygaus(15)', { option: 'LIEM', signal: stop.signal, onProgress: () => stop.abort() });
    return [await failure(long), (await api.fit(blob, 'xygaus')).converged];
  });
  expect(got).toEqual([expect.stringMatching(/^AbortError/), true]);
});

test('formulas give their values and their calculus', async ({ page }) => {
  const [want] = answers('calculus.json');
  const got = await page.evaluate(async ({ text, parameters }) => {
    const made = await api.formula(text, parameters, { range: [-1, 2] });
    return [await made.integral(), await made.derivative(0.7), (await made.maximum()).value, ...(await api.evaluate('[a]*x+y', [[2, 3]], { a: 5 }))];
  }, want);
  expectNear(got, [want.integral, want.derivatives[0], want.maximum[1], 13], 1e-7);
});

test("operations give ROOT's numbers", async ({ page }) => {
  const got = await page.evaluate(async () => {
    const [a, b, w, heavy, sparse] = await Promise.all(['a', 'b', 'w', 'heavy', 'sparse'].map((name) => get('operands.root', name)));
    const made = { add: a.add(w, 0.5), divide: w.divide(b), 'rebin map': heavy.rebin({ x: 2, y: 3 }), 'project a band': heavy.project('y', { x: [-1.4, 0.7] }), 'project sparse': sparse.project(2) };
    return Promise.all(Object.entries(made).map(async ([name, result]) => [name, await (await result).data()]));
  });
  for (const [name, { values, errors }] of got) {
    const want = answers('operations.json').find((each) => each.name === name);
    expectNear([...values, ...errors], [...want.values, ...want.errors], 1e-6);
  }
});

test('what cannot be computed is refused with its cause', async ({ page }) => {
  const got = await page.evaluate(async () => {
    const [a, uneven] = await Promise.all(['a', 'uneven'].map((name) => get('operands.root', name)));
    return Promise.all([a.add(uneven), api.fit(a, 'gaus', { range: [50, 60] }), api.fit(uneven, 'pol6'), api.fit(a, 'gauss'), api.fit(a, 'gaus', { option: 'Z' })].map(failure));
  });
  expect(got).toEqual([/24.*4/, /range/, /7/, /gauss is no variable/, /option Z/].map((words) => expect.stringMatching(words)));
});
