// The fixtures, and the large files that tests make from them.
import fs from 'node:fs';
import path from 'node:path';

export const PROJECT = path.resolve(import.meta.dirname, '../..');
export const DATA = path.join(PROJECT, 'crates/fixtures/data');
export const fixture = (name) => path.join(DATA, name);
export const answers = (name) => JSON.parse(fs.readFileSync(fixture(name), 'utf8'));

/** Writes a 20 GB file that is a hole but for its ends, and so takes no room. */
export function writeFarFile(target) {
  const [ends, file] = [fs.readFileSync(fixture('far.ends')), fs.openSync(target, 'w')];
  fs.writeSync(file, ends, 0, 1024, 0);
  fs.writeSync(file, ends, 1024, ends.length - 1024, 20e9);
  fs.closeSync(file);
  return target;
}

/** plots.root with a new list of keys: `h0`, `h1` and so on, all for the histogram `gauss`. */
export function withManyKeys(count) {
  const file = fs.readFileSync(fixture('plots.root'));
  const directory = file.readUInt32BE(8) + file.readUInt32BE(28);
  const list = file.readUInt32BE(directory + 26);
  const firstKey = list + file.readUInt16BE(list + 14) + 4;
  const strings = (...texts) => texts.map((text) => String.fromCharCode(text.length) + text).join('');
  const keys = Array.from({ length: count }, (_, i) => [file.subarray(firstKey, firstKey + 26), Buffer.from(strings('TH1F', `h${i}`, `Run ${i}`))]);
  const newList = Buffer.concat([file.subarray(list, firstKey), ...keys.flat()]);
  newList.writeUInt32BE(count, firstKey - list - 4);
  file.writeUInt32BE(newList.length, directory + 10);
  file.writeUInt32BE(file.length, directory + 26);
  return Buffer.concat([file, newList]);
}
