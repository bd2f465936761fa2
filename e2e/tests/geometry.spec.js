// Geometries through the API, on WebGPU.
import fs from 'node:fs';
import { withGpu } from '../support/browser.js';
import { answers, fixture } from '../support/files.js';
import { meshesAgainstRays, prepare } from '../support/geometry.js';
import { expect, test } from '../support/test.js';

test.use({ launchOptions: withGpu(true) });
test.beforeEach(({ page, elsewhere }) => prepare(page, elsewhere));

test('navigation, weight and overlaps', async ({ page }) => {
  const ray = answers('geometry.json').find(({ volume }) => volume === 'torus');
  const got = await page.evaluate(async ({ point, direction }) => {
    const [solids, faulty] = [await get('geometry.root', 'solids'), await get('geometry.root', 'faulty')];
    return {
      place: await solids.locate(point),
      outside: await solids.locate([1e4, 0, 0]),
      step: await solids.step(point, direction),
      first: (await solids.trace(point, direction))[0],
      weight: await faulty.weight('/world_1/cube_0'),
      overlaps: await faulty.overlaps(),
      notices: faulty.notices,
      refusals: [await failure(solids.locate([1, 2])), await failure(solids.details('/world_1/none'))],
    };
  }, ray);
  expect(got).toMatchObject({
    place: { path: ray.path, volume: 'torus', material: 'Iron' },
    outside: null,
    step: { length: expect.closeTo(ray.step, 5) },
    first: { length: expect.closeTo(ray.step, 5), radiationLengths: expect.closeTo(ray.step / ray.radiationLength, 3) },
    weight: { kilograms: expect.closeTo(8 * 7.87e-3, 9), isExact: true },
    overlaps: [{ kind: 'extrusion', size: expect.closeTo(0.5, 5) }, { kind: 'overlap', size: expect.closeTo(0.25, 5) }],
    notices: [expect.stringContaining('flat (TGeoTube) is skipped')],
    refusals: [expect.stringContaining('three finite numbers'), expect.stringContaining('no volume at /world_1/none')],
  });
});

test("the shader's distances are the CPU's for every solid", async ({ page }) => {
  test.setTimeout(240_000);
  const faults = await page.evaluate(async () => {
    const [{ distances }, found] = [await import('/plain/site/space.js'), []];
    Object.assign(box.style, { width: '64px', height: '64px' });
    for (const geometry of [await get('solids.gdml'), await get('geometry.root', 'solids')]) {
      const view = await api.draw(box, geometry);
      const { rows } = await geometry.ask({ daughters: ['', 0] });
      if (rows.length < 35) throw new Error('Solids are missing.');
      for (const [at, { path }] of rows.entries()) {
        const { min, max } = (await geometry.details(path)).bounds;
        const camera = { target: min.map((low, axis) => (low + max[axis]) / 2), distance: 50, yaw: 47 * at, pitch: ((29 * at) % 140) - 70 };
        // Every other one is cut, so that rays also start inside.
        await view.set({ root: path, camera, clip: at % 2 ? { shape: 'wedge', point: camera.target, axis: 'y', from: camera.yaw - 40, angle: 80 } : null });
        const [gpu, cpu] = [await distances(view, true), await distances(view, false)];
        // Twisted solids are triangles on the GPU.
        const tolerance = /twisted/.test((await geometry.ask({ daughters: [path, 0] })).rows[0]?.name) ? 2e-2 : 1e-3;
        const [hits, wrong] = [cpu.filter((own) => own > 0).length, cpu.filter((own, pixel) => !(Math.abs(own - gpu[pixel]) < tolerance)).length];
        if (hits < 100 || wrong > 0.005 * hits) found.push(`${path}: ${wrong} of ${hits}`);
      }
    }
    return found;
  });
  expect(faults).toEqual([]);
});

test('meshes and rays cover the same pixels, whatever is cut away', async ({ page }) => {
  const { least, renderers } = await meshesAgainstRays(page);
  expect(renderers).toEqual(['WebGPU']);
  expect(least).toBeGreaterThan(0.96);
});

test('a lost device is replaced', async ({ page }) => {
  const outcome = await page.evaluate(async () => {
    const [devices, request, shares] = [[], GPUAdapter.prototype.requestDevice, []];
    GPUAdapter.prototype.requestDevice = function (wishes) {
      return request.call(this, wishes).then((device) => (devices.push(device), device));
    };
    const view = await api.draw(box, await get('geometry.root', 'solids'));
    const before = covered();
    for (const style of ['filled', 'raytrace']) {
      await view.set({ style, dark: true });
      devices.at(-1).destroy();
      await view.set({ dark: false });
      shares.push(agreement(before, covered()) > 0.9);
    }
    return [devices.length, view.renderer, shares];
  });
  expect(outcome).toEqual([3, 'WebGPU', [true, true]]);
});

test('settings, picking and export', async ({ page }) => {
  const got = await page.evaluate(async () => {
    const view = await api.draw(box, await get('geometry.root', 'faulty'), 'xy nonsense');
    await view.zoom({ x: [8.5, 10.5], y: [-1, 1] });
    const [picked, notices] = [await view.pick(160, 120), view.notices];
    const refusals = [await failure(view.set({ depth: -1 })), await failure(view.set({ root: '/nowhere' })), await failure(view.export('svg'))];
    await view.set({ hidden: [picked.path] });
    const [png, glb] = [await createImageBitmap(await view.export('png', { width: 100 })), await view.export('gltf')];
    const again = await (await api.open(await view.export('gdml'))).get('geometry');
    return { picked, notices, refusals, after: await view.pick(160, 120), png: [png.width, png.height], glb: await glb.slice(0, 4).text(), again: await again.locate([9.5, 0, 0]) };
  });
  expect(got).toMatchObject({
    picked: { path: '/world_1/cube_2', shape: 'TGeoBBox', material: 'Iron', capacity: expect.closeTo(8, 9) },
    notices: [expect.stringContaining('"nonsense"'), expect.stringContaining('flat')],
    refusals: [expect.stringContaining('depth cannot be -1'), expect.stringContaining('no volume at /nowhere'), expect.stringContaining('png, gltf, gdml')],
    after: null,
    png: [200, 150],
    glb: 'glTF',
    again: { path: '/world_1/cube_2', material: 'Iron' },
  });
});

test('GDML includes only the files that were opened with it', async ({ page, elsewhere }) => {
  const outcomes = await page.evaluate(async (part) => {
    const main = new File([part.replace('<volumeref ref="room0"/>', '<file name="/plain/data/solids.gdml" volname="orb"/>')], 'main.gdml');
    const read = async (options) => (await (await api.open(main, options)).get('geometry')).locate([-160, -160, 0]);
    return [await failure(read()), (await read({ together: [main, new File([part], 'solids.gdml')] })).volume];
  }, fs.readFileSync(fixture('solids.gdml'), 'utf8'));
  expect(outcomes).toEqual([expect.stringContaining('includes /plain/data/solids.gdml, which was not opened with it'), 'orb']);
  expect(elsewhere.log.filter(({ file }) => file.endsWith('.gdml'))).toEqual([]);
});

test('a plot fetches no 3D code, and plots and geometries replace each other', async ({ page, elsewhere }) => {
  const fetched = () => elsewhere.log.filter(({ file }) => /space|plotter|viewer|geometer/.test(file)).length;
  await page.evaluate(async () => api.draw(box, await get('plots.root', 'gauss')));
  expect(fetched()).toBe(0);
  await page.evaluate(async () => api.draw(box, await get('geometry.root', 'row')));
  await expect(page.getByRole('application')).toHaveCount(1);
  await expect(page.getByRole('img')).toHaveCount(0);
  await page.evaluate(async () => api.draw(box, await get('plots.root', 'gauss')));
  await expect(page.locator('canvas')).toHaveCount(1);
  expect(fetched()).toBe(3);
});

for (const [length, turn, crossed] of [[2000, 'subtraction', 41], [148, 'union', 1]]) {
  test(`a boolean solid of ${length} operations, near its limit, is drawn, traced and exported`, async ({ page }) => {
    // Every other operation is a subtraction. With unions between them, the chain cannot be balanced.
    const link = (at, tag = at % 2 ? turn : 'subtraction') =>
      `<${tag} name="s${at + 1}"><first ref="s${at}"/><second ref="hole"/><position name="p" x="${(at % 40) * 20 - 390}" y="${Math.floor(at / 40) * 20 - 480}"/></${tag}>`;
    const text = `<gdml><solids><box name="s0" x="800" y="1100" z="10"/><box name="hole" x="10" y="10" z="20"/>${Array.from({ length }, (_, at) => link(at)).join('')}</solids>
      <structure><volume name="sieve"><solidref ref="s${length}"/></volume></structure><setup name="Default"><world ref="sieve"/></setup></gdml>`;
    const got = await page.evaluate(async (gdml) => {
      Object.assign(box.style, { width: '16px', height: '16px' });
      const view = await api.draw(box, await (await api.open(new Blob([gdml]))).get('geometry'));
      await view.set({ style: 'raytrace', camera: { target: [0, 0, 0], distance: 200, yaw: 0, pitch: 0 } });
      const [again] = await Promise.all([(await api.open(await view.export('gdml'))).get('geometry'), view.export('gltf')]);
      return [view.notices, (await again.trace([-50, 0, 0], [1, 0, 0])).length];
    }, text);
    expect(got).toEqual([[], crossed]);
  });
}

test('a drawing that takes over from a cancelled one keeps the view', async ({ page }) => {
  const outcome = await page.evaluate(async () => {
    const [geometry, first] = [await get('geometry.root', 'row'), new AbortController()];
    const cancelled = failure(api.draw(box, geometry, '', { signal: first.signal }));
    await new Promise((done) => new MutationObserver(done).observe(box, { childList: true }));
    const second = api.draw(box, geometry, 'wireframe');
    first.abort();
    await cancelled;
    return failure((await second).set({ style: 'filled' }));
  });
  expect([outcome, await page.getByRole('application').count()]).toEqual(['no error', 1]);
});
