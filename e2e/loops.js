// Times event loops in the built site, and the same loops in PyROOT. Run it with `cargo xtask loops`.
import { execFileSync } from 'node:child_process';
import { chromium } from '@playwright/test';
import { launchOptions } from './support/browser.js';
import { serveElsewhere } from './support/servers.js';

const [EVENTS, ROUNDS] = [1_000_000, 5];

/** Each is a name, and the body of the loop in C++ and in Python. */
const LOOPS = [
  ['Fill with a Gaussian', 'h.Fill(random.Gaus(0, 1));', ['h.Fill(random.Gaus(0, 1))']],
  [
    'Cut on a momentum, and fill',
    'double px = random.Gaus(0, 1), py = random.Gaus(0, 1); double pt = sqrt(px * px + py * py); if (pt > 0.5) h.Fill(pt);',
    ['px, py = random.Gaus(0, 1), random.Gaus(0, 1)', 'pt = sqrt(px * px + py * py)', 'if pt > 0.5: h.Fill(pt)'],
  ],
];

// Both print a line for each round: its seconds, and then what the histogram holds.
const macro = (body) => `void loop() {
  for (int round = 0; round < ${ROUNDS}; round++) {
    TRandom3 random(1); TH1D h("h", "", 100, -5, 5); TStopwatch watch;
    for (int i = 0; i < ${EVENTS}; i++) { ${body} }
    printf("%f %.0f %.3f\\n", watch.RealTime(), h.GetEntries(), h.GetStdDev());
  }
}`;

const script = (body) => `
import ROOT, time
from math import sqrt
def loop():
    random, h, start = ROOT.TRandom3(1), ROOT.TH1D("h", "", 100, -5, 5), time.perf_counter()
    for i in range(${EVENTS}):
${body.map((line) => `        ${line}`).join('\n')}
    print(f"{time.perf_counter() - start} {h.GetEntries():.0f} {h.GetStdDev():.3f}")
for _ in range(${ROUNDS}): loop()`;

function summary(output) {
  const rounds = output.trim().split('\n').map((line) => line.split(' ').map(Number));
  const [, entries, spread] = rounds[0];
  return { first: 1000 * rounds[0][0], median: 1000 * rounds.map(([time]) => time).toSorted((a, b) => a - b)[ROUNDS >> 1], entries, spread };
}

const [server, browser] = await Promise.all([serveElsewhere(), chromium.launch(launchOptions)]);
const page = await browser.newPage();
await page.goto(`${server.origin}/blank/`);
console.log(`${EVENTS.toLocaleString('en')} events, as the median of ${ROUNDS} rounds, with the first round in brackets:`);
for (const [name, cpp, python] of LOOPS) {
  const own = summary(await page.evaluate(async (text) => (await (await import('/plain/site/rootscope.js')).run(text)).output, macro(cpp)));
  const peer = summary(execFileSync(process.env.PYROOT, ['-c', script(python)], { encoding: 'utf8' }));
  if (Math.abs(own.entries / peer.entries - 1) > 0.005 || Math.abs(own.spread / peer.spread - 1) > 0.005) throw new Error(`The histograms differ: ${JSON.stringify([own, peer])}`);
  const time = ({ median, first }) => `${median.toFixed(0)} ms (${first.toFixed(0)})`;
  console.log(`  ${name}: Rootscope ${time(own)}, PyROOT ${time(peer)}: ${(peer.median / own.median).toFixed(1)} times as fast`);
}
await browser.close();
server.close();

