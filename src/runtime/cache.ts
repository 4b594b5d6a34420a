// Costly things that one model after another can share: each is kept for as long as what it is made of stays the same.

/** Equal as data. Functions and other objects with a life of their own are equal only to themselves. */
export function isSame(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (!a || !b || typeof a !== 'object' || typeof b !== 'object') return false;
  if (Array.isArray(a) || ArrayBuffer.isView(a)) {
    const ours = a as unknown[];
    const theirs = b as unknown[];
    return ours.length === theirs.length && ours.every((entry, k) => isSame(entry, theirs[k]));
  }
  if (a instanceof Map && b instanceof Map) return isSame([...a], [...b]);
  return isPlain(a) && isPlain(b) && isSame(Object.entries(a), Object.entries(b));
}

/** A notebook's cells have an Object of their own, so that the prototype itself cannot be compared. */
export function isPlain(value: unknown): value is Record<string, unknown> {
  return !!value && typeof value === 'object' && !Object.getPrototypeOf(Object.getPrototypeOf(value) ?? value);
}

export interface Shelf<Item> {
  item?: Item;
}

export class Stock {
  private readonly shelves = new Map<string, Shelf<unknown> & { readonly ingredients: unknown }>();

  /** The shelf of this name, emptied if its item was made of something else. No ingredient may be a user's own object. */
  shelf<Item>(name: string, ingredients: unknown): Shelf<Item> {
    if (!isSame(this.shelves.get(name)?.ingredients, ingredients)) {
      this.discard(name);
      this.shelves.set(name, { ingredients });
    }
    return this.shelves.get(name) as Shelf<Item>;
  }

  private discard(name: string): void {
    (this.shelves.get(name)?.item as { release?(): void } | undefined)?.release?.();
    this.shelves.delete(name);
  }

  /** Frees everything, but for the shelves that are named. */
  release(...spared: string[]): void {
    for (const name of this.shelves.keys()) if (!spared.includes(name)) this.discard(name);
  }
}
