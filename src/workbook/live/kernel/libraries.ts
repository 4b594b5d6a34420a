// The large libraries that the kernel asks the page for when a cell first needs them.
import type { LibraryName } from '../scripts.js';
import { tellPage, type ToKernel } from './messages.js';

type Delivery = Extract<ToKernel, { kind: 'library' }>;

const loaded = new Map<LibraryName, Promise<unknown>>();
const waiting = new Map<LibraryName, (delivery: Delivery) => void>();

async function fetchLibrary(name: LibraryName): Promise<unknown> {
  const { source, error } = await new Promise<Delivery>((resolve) => {
    waiting.set(name, resolve);
    tellPage({ kind: 'library', name });
  });
  // The source is that of a function, which gives the library's exports.
  if (source) return globalThis.eval(`(${source})()`);
  loaded.delete(name);
  throw new Error(error);
}

export function loadLibrary(name: LibraryName): Promise<unknown> {
  const loading = loaded.get(name) ?? fetchLibrary(name);
  loaded.set(name, loading);
  return loading;
}

export function receiveLibrary(delivery: Delivery): void {
  waiting.get(delivery.name)?.(delivery);
}
