// How much memory Chromium has taken. It needs Linux, and no other browser running.
import fs from 'node:fs';

/** @type {(id: string, name: string) => string} */
const read = (id, name) => (fs.existsSync(`/proc/${id}/${name}`) ? fs.readFileSync(`/proc/${id}/${name}`, 'utf8') : '');

/** The most that any process of a type has had, in MB. A page's includes its workers. */
export function peakMemory(type = 'renderer') {
  const processes = fs.readdirSync('/proc').filter((id) => Number(id) && read(id, 'cmdline').includes(`--type=${type}`));
  return Math.max(...processes.map((id) => Number(/VmHWM:\s*(\d+)/.exec(read(id, 'status'))?.[1] ?? 0) * 1.024e-3));
}
