// What the tests of plots in three dimensions share.

/** Turns a large lego plot until the GPU draws it. Gives its name, and the share of pixels unlike the processor's. */
export async function gpuAgainstProcessor(page) {
  return page.evaluate(async () => {
    const tree = await get('long.root', 'long');
    window.tower = await tree.draw('Entry$%250:(Entry$/250)%250>>h(250,0,250,250,0,250)', { cut: '2+sin((Entry$%250)/20)*cos(((Entry$/250)%250)/30)', count: 62_500 });
    window.view = await api.draw(box, tower, 'lego2');
    const canvas = box.firstChild.shadowRoot.querySelector('canvas');
    const first = canvas.dataset.renderer;
    for (let tries = 0; tries < 300 && canvas.dataset.renderer === first; tries++) {
      await view.zoom({ angles: [40, -60] });
      await new Promise((done) => setTimeout(done, 50));
    }
    const context = new OffscreenCanvas(320, 240).getContext('2d');
    context.drawImage(await createImageBitmap(await view.export('png', { scale: 1 })), 0, 0);
    const [own, other] = [pixels(), context.getImageData(0, 0, 320, 240).data];
    return { first, later: canvas.dataset.renderer, unlike: own.filter((value, at) => Math.abs(value - other[at]) > 50).length / own.length };
  });
}
