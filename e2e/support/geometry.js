// What the tests of geometries share.

/** A blank page with the API, and with ways to draw a fixture and to read the picture. */
export async function prepare(page, { origin }) {
  await page.goto(`${origin}/blank/`);
  await page.evaluate(async () => {
    window.api = await import('/plain/site/rootscope.js');
    window.get = async (file, path = 'geometry') => (await api.open(`/plain/data/${file}`)).get(path);
    window.failure = (promise) => promise.then(() => 'no error', (error) => error.message);
    window.box = document.body.appendChild(Object.assign(document.createElement('div'), { style: 'width: 320px; height: 240px' }));
    window.pixels = () => box.firstChild.shadowRoot.querySelector('canvas').getContext('2d').getImageData(0, 0, 320, 240).data;
    window.covered = (data = pixels()) => Array.from({ length: data.length / 4 }, (_, at) => Math.min(...data.subarray(4 * at, 4 * at + 3)) < 245);
    window.agreement = (a, b) => a.filter((own, at) => own && b[at]).length / a.filter((own, at) => own || b[at]).length;
  });
}

/** The share of the pixels that either the meshes or the rays cover, and that both do, with each kind of cut. */
export function meshesAgainstRays(page) {
  return page.evaluate(async () => {
    const view = await api.draw(box, await get('geometry.root', 'solids'));
    const [point, shares, renderers] = [[-60, -20, 0], [], new Set()];
    const clips = [null, { shape: 'plane', point, normal: [0.02, 0, 1] }, { shape: 'wedge', point, axis: 'z', from: 10, angle: 230 }, { shape: 'box', point, size: [70, 70, 70], keepsInside: false }];
    for (const clip of clips) {
      const pictures = [];
      for (const style of ['filled', 'raytrace']) {
        await view.set({ style, clip, camera: { target: point, distance: 260, yaw: 20, pitch: 15 } });
        pictures.push(covered());
        renderers.add(view.renderer);
      }
      shares.push(agreement(...pictures));
    }
    return { least: Math.min(...shares), renderers: [...renderers] };
  });
}
