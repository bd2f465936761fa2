// The app's console: its prompt, its editor, and what macros can reach.
import { choose, downloaded, editor, enter, openConsole, output, press, prompt, send, stopButton } from '../support/console.js';
import { fixture } from '../support/files.js';
import { expect, expectTooltip, row, test } from '../support/test.js';

test('the sample runs under a strict policy, and only when Run is pressed', async ({ page, elsewhere }) => {
  await page.goto(`${elsewhere.origin}/strict/site/index.html`);
  await page.getByRole('button', { name: 'A macro' }).click();
  await expect(editor(page).locator('.tok-comment').nth(1)).toContainText('Press Run');
  await expect(output(page).locator('.command')).toHaveCount(0);
  await press(page, 'Run');
  await expect(output(page)).toContainText(/Mass: +91\.\d+ \+- 0\.0/);
  await expectTooltip(page, 0.39, 0.5, 'x = [91, 92)');
});

test('the prompt keeps variables, takes several lines, completes, and remembers across a reload', async ({ page, site }) => {
  await openConsole(page, site.origin);
  await page.keyboard.type('int twice(int n) { // }\nreturn 2 * n;\n}\n');
  expect(await enter(page, 'TH1F hits("hits", "", 4, 0, 1); twice(21)')).toContain('42');
  await page.keyboard.type('hits.GetNbi');
  await page.keyboard.press('Tab');
  await expect(page.getByRole('option', { name: 'GetNbinsX' })).toHaveAttribute('aria-selected', 'true');
  await page.keyboard.press('Tab');
  await page.keyboard.type('()\n');
  await expect(output(page)).toContainText(/hits\.GetNbinsX\(\)\(int\) 4/);
  expect(await enter(page, '.ls')).toContain('hits');
  expect(await enter(page, '.help TH1')).toContain('Fill');

  await openConsole(page, site.origin);
  for (const key of ['ArrowUp', 'ArrowUp', 'ArrowUp', 'ArrowDown']) await page.keyboard.press(key);
  await expect(prompt(page)).toHaveText('.ls');
});

test('an error and a Stop keep the variables, and a restart says that it does not', async ({ page, site }) => {
  await openConsole(page, site.origin);
  await enter(page, 'long n = 0;');
  expect(await enter(page, 'n + nothing')).toMatch(/column 5: .*nothing[^]*\n {4}\^/);
  await send(page, 'puts("begun"); while (true) n = 7;');
  await expect(output(page).locator('.printed').last()).toHaveText('begun\n');
  await send(page, 'n = 8;');
  await press(page, 'Stop');
  await expect(output(page)).toContainText('The variables are kept.');
  expect(await enter(page, 'n')).toContain('7');
  await press(page, 'Restart');
  await expect(output(page)).toContainText('All variables are gone.');
  expect(await enter(page, 'n')).toContain('column 1');
});

test('an interpreter that does not answer a Stop can be restarted', async ({ page, site }) => {
  await openConsole(page, site.origin);
  await enter(page, 'int n = 1;');
  await page.workers().find((worker) => worker.url().endsWith('interpreter.js')).evaluate(() => void setTimeout(() => { for (;;); }));
  await send(page, 'n');
  await page.keyboard.press('Control+c');
  await press(page, 'restart it');
  await expect(output(page)).toContainText('All variables are gone.');
  expect(await enter(page, '6 * 7')).toContain('42');
});

test('output is text, and an endless stream of it is bounded', async ({ page, site }) => {
  await openConsole(page, site.origin);
  expect(await enter(page, 'puts("<b>bold</b>");')).toBe('<b>bold</b>\n');
  for (const end of ['\\n', ' ']) {
    await send(page, `for (long i = 0; ; i++) printf("%ld${end}", i);`);
    await expect(output(page)).toContainText('Earlier output has been dropped.');
    await page.keyboard.press('Control+c');
    await expect(stopButton(page)).toBeDisabled();
    expect((await output(page).textContent()).length).toBeLessThan(250_000);
    await press(page, 'Clear');
  }
});

test('a chosen macro waits in the editor, which marks an error, and outlasts a reload', async ({ page, site }) => {
  await page.goto(site.origin);
  await choose(page, 'slip.C', 'int three() { return 3; }\nvoid slip(int n = 1)\n{\n   cout << n * thre() << endl;\n}\n');
  await press(page, 'Run');
  await expect(editor(page).locator('.cm-lintRange-error')).toHaveText('thre');
  await press(page, 'slip.C, line 4, column 16');
  await page.keyboard.type('three() * 1; //');
  await page.keyboard.press('Control+Enter');
  await expect(output(page).locator('.printed')).toHaveText('3');
  await expect(editor(page).locator('.cm-lintRange-error')).toHaveCount(0);
  expect(await enter(page, '.x slip.C(5)')).toContain('15');

  await openConsole(page, site.origin);
  await expect(editor(page)).toContainText('three() * 1');
  await enter(page, '.L slip.C');
  expect(await enter(page, 'three()')).toContain('3');
  await press(page, 'Close slip.C');
  await press(page, 'Close it');
  await expect(editor(page)).toBeHidden();
});

test('open files go by name, clicked objects become variables, and written files can be downloaded', async ({ page, site }) => {
  await openConsole(page, site.origin);
  await page.locator('input[type=file]').setInputFiles(fixture('plots.root'));
  await row(page, 'gauss').click();
  await expect(output(page)).toContainText('gauss of plots.root is the variable gauss.');
  expect(await enter(page, 'gauss->GetNbinsX()')).toContain('40');
  await choose(page, 'points.csv', 'x,y\n1,2\n3,4\n');
  await row(page, 'table').click();
  expect(await enter(page, 'table->GetEntries()')).toContain('2');
  expect(await enter(page, 'ifstream in("points.csv"); string line; getline(in, line); cout << line;')).toBe('x,y');
  await enter(page, 'TFile source("plots.root"), copy("copy.root", "recreate"); source.Get("gauss")->Write("again"); copy.Close(); gauss->Draw(); gPad->SaveAs("plot.svg");');
  expect(String(await downloaded(page, 'Download plot.svg'))).toContain('<svg');
  await page.locator('input[type=file]').setInputFiles({ name: 'mine.root', mimeType: '', buffer: await downloaded(page, 'Download copy.root') });
  await expect(row(page, 'again')).toContainText('TH1F');
});

test('a URL is read only once the user has allowed it, and Stop ends a wait for its server', async ({ page, site, elsewhere }) => {
  const url = `${elsewhere.origin}/plain/data/plots.root`;
  await openConsole(page, site.origin);
  await send(page, `TFile::Open("${url}");`);
  await expect(page.getByRole('dialog')).toContainText(url);
  await press(page, 'Cancel');
  await expect(output(page)).toContainText('You have not allowed');
  expect(elsewhere.log).toEqual([]);
  await send(page, `TFile::Open("${url}")->Get<TH1>("gauss")->GetNbinsX()`);
  await press(page, 'Allow');
  await expect(output(page).locator('.printed').last()).toContainText('(int) 40');

  elsewhere.hold = true;
  await send(page, `int kept = 5; TFile::Open("${url}?again");`);
  await press(page, 'Allow');
  await press(page, 'Stop');
  expect(await enter(page, 'kept')).toContain('5');
});

