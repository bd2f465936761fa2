// Exported files, opened by programs that know nothing of our scenes: the browser's SVG engine, and PDF.js.
import fs from 'node:fs';
import { expect, test } from '../support/test.js';

const SHEETS = ['maps', 'contours', 'figures', 'axes', 'fits', 'legos', 'surfaces', 'cubes'];

test.beforeEach(async ({ page, elsewhere }) => {
  await page.route('**/pdfjs/*', (route) => route.fulfill({ path: new URL(`../node_modules/pdfjs-dist/build/${route.request().url().split('/').pop()}`, import.meta.url).pathname, contentType: 'text/javascript' }));
  await page.goto(`${elsewhere.origin}/blank/`);
  await page.evaluate(async () => {
    window.api = await import('/plain/site/rootscope.js');
    window.get = async (file, path) => (await api.open(`/plain/data/${file}`)).get(path);
    const box = document.body.appendChild(Object.assign(document.createElement('div'), { style: 'width: 1200px; height: 700px' }));
    window.show = async (file, path, option) => api.draw(box, await get(file, path), option);
    window.failure = (promise) => promise.then(() => 'no error', (error) => error.message);

    window.imageOf = async (blob) => {
      const image = Object.assign(new Image(), { src: URL.createObjectURL(blob) });
      return image.decode().then(() => image);
    };
    window.openPdf = async (blob) => {
      const pdfjs = await import('/pdfjs/pdf.mjs');
      pdfjs.GlobalWorkerOptions.workerSrc = '/pdfjs/pdf.worker.mjs';
      return pdfjs.getDocument({ data: await blob.arrayBuffer(), stopAtErrors: true, useSystemFonts: false }).promise;
    };
    /** Of the squares of 12 dots that have ink, the share whose mean colours differ between two pictures. */
    window.difference = (...pictures) => {
      const [one, other] = pictures.map((picture) => {
        const context = new OffscreenCanvas(3600, 2100).getContext('2d');
        context.drawImage(picture, 0, 0, 3600, 2100);
        const [{ data }, means] = [context.getImageData(0, 0, 3600, 2100), new Float64Array(300 * 175 * 4)];
        for (let at = 0; at < data.length; at++) means[(Math.floor(at / 4 / 3600 / 12) * 300 + Math.floor(((at >> 2) % 3600) / 12)) * 4 + (at & 3)] += data[at] / 144;
        return means;
      });
      const inked = [...one.keys()].filter((at) => Math.min(one[at], other[at]) < 240);
      return inked.filter((at) => Math.abs(one[at] - other[at]) > 45).length / inked.length;
    };
  });
});

for (const name of SHEETS) {
  test(`the SVG and the PDF of "${name}" look like its PNG`, async ({ page }) => {
    const got = await page.evaluate(async (sheet) => {
      const view = await show('sheets.root', sheet);
      const [png, svg] = await Promise.all(['png', 'svg'].map(async (format) => imageOf(await view.export(format, { scale: 3 }))));
      const printed = await (await openPdf(await view.export('pdf'))).getPage(1);
      const canvas = Object.assign(document.createElement('canvas'), { width: 3600, height: 2100 });
      await printed.render({ canvasContext: canvas.getContext('2d'), viewport: printed.getViewport({ scale: 4 }) }).promise;
      const another = await imageOf(await (await show('sheets.root', 'curves')).export('png', { scale: 3 }));
      return { sizes: [png.width, png.height, svg.width, ...printed.view], svg: difference(png, svg), pdf: difference(png, canvas), another: difference(png, another) };
    }, name);
    expect(got.sizes).toEqual([3600, 2100, 1200, 0, 0, 900, 525]);
    expect(got.svg).toBeLessThan(0.01);
    expect(got.pdf).toBeLessThan(0.01);
    expect(got.another).toBeGreaterThan(0.3);
  });
}

test('text stays text, in embedded fonts, and names cannot break out of it', async ({ page }) => {
  const got = await page.evaluate(async () => {
    const view = await api.draw(document.querySelector('div'), await (await get('trees.root', 'kinds')).draw('pt', { cut: 'x<1&&y>0' }));
    const [svg, pdf, eps] = await Promise.all(['svg', 'pdf', 'eps'].map((format) => view.export(format)));
    const tree = new DOMParser().parseFromString(await svg.text(), 'image/svg+xml');
    const { items } = await (await (await openPdf(pdf)).getPage(1)).getTextContent();
    return {
      types: [svg.type, pdf.type, eps.type],
      texts: [[...tree.querySelectorAll('text')].map((text) => text.textContent).join(''), items.map(({ str }) => str).join('')],
      fonts: [tree.querySelector('style').textContent.includes('data:font/woff2'), (await pdf.text()).includes('/FontFile2')],
      eps: (await eps.text()).split('\n').filter((line) => /^%(!|%BoundingBox|%EOF)/.test(line)),
    };
  });
  expect(got.types).toEqual(['image/svg+xml', 'application/pdf', 'application/postscript']);
  for (const text of got.texts) expect(text).toMatch(/(?=.*x<1&&y>0)(?=.*Std Dev)/);
  expect(got.fonts).toEqual([true, true]);
  expect(got.eps).toEqual(['%!PS-Adobe-3.0 EPSF-3.0', '%%BoundingBox: 0 0 900 525', '%%EOF']);
});

test('many plots make the pages of one PDF', async ({ page }) => {
  const got = await page.evaluate(async () => {
    const pages = [await get('sheets.root', 'pies'), { object: await get('trees.root', 'kinds'), option: 'eta::pt>1;drawopt:e1' }];
    const book = await openPdf(await api.pdf(pages, { title: 'Run 7' }));
    const sizes = await Promise.all([1, 2].map(async (number) => (await book.getPage(number)).view.slice(2)));
    const notices = [];
    await api.pdf([{ object: await get('plots.root', 'weighted'), option: 'lego logz' }], { onNotice: (notice) => notices.push(notice) });
    return [book.numPages, sizes, (await book.getMetadata()).info.Title, notices];
  });
  expect(got).toEqual([2, [[900, 525], [525, 375]], 'Run 7', [expect.stringMatching(/negative/)]]);
});

test('the CSV follows the zoom, and bad requests are refused', async ({ page }) => {
  const got = await page.evaluate(async () => {
    const view = await show('plots.root', 'graph');
    await view.zoom({ x: [1.5, 3.5] });
    const refusals = [view.export('gif'), view.export('png', { scale: 0 }), view.export('png', { scale: 99 }), view.zoom({ plot: 4, x: [0, 1] })];
    return Promise.all([...refusals.map(failure), view.export('csv').then((file) => file.text())]);
  });
  expect(got).toEqual([...[/formats are svg/, /positive/, /at most 16384/, /no plot 4/].map((words) => expect.stringMatching(words)), 'object,x,y\r\ngraph,2,30\r\ngraph,3,5\r\n']);
});

test("the app's menu saves a plot or a whole directory, and copies", async ({ page, site, context }) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await page.goto(`${site.origin}/?file=files/0/data/plots.root&item=gauss`);
  const choose = async (name) => {
    if (!(await page.getByRole('button', { name, exact: true }).isVisible())) await page.getByText('Export', { exact: true }).click();
    await page.getByRole('button', { name, exact: true }).click();
  };
  const saved = async (name) => (await Promise.all([page.waitForEvent('download'), choose(name)]))[0];

  const svg = await saved('SVG');
  expect([svg.suggestedFilename(), fs.readFileSync(await svg.path(), 'utf8')]).toEqual(['gauss.svg', expect.stringContaining('Std Dev')]);
  const book = fs.readFileSync(await (await saved('PDF of the whole directory')).path(), 'latin1');
  expect(Number(book.match(/\/Count (\d+)/)[1])).toBeGreaterThan(10);
  await expect(page.locator('.choices')).toBeHidden();

  await choose('Copy picture');
  await expect(page.locator('.choices p')).toHaveText('Copied.');
  const width = await page.evaluate(async () => (await createImageBitmap(await (await navigator.clipboard.read())[0].getType('image/png'))).width);
  expect(width).toBe(2 * (await page.locator('canvas').boundingBox()).width);
});
