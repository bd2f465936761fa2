// What the console keeps across reloads. A browser may allow no storage, or have no room.

export function recall(name: string): unknown {
  try {
    return JSON.parse(localStorage.getItem(`rootscope ${name}`) ?? 'null');
  } catch {
    return null;
  }
}

export function remember(name: string, value: unknown): void {
  try {
    localStorage.setItem(`rootscope ${name}`, JSON.stringify(value));
  } catch {
    // It then lasts until the page is left.
  }
}

