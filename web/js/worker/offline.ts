// offline.js: the service worker, which keeps one version of the site. A newer one waits until all tabs of the older
// have closed, so no page ever has files of both.

/** The hash of each file, and those that are fetched at once. The build fills these in. */
declare const SITE: { version: string; hashes: Record<string, string>; first: string[] };

const scope = globalThis as unknown as ServiceWorkerGlobalScope;
const home = new URL('./', location.href).href;
const PREFIX = `rootscope ${home} `;
const STORE = PREFIX + SITE.version;

async function kept(name: string): Promise<Response> {
  const cache = await caches.open(STORE);
  const known = await cache.match(home + name);
  if (known) return known;
  const whole = (mode: RequestCache): Promise<Response> => fetch(home + name, { integrity: SITE.hashes[name], cache: mode });
  const fetched = await whole('force-cache').catch(() => whole('reload'));
  // A response that was redirected cannot answer a navigation.
  const response = new Response(await fetched.blob(), { headers: [...fetched.headers].filter(([header]) => !/^content-(encoding|length)$/.test(header)) });
  await cache.put(home + name, response.clone()).catch(() => {});
  return response;
}

const keepAll = (names: string[]): Promise<unknown> => Promise.all(names.map(kept));

scope.addEventListener('install', (event) => event.waitUntil(keepAll(SITE.first)));

scope.addEventListener('activate', (event) => {
  const stale = async () => Promise.all((await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== STORE).map((name) => caches.delete(name)));
  event.waitUntil(stale().then(() => scope.clients.claim()));
});

/** The page names what it has used before this was running, or asks for everything. */
scope.addEventListener('message', (event) => {
  const names = Object.keys(SITE.hashes).filter((name) => event.data === 'all' || event.data.includes(home + name));
  event.waitUntil(keepAll(names).catch(() => {}));
});

scope.addEventListener('fetch', (event) => {
  const address = event.request.url.split(/[?#]/)[0]!;
  const name = address === home ? 'index.html' : address.slice(home.length);
  if (event.request.method !== 'GET' || !address.startsWith(home) || !Object.hasOwn(SITE.hashes, name)) return;
  const statusText = 'there is no network, or the site has been updated: close all its tabs, and open it again';
  event.respondWith(kept(name).catch(() => new Response('', { status: 503, statusText })));
});
