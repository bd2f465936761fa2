// Cuts the bundled fonts down to the characters that `crates/scene` has metrics for.
import fs from 'node:fs';
import path from 'node:path';
import subsetFont from 'subset-font';

const FAMILIES = { sans: 'Arimo', serif: 'Tinos', mono: 'Cousine' };
const STYLES = { '': '400Regular', '-italic': '400Regular_Italic', '-bold': '700Bold', '-bold-italic': '700Bold_Italic' };

/**
 * @param {string} web The folder with the npm packages.
 * @param {string} folder Where the fonts go.
 */
export async function writeFonts(web, folder) {
  const characters = fs.readFileSync(path.join(web, '../crates/scene/characters.txt'), 'utf8');
  fs.mkdirSync(folder, { recursive: true });
  for (const [name, family] of Object.entries(FAMILIES)) {
    const source = path.join(web, 'node_modules/@expo-google-fonts', family.toLowerCase());
    fs.copyFileSync(path.join(source, 'LICENSE_FONT'), path.join(folder, `${name}-licence.txt`));
    for (const [suffix, style] of Object.entries(STYLES)) {
      const whole = fs.readFileSync(path.join(source, style, `${family}_${style}.ttf`));
      fs.writeFileSync(path.join(folder, `${name}${suffix}.woff2`), await subsetFont(whole, characters, { targetFormat: 'woff2' }));
    }
  }
}
