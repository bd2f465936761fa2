// Makes sources for a session of the files that it may read.
import type { Found, Printed } from '../macro-protocol.js';
import type { OpenFile } from '../page/file.js';

export type Input = OpenFile | Blob | URL;

export const isUrl = (name: string): boolean => /^[a-z][a-z\d+.-]+:\/\//i.test(name) && URL.canParse(name);

export const withoutDot = (name: string): string => name.replace(/^(file:)?(\.\/)*/, '');

export class Inputs {
  private readonly opened: OpenFile[] = [];
  /** The page's own sources count up from 0. */
  private nextId = -1;

  constructor(private readonly open: (source: Blob | string) => Promise<OpenFile>, private readonly print: (printed: Printed[]) => void) {}

  /** With `asRoot`, a table or an archive is converted, and a damaged file recovered. Without, the bytes are as they are. */
  async source(input: Input, asRoot: boolean): Promise<Found> {
    if (!(input instanceof Blob || input instanceof URL)) {
      if (input.closed) throw new Error(`${input.name} has been closed.`);
      if (!asRoot) return input.earlier[0] ?? input.source;
      this.print(input.notices.map((notice) => [`${input.name}: ${notice}\n`, true]));
      return input.source;
    }
    if (!asRoot && input instanceof URL && !/^https?:$/.test(input.protocol)) throw new Error(`A browser cannot read ${input.protocol}// addresses.`);
    if (!asRoot) return input instanceof URL ? input.href : { id: this.nextId--, location: { kind: 'blob', blob: input } };
    const file = await this.open(input instanceof URL ? input.href : input);
    this.opened.push(file);
    return this.source(file, true);
  }

  close(): void {
    for (const file of this.opened.splice(0)) void file.close();
  }
}

