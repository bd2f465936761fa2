// One interpreter, in its own worker. Its variables last as long as that does.
import type { Failure, Found, FromInterpreter, MacroRequest, Picture, Printed, Settings, ToInterpreter, Written } from '../macro-protocol.js';
import type { Services } from '../page/macros.js';
import { messageOf } from '../protocol.js';

export interface Surroundings extends Settings {
  /** The names that `find` knows. */
  files(): string[];
  find(name: string, asRoot: boolean): Promise<Found | undefined>;
  print(printed: Printed[]): void;
  show(picture: Picture): void;
  offer(written: Written): void;
}

/** With `isFatal`, the session has ended. */
export type MacroFailure = Error & Failure & { isFatal?: boolean };

export class Session {
  private readonly worker: Worker;
  private readonly started: Promise<void>;
  private call?: { resolve(value: unknown): void; reject(reason: unknown): void };
  private ending?: Error;

  constructor(private readonly services: Services, private readonly surroundings: Surroundings) {
    const { isLive, keptCharacters } = surroundings;
    this.worker = services.startWorker('interpreter.js');
    this.worker.addEventListener('message', ({ data }: MessageEvent<FromInterpreter>) => this.ending ?? this.receive(data));
    this.worker.addEventListener('error', ({ message }) =>
      message ? this.crash(message) : this.end("The interpreter could not start. The page's content security policy may forbid it, or interpreter.js is missing."));
    this.started = services.interpreterModule().then((module) => this.tell({ type: 'start', module, isLive, keptCharacters }), (error) => this.end(messageOf(error)));
  }

  /** One at a time. It rejects with a `MacroFailure`. */
  ask<T>(request: MacroRequest): Promise<T> {
    return new Promise<T>((resolve, reject) => {
      if (this.ending) throw this.ending;
      this.call = { resolve, reject };
      void this.started.then(() => this.tell({ type: 'call', request, files: this.surroundings.files() }));
    });
  }

  stop(): void {
    void this.started.then(() => this.tell({ type: 'stop' }));
  }

  end(cause: string): void {
    this.worker.terminate();
    this.ending ??= Object.assign(new Error(cause), { isFatal: true });
    this.call?.reject(this.ending);
  }

  private crash(cause: string): void {
    this.end(`The interpreter has stopped, from lack of memory or a fault in Rootscope: ${cause}`);
  }

  private tell(message: ToInterpreter): void {
    this.worker.postMessage(message);
  }

  private receive(message: FromInterpreter): void {
    switch (message.type) {
      case 'reply':
        return this.call?.resolve(message.value);
      case 'error':
        return this.call?.reject(Object.assign(new Error(message.failure.message), message.failure));
      case 'panic':
        return this.crash(message.message);
      case 'print':
        return this.surroundings.print(message.printed);
      case 'show':
        return this.surroundings.show(message.picture);
      case 'offer':
        return this.surroundings.offer(message.written);
      case 'find': {
        const asked = { type: 'found', question: message.question } as const;
        return void this.surroundings.find(message.name, message.asRoot).then((found) => this.tell({ ...asked, found }), (error) => this.tell({ ...asked, error: messageOf(error) }));
      }
      case 'read': {
        const asked = { type: 'bytes', read: message.read } as const;
        void this.services.readForWorker(message.source, message.spans).then((parts) => this.tell({ ...asked, parts }), (error) => this.tell({ ...asked, error: messageOf(error) }));
      }
    }
  }
}

