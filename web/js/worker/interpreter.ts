// interpreter.js: the worker that macros run in. They reach nothing but `page`, and each file only if the page gives it.
import init, { Interpreter } from '../../generated/interpreter.js';
import type { Failure, Found, FromInterpreter, MacroRequest, Printed, Settings, ToInterpreter } from '../macro-protocol.js';
import { messageOf } from '../protocol.js';
import { probe } from './http.js';
import type { Reader } from './reader.js';
import { hearAnswer, readerOf } from './readers.js';

/** A macro lets messages in, and sends what it has printed, this often. */
const BUSY_MS = 50;
/** The least time between two rounds of pictures of a running macro. */
const PICTURE_MS = 150;
/** Work that has come to no pause this long after a Stop is waiting for bytes, and is dropped. */
const GIVE_UP_MS = 300;

let interpreter: Promise<Interpreter>;
let settings: Settings;
let [files, printed, characters]: [string[], Printed[], number] = [[], [], 0];
let paused = 0;
/** A round has a picture for each canvas that is changing, and one more, so that a new canvas gets its turn. */
let round = { start: -Infinity, left: 0, canvases: new Set<string>(), cost: 0 };
let pictureStart = 0;
let stopping = new AbortController();
const questions = new Map<number, (found?: Found, error?: string) => void>();
let nextQuestion = 0;

function flush(): void {
  postMessage({ type: 'print', printed } satisfies FromInterpreter);
  [printed, characters] = [[], 0];
}

function send(message: FromInterpreter): void {
  if (printed.length) flush();
  postMessage(message);
}

const panic = (message: string): void => send({ type: 'panic', message });
Object.assign(globalThis, { reportPanic: panic });

/** Unlike a timer, a message to itself is put off neither by 4 ms nor in a hidden tab. */
const { port1, port2 } = new MessageChannel();

/** The bytes that it is given are views of the module's memory. */
const page = {
  print(text: string, isWarning: boolean): void {
    const last = printed.at(-1);
    if (last?.[1] === isWarning && last[0].length < 10_000) last[0] += text;
    else printed.push([text, isWarning]);
    characters += text.length;
    while (characters - printed[0]![0].length > settings.keptCharacters) characters -= printed.shift()![0].length;
  },

  pause(): Promise<void> | undefined {
    if (performance.now() - paused < BUSY_MS) return undefined;
    flush();
    return new Promise((resolve) => {
      port1.onmessage = () => resolve(void (paused = performance.now()));
      port2.postMessage(0);
    });
  },

  isStopped: (): boolean => stopping.signal.aborted,
  now: (): number => (performance.timeOrigin + performance.now()) / 1000,
  files: (): string[] => files,

  async open(name: string, asRoot: boolean): Promise<Reader | undefined> {
    const found = await new Promise<Found | undefined>((resolve, reject) => {
      questions.set(nextQuestion, (given, error) => (error ? reject(new Error(error)) : resolve(given)));
      send({ type: 'find', question: nextQuestion++, name, asRoot });
    });
    return typeof found === 'string' ? (await probe({ url: found }, stopping.signal, () => {})).reader : found && readerOf(found);
  },

  offer(name: string, bytes: Uint8Array<ArrayBuffer>, isPicture: boolean): void {
    send({ type: 'offer', written: isPicture ? { name, drawable: bytes.slice() } : { name, file: new Blob([bytes]) } });
  },

  wantsPictures(): boolean {
    pictureStart = performance.now();
    // Pictures take at most a fifth of the macro's time.
    if (pictureStart >= round.start + Math.max(PICTURE_MS, 5 * round.cost)) round = { start: pictureStart, left: round.canvases.size + 1, canvases: new Set(), cost: 0 };
    return settings.isLive && round.left-- > 0;
  },

  showCanvas(id: string, name: string, title: string, drawable: Uint8Array): void {
    send({ type: 'show', picture: { id, name, title, drawable: drawable.slice() } });
    round.canvases.add(id);
    round.cost += performance.now() - pictureStart;
  },

  showGeometry(id: string, name: string, file: Uint8Array<ArrayBuffer>, item: string, option: string): void {
    send({ type: 'show', picture: { id, name, file: new Blob([file]), item, option } });
  },
};

async function answer(request: MacroRequest): Promise<void> {
  const { signal } = (stopping = new AbortController());
  const giveUp = new Promise((resolve) => signal.addEventListener('abort', () => setTimeout(resolve, GIVE_UP_MS)));
  const started = await interpreter;
  [paused, round.start] = [performance.now(), -Infinity];
  await started.serve(request, giveUp).then(
    (value) => send({ type: 'reply', value }),
    (failure: Failure | Error) => send({ type: 'error', failure: failure instanceof Error ? { message: failure.message } : failure }),
  );
}

// Running out of memory or stack traps without a panic, in a task that no call is waiting on.
addEventListener('error', (event) => panic(event.message));
addEventListener('unhandledrejection', (event) => panic(messageOf(event.reason)));

addEventListener('message', ({ data }: MessageEvent<ToInterpreter>) => {
  switch (data.type) {
    case 'start':
      settings = data;
      interpreter = init({ module_or_path: data.module }).then(() => Interpreter.start(page));
      break;
    case 'call':
      files = data.files;
      void answer(data.request);
      break;
    case 'stop':
      stopping.abort();
      break;
    case 'found':
      questions.get(data.question)?.(data.found, data.error);
      questions.delete(data.question);
      break;
    case 'bytes':
      hearAnswer(data);
  }
});

