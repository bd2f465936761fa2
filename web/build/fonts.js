// Cuts the bundled fonts down to the characters that `crates/scene` has metrics for.
import fs from 'node:fs';
import path from 'node:path';
import subsetFont from 'subset-font';

/**
 * @param {string} range One character, or two with a hyphen between them.
 * @returns {string}
 */
function spelledOut(range) {
  const codes = [...range].map((character) => character.codePointAt(0) ?? 0);
  const [first, last] = [codes[0] ?? 0, codes.at(-1) ?? 0];
  return String.fromCodePoint(...Array.from({ length: last - first + 1 }, (_, step) => first + step));
}

/**
 * Writes each font as WOFF2, for the screen and SVG, and as TrueType, for PDF and EPS.
 * @param {string} web The folder with the npm packages.
 * @param {string} folder Where the fonts go.
 */
export async function writeFonts(web, folder) {
  /** @type {Map<string, string>} */
  const sets = new Map();
  fs.mkdirSync(folder, { recursive: true });
  for (const line of fs.readFileSync(path.join(web, '../crates/scene/fonts.txt'), 'utf8').split('\n')) {
    const [kind, name = '', ...rest] = line.split(' ');
    if (kind === 'set') sets.set(name, ` ${rest.map(spelledOut).join('')}`);
    if (kind !== 'font') continue;
    const [set = '', family = '', file] = rest;
    const source = path.join(web, 'node_modules/@expo-google-fonts', family);
    fs.copyFileSync(path.join(source, 'LICENSE_FONT'), path.join(folder, `${family}-licence.txt`));
    const whole = fs.readFileSync(path.join(source, `${file}.ttf`));
    for (const [extension, targetFormat] of /** @type {const} */ ([['woff2', 'woff2'], ['ttf', 'sfnt']])) {
      const subset = await subsetFont(whole, sets.get(set) ?? '', { targetFormat, noLayoutClosure: true });
      fs.writeFileSync(path.join(folder, `${name}.${extension}`), subset);
    }
  }
}
