// Small helpers for the parts of a plot that are DOM. Text is only ever set as text.
import { messageOf } from '../protocol.js';

export function element<K extends keyof HTMLElementTagNameMap>(tag: K, className: string, parent: ParentNode): HTMLElementTagNameMap[K] {
  return parent.appendChild(Object.assign(document.createElement(tag), { className }));
}

const sheets = new Map<string, CSSStyleSheet>();

/** A shadow root keeps the page's selectors out, and a constructed style sheet passes any content security policy. */
export function shadow(host: Element, css: string): ShadowRoot {
  if (!sheets.has(css)) sheets.set(css, new CSSStyleSheet()).get(css)!.replaceSync(css);
  return Object.assign(host.attachShadow({ mode: 'open' }), { adoptedStyleSheets: [sheets.get(css)!] });
}

/** Shows a box at its left, top, width and height, or hides it. */
export function place(box: HTMLElement, sides: ArrayLike<number> | undefined): void {
  box.hidden = !sides;
  const [left, top, width, height] = Array.from(sides ?? [], (side) => `${side}px`);
  if (sides) Object.assign(box.style, { left, top, width, height });
}

export function download(file: Blob, name: string): void {
  const href = URL.createObjectURL(file);
  Object.assign(document.createElement('a'), { href, download: name.replace(/[^\p{L}\p{N}._+-]+/gu, '_') }).click();
  // The browser reads the file some time after the click.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export async function copyPicture(make: () => Promise<Blob>): Promise<void> {
  if (!navigator.clipboard?.write) throw new Error('The browser gives this page no clipboard: that needs https. Save a PNG instead.');
  // Safari counts the click as spent if anything is awaited before the clipboard is asked.
  const picture = make();
  const refusal = navigator.clipboard.write([new ClipboardItem({ 'image/png': picture })]).then(() => '', messageOf);
  await picture;
  if (await refusal) throw new Error(`The browser refused to copy the picture: ${await refusal}`);
}

let pause: Promise<unknown> | undefined;

/** Measures after the messages that are waiting have been heard, with all others that do so: the page is laid out once for them. */
export async function measureTogether<T>(measure: () => T): Promise<T> {
  // Unlike a frame or a timer, this is not put off in a hidden tab.
  pause ??= new Promise((done) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => done((pause = void port1.close()));
    port2.postMessage(0);
  });
  await pause;
  return measure();
}
