// `run` and `network` of dist/rootscope.js
import { expect, expectTooltip, test } from '../support/test.js';

test.beforeEach(async ({ page, elsewhere }) => {
  await page.goto(`${elsewhere.origin}/blank/`);
  await page.evaluate(async () => {
    window.api = await import('/plain/site/rootscope.js');
    window.failure = (promise) => promise.then(() => 'no error', (error) => ({ ...error, name: error.name, message: error.message }));
  });
});

test('a macro is called by its name, as a block, or by its last function', async ({ page }) => {
  const got = await page.evaluate(async () => {
    const two = 'void a() { printf("a\\n"); }\nvoid b() { cout << "b" << endl; cerr << "careful" << endl; }';
    const all = await Promise.all([api.run(two, { name: 'a.C' }), api.run(two), api.run('{ int n = 6; cout << 7 * n; }', { name: 'c.C' })]);
    return all.map(({ output, warnings }) => [output, warnings]);
  });
  expect(got).toEqual([['a\n', ''], ['b\n', 'careful\n'], ['42', '']]);
  await expect.poll(() => page.workers().length).toBe(0);
});

test('the interpreter is not downloaded for a plot, and runs from another origin', async ({ page, elsewhere, site }) => {
  await page.evaluate(async () => api.draw(document.body, await (await api.open('/plain/data/plots.root')).get('gauss')));
  expect(elsewhere.log.filter(({ file }) => /interpreter|macros|console/.test(file))).toEqual([]);
  expect(await page.evaluate(async (origin) => (await (await import(`${origin}/rootscope.js`)).run('{ cout << 1; }')).output, site.origin)).toBe('1');
});

test('canvases come in order of creation, and can be drawn and written', async ({ page }) => {
  const got = await page.evaluate(async () => {
    const { canvases } = await api.run(`{
      auto first = new TCanvas("first", "One"), second = new TCanvas("second", "Two");
      auto h = new TH1F("h", "", 2, 0, 2); h->Fill(0.5, 7); h->Fill(1.5, 8);
      first->cd(); h->Draw("hist");
    }`);
    document.body.style = 'width: 700px; height: 500px';
    await api.draw(document.body, canvases[0]);
    const saved = await (await api.open(await api.write({ c: canvases[0] }))).get('c');
    return [canvases.map(({ className, name, title }) => [className, name, title]), saved.className, (await canvases[0].toJSON())._typename];
  });
  expect(got).toEqual([[['TCanvas', 'first', 'One'], ['TCanvas', 'second', 'Two']], 'TCanvas', 'TCanvas']);
  await expectTooltip(page, 0.25, 0.3, 'content = 7');
});

test('an error has its place, and what was printed before it', async ({ page }) => {
  const [unknown, outside, deep, nested, wrong] = await page.evaluate(() => Promise.all([
    api.run('void a() {\n  int x = 1;\n  x += nothing;\n}', { name: 'a.C' }),
    api.run('void a() {\n  puts("so far");\n  int x[2], i = 2;\n  x[i] = 1;\n}', { name: 'a.C' }),
    api.run('int f(int n) { return f(n + 1) + 1; }\nvoid a() { f(0); }'),
    api.run(`void a() { int x = ${'('.repeat(100_000)}1${')'.repeat(100_000)}; }`),
    api.run(42),
  ].map(failure)));
  expect(unknown).toMatchObject({ file: 'a.C', line: 3, column: 8, message: expect.stringMatching(/^a\.C, line 3, column 8: .*nothing/) });
  expect(outside).toMatchObject({ line: 4, output: 'so far\n' });
  for (const { line, message } of [deep, nested]) expect([line, message]).toEqual([1, expect.not.stringContaining('has stopped')]);
  expect(wrong.message).toContain('the text of a macro');
});

test('a signal ends an endless loop, whose output and canvas are seen meanwhile', async ({ page }) => {
  const got = await page.evaluate(async () => {
    const [controller, seen] = [new AbortController(), { output: '', canvases: 0 }];
    const onCanvas = () => ++seen.canvases === 3 && controller.abort();
    const text = '{ puts("begun"); TH1F h("h", "", 10, 0, 1); h.Draw(); for (;;) { h.Fill(0.5); gPad->Modified(); gPad->Update(); } }';
    return [(await failure(api.run(text, { signal: controller.signal, onCanvas, onOutput: (part) => (seen.output += part) }))).name, seen.output];
  });
  expect(got).toEqual(['AbortError', 'begun\n']);
});

test('the learning curve of a network is seen while it trains', async ({ page }) => {
  const name = await page.evaluate(async () => {
    const [controller, seen] = [new AbortController(), { canvases: 0 }];
    const onCanvas = () => ++seen.canvases === 3 && controller.abort();
    const text = `{
      TNtuple t("t", "", "x:y:in");
      for (int i = 0; i < 2000; i++) t.Fill(sin(1.7 * i), cos(2.9 * i), i % 3 == 0);
      TMultiLayerPerceptron net("x,y:8:in", &t, "Entry$%2", "(Entry$+1)%2");
      net.Train(1000000, "graph");
    }`;
    return (await failure(api.run(text, { signal: controller.signal, onCanvas }))).name;
  });
  expect(name).toBe('AbortError');
});

test('a macro reads only the files and URLs that it is given, and gives back those that it writes', async ({ page, elsewhere }) => {
  const url = `${elsewhere.origin}/plain/data/plots.root`;
  const reading = (name) => `void a() { auto f = TFile::Open("${name}"); cout << (f ? f->Get<TH1>("gauss")->GetNbinsX() : -1); }`;
  const refusal = await page.evaluate((text) => api.run(text).catch((error) => error), reading(url)).then(({ message, warnings }) => message ?? warnings);
  expect([refusal, elsewhere.log.filter(({ file }) => file === 'plots.root')]).toEqual([expect.stringContaining('not allowed'), []]);

  const outputs = await page.evaluate(async ([address, byUrl, byName]) => {
    const blob = await (await fetch(address)).blob();
    const own = await api.open({ size: blob.size, read: (offset, length) => blob.slice(offset, offset + length).arrayBuffer() });
    const runs = [api.run(byUrl, { allowUrl: (asked) => asked === address }), ...[blob, new URL(address), own].map((file) => api.run(byName, { files: { 'in.root': file } })), api.run(byName)];
    return (await Promise.all(runs)).map(({ output }) => output);
  }, [url, reading(url), reading('in.root')]);
  expect(outputs).toEqual(['40', '40', '40', '40', '-1']);

  const written = await page.evaluate(async () => {
    const text = `#include "help.h"
      void a() { TFile f("out.root", "recreate"); auto h = new TH1F("h", "", 2, 0, 2); h->Fill(ONE); h->Write(); h->Draw(); gPad->SaveAs("h.png"); gPad->SaveAs("h.pdf"); }`;
    const { files } = await api.run(text, { files: { 'help.h': new Blob(['#define ONE 1.5']) } });
    const blobs = Object.fromEntries(await Promise.all(files.map(async (file) => [file.name, await file.blob()])));
    return [[...(await (await (await api.open(blobs['out.root'])).get('h')).data()).values], blobs['h.png'].type, await blobs['h.pdf'].slice(0, 4).text()];
  });
  expect(written).toEqual([[0, 0, 1, 0], 'image/png', '%PDF']);
});

test('a plot is exported as a macro, which draws the same numbers', async ({ page }) => {
  const [stored, again] = await page.evaluate(async () => {
    document.body.style = 'width: 700px; height: 500px';
    const view = await api.draw(document.body, await (await api.open('/plain/data/plots.root')).get('gauss'), 'e logy');
    const [numbers, macro] = await Promise.all(['csv', 'macro'].map(async (format) => (await view.export(format)).text()));
    const redrawn = await api.draw(document.body, (await api.run(macro, { name: 'gauss.C' })).canvases[0]);
    return [numbers, await (await redrawn.export('csv')).text()];
  });
  expect(again).toBe(stored);
});

test('a network learns from a tree, and its weights make the same network again', async ({ page }) => {
  const got = await page.evaluate(async () => {
    const rows = Array.from({ length: 400 }, (_, i) => [Math.sin(1.7 * i), Math.cos(2.9 * i)]).map(([x, y]) => `${x},${y},${Number(x * x + y * y < 0.8)}`);
    const tree = await (await api.open(new File([['x,y,inside', ...rows].join('\n')], 'ring.csv'))).get('table');
    const [blank, epochs] = [await api.network('x,y:8:inside!'), []];
    const trained = await blank.train(tree, { epochs: 60, training: 'Entry$%4', onEpoch: ({ epoch }) => epochs.push(epoch) });
    const [[centre, corner]] = await trained.evaluate([[0, 0], [1, 1]]);
    const [[ofTree], [ofPoint]] = [await trained.evaluate(tree, { first: 7, count: 3 }), await (await api.network('x,y:8:inside!', trained)).evaluate([rows[9].split(',', 2).map(Number)])];
    document.body.style = 'width: 700px; height: 500px';
    const notices = [];
    for (const plot of [trained.curve, await trained.structure()]) notices.push(...(await api.draw(document.body, plot)).notices);
    const events = await (await api.open('/plain/site/samples/events.root')).get('Events');
    const jets = await api.network('Jet_pt[0],MET_pt:2:nJet');
    const refusals = [await failure(blank.evaluate([[0, 0]])), await failure(jets.train(events)), await failure(blank.train(tree, { method: 'guess' }))];
    const ofJets = await (await jets.train(events, { cut: 'nJet>0', epochs: 2 })).evaluate(events, { cut: 'nJet>0' });
    return {
      layers: blank.layers, epochs: [epochs.length, epochs.at(-1)], gain: trained.training.at(-1) / trained.training[0], centre, corner, notices, difference: ofTree[2] - ofPoint[0],
      code: await trained.export('python', 'Ring'), refusals: refusals.map(({ message }) => message), missing: (await events.select('nJet>0')).length - ofJets[0].length,
    };
  });
  expect(got).toMatchObject({ layers: [2, 8, 1], epochs: [60, 60], centre: expect.closeTo(1, 1), corner: expect.closeTo(0, 1), notices: [], difference: expect.closeTo(0, 6), missing: 0 });
  expect(got.gain).toBeLessThan(0.6);
  expect(got.code).toContain('class Ring');
  expect(got.refusals).toEqual(['no weights', 'Jet_pt[0]', 'bfgs'].map((part) => expect.stringContaining(part)));
});

