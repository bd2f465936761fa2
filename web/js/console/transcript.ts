// What has been typed and printed. It is only ever set as text, and its oldest part goes when it is full.
import { make } from '../tools/controls.js';

export const MOST_CHARACTERS = 200_000;
const MOST_ENTRIES = 2000;
/** Printed text is added to the last entry until that is this long, which keeps each new layout small. */
const ENTRY_CHARACTERS = 4000;

export type Tone = 'command' | 'printed' | 'warning' | 'error' | 'remark';

export class Transcript {
  readonly element = make('div', { className: 'transcript', role: 'log', ariaLabel: 'Output', tabIndex: 0 });
  private readonly cut = make('div', { className: 'remark' }, 'Earlier output has been dropped.');
  private characters = 0;
  /** The entry that printed text may go on in. */
  private open?: HTMLElement;
  /** Whether it was scrolled to its end before what has been added since the last frame. */
  private follows?: boolean;

  print(text: string, tone: Tone): void {
    const last = this.open;
    if (last?.className !== tone || (last.textContent.length > ENTRY_CHARACTERS && last.textContent.endsWith('\n'))) this.open = this.add(tone);
    this.grow(text.length, () => this.open!.append(text));
  }

  add(tone: Tone, ...parts: (Node | string)[]): HTMLElement {
    const entry = make('div', { className: tone }, ...parts);
    this.open = undefined;
    this.grow(entry.textContent.length, () => this.element.append(entry));
    if (tone === 'command') this.follows = true;
    return entry;
  }

  remove(entry?: HTMLElement): void {
    if (entry?.parentNode) this.characters -= entry.textContent.length;
    entry?.remove();
  }

  clear(): void {
    [this.characters, this.open] = [0, undefined];
    this.element.replaceChildren();
  }

  private grow(characters: number, append: () => void): void {
    const { element } = this;
    if (this.follows === undefined) {
      this.follows = element.scrollHeight - element.scrollTop - element.clientHeight < 30;
      requestAnimationFrame(() => {
        if (this.follows) element.scrollTop = element.scrollHeight;
        this.follows = undefined;
      });
    }
    append();
    this.characters += characters;
    if (this.characters <= MOST_CHARACTERS && element.childElementCount <= MOST_ENTRIES) return;
    this.cut.remove();
    while ((this.characters > MOST_CHARACTERS || element.childElementCount > MOST_ENTRIES) && element.childElementCount > 1) {
      this.characters -= element.firstChild!.textContent!.length;
      element.firstChild!.remove();
    }
    // One line without an end can fill it by itself.
    const only = element.firstChild!;
    if (element.childElementCount === 1) this.characters = (only.textContent = only.textContent!.slice(-MOST_CHARACTERS / 2)).length;
    element.prepend(this.cut);
  }
}

