// One HTTP request, with retries, and errors that name the cause and the remedy.
import type { Access } from '../protocol.js';

/** A URL, with what the user has allowed to be sent to it. */
export type Address = Access & { url: string };

/** Milliseconds before each further try, and the most that a server may ask for instead. */
const BACK_OFF = [100, 500, 2000];
const LONGEST_WAIT = 10_000;

/** The browser gave no answer, and does not say why. */
export class Unreachable extends Error {}

/** The URL without anything secret, to name it by in messages. */
export function shown(url: string): string {
  const { origin, pathname, protocol } = new URL(url);
  return origin === 'null' || protocol === 'blob:' ? `the ${protocol} URL` : origin + pathname;
}

/** Browsers keep cookies to their own site, and drop the Authorization header when a redirect leads to another origin. */
function send({ url, token, credentials }: Address, init: RequestInit & { headers: Record<string, string> }): Promise<Response> {
  // fetch refuses a URL with a user and password in it, so they go in a header.
  const bare = new URL(url);
  if (bare.username || bare.password) {
    init.headers.Authorization = `Basic ${btoa(unescape(`${bare.username}:${bare.password}`))}`;
    bare.username = bare.password = '';
  }
  if (token) init.headers.Authorization = `Bearer ${token}`;
  // With its cache on, the browser makes requests for one URL wait for each other.
  return fetch(bare, { cache: 'no-store', credentials: credentials === 'include' ? 'include' : 'omit', ...init });
}

function refusal(url: string, { status, statusText }: Response): Error {
  const answer = `The server answered ${status}${statusText && ` (${statusText})`} for ${shown(url)}.`;
  if (status === 404 || status === 410) return new Error(`${answer} There is no file at that address; check it for typing errors.`);
  if (status === 401 || status === 403) {
    return new Error(`${answer} The file is private or the link has expired. Sign in, get a new link, or download the file and drop it here.`);
  }
  return new Error(`${answer} Try again later, or download the file and drop it here.`);
}

/** In milliseconds. The header has seconds, or a date. */
function waitAskedBy({ headers }: Response): number {
  const text = headers.get('Retry-After') ?? '';
  return 1000 * Number(text) || Date.parse(text) - Date.now() || 0;
}

/**
 * Asks for byte ranges, and passes the response to `receive`. A busy server or a cut connection is tried again;
 * no answer at all only if `patient`.
 */
export async function request<T>(
  address: Address,
  ranges: string,
  { signal, patient }: { signal: AbortSignal; patient: boolean },
  receive: (response: Response) => Promise<T>,
): Promise<T> {
  const { url } = address;
  for (let attempt = 0; ; attempt++) {
    let response: Response | undefined;
    let wait = BACK_OFF[attempt];
    try {
      response = await send(address, { signal, headers: { Range: `bytes=${ranges}` } });
      if (response.ok || response.status === 416) return await receive(response);
      void response.body?.cancel().catch(() => {});
      if (wait === undefined || (response.status !== 429 && response.status < 500)) throw refusal(url, response);
      wait = Math.min(Math.max(wait, waitAskedBy(response)), LONGEST_WAIT);
    } catch (error) {
      // A TypeError is all that the browser tells of a failure of the network.
      if (!(error instanceof TypeError)) throw error;
      if (wait === undefined || !(response || patient)) {
        throw new Unreachable(`The connection to ${shown(url)} was lost. Check the network, and try again.`, { cause: error });
      }
    }
    await new Promise((resolve) => setTimeout(resolve, wait));
  }
}

/** Finds out why a URL gave no answer. A server that lacks CORS still answers a request whose reply stays hidden. */
export async function diagnose({ url, token, credentials }: Address, signal: AbortSignal): Promise<Error> {
  const { protocol, host } = new URL(url);
  const answers = await send({ url }, { signal, method: 'HEAD', mode: 'no-cors', headers: {} }).then(() => true, () => false);
  if (answers) {
    return new Error(
      `The server ${host} does not let other sites read ${shown(url)} (CORS). Ask its administrator to send ` +
        `Access-Control-Allow-Origin${credentials ? ' with Access-Control-Allow-Credentials' : ''} and to allow the Range header${token ? ' and Authorization' : ''}, ` +
        'or download the file and drop it here.',
    );
  }
  if (protocol === 'http:' && self.origin.startsWith('https:')) {
    return new Error(`A secure page may not read ${shown(url)}. Use an https:// address, or download the file and drop it here.`);
  }
  return new Error(`The server of ${shown(url)} cannot be reached. Check the address and the network.`);
}
