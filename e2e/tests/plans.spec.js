// Plan files: made by the tree viewer, and run by the app and by `runPlan`.
import fs from 'node:fs';
import { downloaded, press } from '../support/console.js';
import { fixture } from '../support/files.js';
import { expect, expectTooltip, row, test } from '../support/test.js';

const HEAD = { format: 'rootscope-plan', version: 1, tree: 'inner/run' };
const file = (name, contents) => ({ name, mimeType: '', buffer: Buffer.from(contents) });
const choose = (page, ...files) => page.locator('input[type=file]').setInputFiles(files);

test('the query on show is saved as a plan, which runs over the files that are dropped with it', async ({ page, site }) => {
  await page.goto(`${site.origin}/?file=files/0/data/run1.root&item=inner/run&opt=x>>h(1,0,1000)::x<104`);
  await expectTooltip(page, 0.5, 0.3, 'content = 4');
  await press(page, 'Plan');
  await expect(page.getByLabel('In a shell')).toHaveValue('rootscope query run.plan.json -o result.root');
  const paths = page.getByRole('dialog').getByLabel(/^Files/);
  await expect(paths).toHaveValue(`${site.origin}/files/0/data/run1.root`);
  await paths.fill('a.root\na.root');
  await press(page, 'Save the plan');
  await expect(page.getByRole('dialog')).toContainText('a.root would be counted twice');
  await paths.fill('data/copy*.root');
  const plan = await downloaded(page, 'Save the plan');
  expect(JSON.parse(plan)).toEqual({ ...HEAD, files: ['data/copy*.root'], draw: { expr: 'x>>h(1,0,1000)', cut: 'x<104' } });

  await choose(page, file('run.plan.json', plan));
  await expect(page.getByText('data/copy*.root: No file of that name is open.')).toBeVisible();
  await choose(page, file('run.plan.json', Buffer.from(`\ufeff${plan}`, 'utf16le')), ...['copy1.root', 'copy2.root'].map((name) => file(name, fs.readFileSync(fixture('run1.root')))));
  await expect(page.getByText(/The plan ran over \d+ entries of copy1.root, copy2.root/)).toBeVisible();
  await page.getByLabel('Search').fill('x<104');
  await row(page, 'h').click();
  await expectTooltip(page, 0.2, 0.8, 'content = 8');
});

test('runPlan gives what the same calls give, and passes nothing over in silence', async ({ page, elsewhere }) => {
  await page.goto(`${elsewhere.origin}/blank/`);
  const got = await page.evaluate(async (head) => {
    const api = await import('/plain/site/rootscope.js');
    const [base, names] = [new URL('/plain/data/', location.href), ['run0.root', 'run1.root']];
    const analyze = { steps: [{ filter: 'x > 2', name: 'late' }], plots: [{ expr: 'x', bins: [10, 0, 200] }] };
    const chain = await api.chain(await Promise.all(names.map(async (name) => (await api.open(new URL(name, base))).get(head.tree))));
    const direct = await chain.analyze(analyze, { first: 1 });
    const result = await api.runPlan(JSON.stringify({ ...head, files: [...names, 'gone.root'], first: 1, count: null, skipUnreadable: true, analyze }), { base });
    const numbers = async (plot, cutFlow, entries) => [[...(await plot.data()).values], cutFlow, entries];
    const plan = { ...head, files: names, draw: { expr: 'x' } };
    const wrong = [{ files: ['gone.root'] }, { files: [...names, names[0]] }, { version: 2 }, { draw: { expr: 'x', cutt: 'x>1' } }, { analyze }];
    return {
      want: await numbers(direct[0], direct.cutFlow, chain.entries - 1),
      found: await numbers(result.plots[0], result.cutFlow, result.entries),
      skipped: result.skipped.map(({ file: name }) => name),
      refusals: await Promise.all(wrong.map((change) => api.runPlan({ ...plan, ...change }, { base }).catch(({ message }) => message))),
    };
  }, HEAD);
  expect([got.found, got.skipped]).toEqual([got.want, ['gone.root']]);
  expect(got.refusals).toEqual(['gone.root', 'twice', 'version 2', '"cutt"', 'either'].map((part) => expect.stringContaining(part)));
});
