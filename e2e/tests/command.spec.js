// The `rootscope` command with the app: it serves that, draws what its links show, and writes what it opens.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { deflateRawSync } from 'node:zlib';
import { downloaded, press } from '../support/console.js';
import { fixture } from '../support/files.js';
import { prepare } from '../support/geometry.js';
import { serveByCommand } from '../support/servers.js';
import { drag, expect, expectTooltip, row, test, toolsInLink } from '../support/test.js';

test.use({ viewport: { width: 1400, height: 900 } });

const box = (page, name) => page.getByLabel(name, { exact: true });

/** Runs the command, and gives the file that it writes. */
function written(name, ...words) {
  const output = test.info().outputPath(name);
  execFileSync(process.env.ROOTSCOPE, [...words, '--force', '-o', output], { env: { ...process.env, NO_PROXY: '*' }, stdio: 'pipe' });
  return fs.readFileSync(output);
}

async function expectSameAsItsLink(page, ...expected) {
  await page.locator('canvas').hover();
  await page.getByText('Export', { exact: true }).click();
  const theirs = String(await downloaded(page, 'SVG'));
  const size = /viewBox="0 0 (\S+) (\S+)"/.exec(theirs).slice(1).join('x');
  await press(page, 'Share');
  const ours = String(written('link.svg', 'plot', await page.getByLabel('Link').inputValue(), '--size', size));
  const drawn = (svg) => svg.replace(/<style>[^]*<\/style>|<title>.*<\/title>/g, '').split('><');
  expect(drawn(ours)).toEqual(drawn(theirs));
  for (const text of expected) expect(ours).toContain(text);
}

test.describe('served by the command', () => {
  let server;
  test.beforeAll(async () => (server = await serveByCommand(...['fits.root', 'trees.root'].map(fixture))));
  test.afterAll(() => server.close());

  test('an operation, a fit and an edit are drawn from their link as in the app', async ({ page }) => {
    await page.goto(server.start);
    await page.getByLabel('Search').fill('peak');
    await row(page, 'peak').click();
    await press(page, 'Compute');
    await box(page, 'Add an operation').selectOption('rebin');
    await press(page, 'Fit');
    await expect(box(page, 'Value of Mean')).toBeVisible();
    await box(page, 'Add a component').selectOption('expo');
    await box(page, 'Method').selectOption('L');
    await press(page, 'Run the fit');
    await expect.poll(() => toolsInLink(page)?.fit?.done).toBe(true);
    await press(page, 'Edit');
    await box(page, 'Part').selectOption('pad/histogram1');
    await box(page, 'Fill: Colour').fill('#ff8000');
    await expect.poll(() => JSON.stringify(toolsInLink(page)?.edits)).toContain('ff8000');
    await press(page, 'Close the panel');
    await expectSameAsItsLink(page, 'ff8000');
  });

  test('so is a zoomed query', async ({ page }) => {
    await page.goto(`${server.origin}/?file=${/[^,]*trees.root/.exec(server.start)}&item=kinds&opt=x::n>0`);
    await expectTooltip(page, 0.5, 0.5, 'x = [');
    await drag(page, [0.3, 0.5], [0.7, 0.5]);
    await expect(page.getByRole('button', { name: 'Reset zoom' })).toBeVisible();
    await expectSameAsItsLink(page, 'x {n');
  });
});

test('a plan from the tree viewer is run by the command, and its result opens in the app', async ({ page, site }, info) => {
  await page.goto(`${site.origin}/?file=files/0/data/run1.root&item=inner/run&opt=x>>h(1,0,1000)::x<104`);
  await expectTooltip(page, 0.5, 0.3, 'content = 4');
  await press(page, 'Plan');
  fs.writeFileSync(info.outputPath('run.plan.json'), await downloaded(page, 'Save the plan'));
  const buffer = written('result.root', 'query', info.outputPath('run.plan.json'));
  await page.goto(`${site.origin}/?fresh`);
  await page.locator('input[type=file]').setInputFiles({ name: 'result.root', mimeType: '', buffer });
  await row(page, 'h').click();
  await expectTooltip(page, 0.2, 0.5, 'content = 4');
});

test('a geometry is ray traced as in the app', async ({ page, elsewhere }) => {
  await prepare(page, elsewhere);
  const camera = { target: [5, 0, -5], distance: 500, yaw: -20, pitch: 40 };
  const cases = [
    ['raytrace', {}],
    ['raytrace wedge dark', {}],
    ['raytrace zy clipx transp30', {}],
    ['raytrace', { camera, light: [50, 10], clip: { shape: 'box', point: [0, 0, 0], size: [90, 70, 50], keepsInside: true } }],
  ];
  let earlier;
  for (const [option, geometry] of cases) {
    const view = { tools: JSON.stringify({ geometry }) };
    const fragment = deflateRawSync(JSON.stringify(view)).toString('base64url');
    const link = `?file=geometry.root&item=solids&opt=${encodeURIComponent(option)}#view=1.${fragment}`;
    const png = written('geometry.png', 'plot', link, fixture('geometry.root'), '--size', '320x240').toString('base64');
    const [own, other] = await page.evaluate(async ([word, settings, pictures]) => {
      const drawn = await api.draw(box, await get('geometry.root', 'solids'), word);
      await drawn.set(settings);
      const theirs = pixels();
      await drawn.destroy();
      return Promise.all(pictures.filter(Boolean).map(async (picture) => {
        const context = new OffscreenCanvas(320, 240).getContext('2d');
        context.drawImage(await createImageBitmap(await (await fetch(`data:image/png;base64,${picture}`)).blob()), 0, 0);
        const ours = context.getImageData(0, 0, 320, 240).data;
        return ours.reduce((sum, value, at) => sum + Math.abs(value - theirs[at]), 0) / ours.length;
      }));
    }, [option, geometry, [png, earlier]]);
    // The app's first picture has one ray for each pixel, and so rougher edges.
    expect(own, option).toBeLessThan(Math.min(2, (other ?? Infinity) / 3));
    earlier = png;
  }
});
