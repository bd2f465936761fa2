// The project's own server, and a second origin that can misbehave. Both are on loopback.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { DATA, PROJECT } from './files.js';

/** Runs `cargo xtask serve` on the built site. */
export async function serveSite(...paths) {
  if (!process.env.XTASK) throw new Error('Run this through `cargo xtask test` or `cargo xtask bench`.');
  return started(process.env.XTASK, ['serve', '--no-build', '--port', '0', ...paths], { CARGO_MANIFEST_DIR: path.join(PROJECT, 'crates/xtask') });
}

export const serveByCommand = (...paths) => started(process.env.ROOTSCOPE, ['serve', '--site', path.join(PROJECT, 'dist'), '--port', '0', ...paths]);

/** Starts a server that prints its address. */
export function started(program, words, variables) {
  const child = spawn(program, words, { env: { ...process.env, ...variables }, stdio: ['ignore', 'pipe', 'inherit'] });
  return new Promise((resolve, reject) => {
    let printed = '';
    child.on('exit', () => reject(new Error('The server did not start.')));
    child.stdout.on('data', (chunk) => {
      const [, start] = /(http\S+)\n/.exec((printed += chunk)) ?? [];
      if (start) resolve({ start, origin: new URL(start).origin, close: () => child.kill() });
    });
  });
}

const TYPES = { '.js': 'text/javascript', '.wasm': 'application/wasm', '.html': 'text/html', '.css': 'text/css', '.svg': 'image/svg+xml' };
const FOLDERS = { site: path.join(PROJECT, 'dist'), data: DATA };

/** Serves `/MOOD/site/…` and `/MOOD/data/…`. `log` has each request; `hold` keeps requests for data waiting while it is set. */
export async function serveElsewhere() {
  const state = { log: [], hold: false };
  const server = http.createServer((request, response) => {
    const [, mood, folder, ...rest] = new URL(request.url, 'http://x').pathname.split('/');
    const end = (status, body = '', headers = {}) => response.writeHead(status, headers).end(body);
    if (mood !== 'no-cors') {
      response.setHeader('Access-Control-Allow-Origin', '*').setHeader('Access-Control-Expose-Headers', '*');
      response.setHeader('Access-Control-Allow-Headers', mood === 'no-preflight' ? 'none' : 'Range, Authorization');
    }
    if (mood === 'strict') response.setHeader('Content-Security-Policy', "script-src 'self' 'wasm-unsafe-eval'");
    if (request.method === 'OPTIONS') return end(204);
    if (mood === 'blank') return end(200, '<!doctype html><body>', { 'Content-Type': 'text/html' });
    if (mood === 'password' && request.headers.authorization !== `Basic ${btoa('user:open sesame')}`) return end(401);
    const file = path.join(FOLDERS[folder] ?? '', ...rest);
    if (!FOLDERS[folder] || !fs.existsSync(file)) return end(404);

    const bytes = fs.readFileSync(file);
    const asked = request.headers.range?.slice(6).split(',').map((range) => range.split('-').map(Number)) ?? [];
    const ranges = mood === 'no-ranges' || (mood === 'one-range' && asked.length > 1) ? [] : asked.map(([from, to]) => [from, Math.min(to, bytes.length - 1)]);
    const entry = { file: rest.join('/'), ranges, bytes: ranges.reduce((sum, [from, to]) => sum + to - from + 1, 0) || bytes.length, dropped: false };
    state.log.push(entry);
    if (state.hold && folder === 'data') return response.on('close', () => (entry.dropped = true));
    const range = ([from, to]) => `bytes ${from}-${to}/${bytes.length}`;
    const slice = ([from, to]) => bytes.subarray(from, to + 1);
    if (ranges.length === 0) return end(200, bytes, { 'Content-Type': TYPES[path.extname(file)] ?? 'application/octet-stream' });
    if (ranges.length === 1) return end(206, slice(ranges[0]), { 'Content-Range': range(ranges[0]) });
    const parts = ranges.flatMap((each) => [Buffer.from(`\r\n--x\r\nContent-Range: ${range(each)}\r\n\r\n`), slice(each)]);
    return end(206, Buffer.concat([...parts, Buffer.from('\r\n--x--\r\n')]), { 'Content-Type': 'multipart/byteranges; boundary=x' });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return Object.assign(state, { origin: `http://127.0.0.1:${server.address().port}`, close: () => server.close().closeAllConnections() });
}
