// What a tree handle's queries run over: a chain of trees, with friends, aliases and a list of entries.
import type { Question, WireDataset, WireMember } from '../protocol.js';
import type { LongCall } from '../rootscope.js';
import type { OpenFile } from './file.js';

export interface Member {
  file: OpenFile;
  path: string;
  entries: number;
}

export interface Friend {
  alias: string;
  members: Member[];
  index?: string[];
}

const onWire = ({ file, path, entries }: Member): WireMember => ({ file: file.id, fileName: file.name, path, entries });

export class Dataset {
  constructor(
    readonly members: Member[],
    readonly friends: Friend[] = [],
    readonly aliases: [string, string][] = [],
    /** In order, each once. */
    readonly list?: Float64Array,
  ) {}

  /** Of the trees, whatever the list leaves out. */
  get allEntries(): number {
    return this.members.reduce((sum, { entries }) => sum + entries, 0);
  }

  get files(): OpenFile[] {
    return [...new Set([this, ...this.friends].flatMap(({ members }) => members.map(({ file }) => file)))];
  }

  with({ members = this.members, friends = this.friends, aliases = this.aliases, list = this.list }: Partial<Dataset>): Dataset {
    return new Dataset(members, friends, aliases, list);
  }

  onWire(): WireDataset {
    const { members, friends, aliases, list } = this;
    return {
      members: members.map(onWire),
      friends: friends.map((friend) => ({ ...friend, members: friend.members.map(onWire) })),
      aliases,
      list: list && new Uint8Array(list.buffer, list.byteOffset, list.byteLength),
    };
  }

  ask<T>(question: Question, options?: LongCall): Promise<T> {
    return this.members[0]!.file.ask({ ask: [this.onWire(), question] }, options, this.files);
  }
}
