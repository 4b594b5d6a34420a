// The files of a browser, which are in memory: the package's data, and what the reader has dropped in or saved.
import { InputError } from '../runtime/errors.js';
import type { HostFile } from '../runtime/host.js';
import { DATA } from './data.generated.js';

const kept = new Map<string, Uint8Array>();

/** The parts of a path, with `.` and `..` resolved. A file from Windows has backslashes. */
function partsOf(path: string): string[] {
  const parts: string[] = [];
  for (const part of String(path).split(/[/\\]/)) {
    if (part === '..') parts.pop();
    else if (part !== '' && part !== '.') parts.push(part);
  }
  return parts;
}

export function fileName(path: string): string {
  return partsOf(path).at(-1) ?? '';
}

export function besideFile(file: string, path: string): string {
  return partsOf(`${file}/../${path}`).join('/');
}

/** A file of the package's data/ folder. */
export function packageFile(name: string): Uint8Array {
  if (!Object.hasOwn(DATA, name)) throw new InputError('No such file.');
  return Uint8Array.from(atob(DATA[name]), (character) => character.charCodeAt(0));
}

/** Gives the bytes that it keeps. */
export function keepFile(path: string, contents: string | Uint8Array): Uint8Array {
  const bytes =
    typeof contents === 'string'
      ? new TextEncoder().encode(contents)
      : new Uint8Array(contents.buffer, contents.byteOffset, contents.byteLength).slice();
  kept.set(partsOf(path).join('/'), bytes);
  return bytes;
}

/** A dropped file has no folder, and so stands for any path that ends in its name and leads to no other file. */
export function readFile(path: string): HostFile {
  const exact = partsOf(path).join('/');
  if (!kept.has(exact) && Object.hasOwn(DATA, exact)) return { realPath: exact, bytes: packageFile(exact) };
  const realPath = kept.has(exact) ? exact : fileName(path);
  const bytes = kept.get(realPath);
  if (bytes) return { realPath, bytes };
  const known = [...kept.keys(), ...Object.keys(DATA).filter((name) => name.startsWith('examples/'))];
  throw new InputError(`No such file. Drop it onto the page, which has only these: ${known.join(', ')}.`);
}
