// A real nginx on loopback, with the set-up that docs/servers.md gives.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import os from 'node:os';
import path from 'node:path';
import { PROJECT } from './files.js';

/** It serves `folder` as `/data/`, and from `/single/` with one range to a request. */
export async function serveNginx() {
  const [home, probe] = [fs.mkdtempSync(path.join(os.tmpdir(), 'nginx-')), net.createServer()];
  await once(probe.listen(0, '127.0.0.1'), 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  const [, location] = /```nginx\n([^`]*)```/.exec(fs.readFileSync(path.join(PROJECT, 'docs/servers.md'), 'utf8'));
  const single = location.replace('/data/ {', `/single/ { alias ${home}/data/; max_ranges 1;`);
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((name) => `${name}_temp_path ${home}/${name};`).join(' ');
  fs.mkdirSync(path.join(home, 'data'));
  fs.writeFileSync(path.join(home, 'nginx.conf'), `daemon off; master_process off; pid nginx.pid; events {}
    http { log_format ranges '$request_method $status $http_range'; access_log log ranges; ${temporary}
      server { listen 127.0.0.1:${port}; root ${home}; ${location} ${single} } }`);
  const child = spawn(process.env.NGINX ?? 'nginx', ['-p', home, '-c', 'nginx.conf', '-e', 'stderr'], { stdio: 'ignore' });
  const origin = `http://127.0.0.1:${port}`;
  while (!(await fetch(origin).then(() => true, () => false))) {
    if (child.exitCode !== null) throw new Error('nginx did not start.');
    await new Promise((done) => setTimeout(done, 50));
  }
  const close = () => (child.kill(), fs.rmSync(home, { recursive: true, force: true }));
  return { origin, folder: path.join(home, 'data'), log: () => fs.readFileSync(path.join(home, 'log'), 'utf8'), close };
}
