// The files that elements show. All that name one URL share one opening of it.
import type { Progress } from '../rootscope.js';
import { type OpenFile, open } from './file.js';

type Source = string | Blob;

interface Opening {
  file: Promise<OpenFile>;
  since: number;
  /** Each user's ear for progress. */
  users: Set<(progress: Progress) => void>;
  controller: AbortController;
}

const latest = new Map<Source, Opening>();

/** `key` tells a URL with cookies from the same without. */
function start(key: Source, source: Source, credentials?: 'include'): Opening {
  const [users, controller] = [new Set<(progress: Progress) => void>(), new AbortController()];
  const file = open(source, { isForShow: true, credentials, signal: controller.signal, onProgress: (progress) => users.forEach((hear) => hear(progress)) });
  const opening = { file, since: performance.now(), users, controller };
  file.catch(() => latest.get(key) === opening && latest.delete(key));
  latest.set(key, opening);
  return opening;
}

/** A file that was opened no more than `maxAge` milliseconds ago. It is closed once all its users have been aborted. */
export function borrow(source: Source, credentials: 'include' | undefined, maxAge: number, signal: AbortSignal, onProgress: (progress: Progress) => void): Promise<OpenFile> {
  const whole = typeof source === 'string' && URL.canParse(source, document.baseURI) ? new URL(source, document.baseURI).href : source;
  const key = typeof whole === 'string' && credentials ? `${credentials} ${whole}` : whole;
  const known = latest.get(key);
  const opening = known && performance.now() - known.since <= maxAge ? known : start(key, whole, credentials);
  const user = (progress: Progress): void => onProgress(progress);
  opening.users.add(user);
  signal.addEventListener('abort', () => {
    opening.users.delete(user);
    // An element that is only moved, or given another item, asks again at once.
    setTimeout(() => {
      if (opening.users.size) return;
      if (latest.get(key) === opening) latest.delete(key);
      opening.controller.abort();
      opening.file.then((file) => file.close(), () => {});
    });
  });
  return opening.file;
}
