// HDF5 files as bytes. The library works on a file system in memory, so a link in a file can reach nothing else.
import type { Dataset, File, Group } from 'h5wasm';
import { InputError } from '../../runtime/errors.js';

export type Tree = { readonly [name: string]: Tree | Float64Array | Int32Array | string };

export interface Hdf5Reader {
  has(path: string): boolean;
  /** The numbers of a dataset, of whatever type. */
  numbers(path: string): Float64Array;
  text(path: string): string | undefined;
}

/** The most that deflate can shrink data by. */
const MAX_COMPRESSION = 1032;
/** Half a gibibyte of doubles. A file that claims more in one dataset could exhaust the memory. */
const MAX_NUMBERS = 2 ** 26;
const SIGNATURE = [0x89, 0x48, 0x44, 0x46, 0x0d, 0x0a, 0x1a, 0x0a];

let filesMade = 0;

export function isHdf5(bytes: Uint8Array): boolean {
  return SIGNATURE.every((byte, k) => bytes[k] === byte);
}

async function withFile<Result>(
  bytes: Uint8Array | undefined,
  use: (file: File) => Result,
): Promise<[Result, Uint8Array]> {
  const h5wasm = await import('h5wasm');
  const module = await h5wasm.ready;
  module.activate_throwing_error_handler();
  const name = `/${filesMade}.hdf5`;
  filesMade++;
  module.FS.writeFile(name, bytes ?? new Uint8Array());
  try {
    const file = new h5wasm.File(name, bytes ? 'r' : 'w');
    let result: Result;
    try {
      result = use(file);
    } finally {
      file.close();
    }
    return [result, bytes ?? module.FS.readFile(name)];
  } finally {
    module.FS.unlink(name);
  }
}

function fileReader(file: File, fileBytes: number): Hdf5Reader {
  function has(path: string): boolean {
    const names = path.split('/');
    return names.every((name, k) => {
      const parent = file.get(`/${names.slice(0, k).join('/')}`) as Group;
      return parent.keys?.().includes(name);
    });
  }
  function valueAt(path: string): unknown {
    if (!has(path)) throw new InputError(`${path}: This is missing.`);
    const dataset = file.get(path) as Dataset;
    if (!dataset?.metadata) throw new InputError(`${path}: This is no dataset.`);
    const { total_size: count, size, chunks } = dataset.metadata;
    if (count * size > fileBytes * (chunks ? MAX_COMPRESSION : 1) || count > MAX_NUMBERS) {
      throw new InputError(`${path}: It claims ${count} entries, more than the file can hold or than ${MAX_NUMBERS}.`);
    }
    return count > 0 ? dataset.value : [];
  }
  return {
    has,
    numbers(path) {
      const value = valueAt(path);
      const list = typeof value === 'object' ? (value as ArrayLike<number>) : [value];
      // Converting one entry at a time is slow, and only big integers and text need it.
      const numbers =
        typeof list[0] === 'number' ? new Float64Array(list as ArrayLike<number>) : Float64Array.from(list, Number);
      const bad = numbers.findIndex((number) => !Number.isFinite(number));
      if (bad >= 0) throw new InputError(`${path}[${bad}]: This is not a finite number.`);
      return numbers;
    },
    text: (path) => (has(path) ? String(valueAt(path)) : undefined),
  };
}

export async function readHdf5<Result>(bytes: Uint8Array, read: (reader: Hdf5Reader) => Result): Promise<Result> {
  if (!isHdf5(bytes)) throw new InputError('This is no HDF5 file: it lacks the signature.');
  try {
    const [result] = await withFile(bytes, (file) => read(fileReader(file, bytes.length)));
    return result;
  } catch (error) {
    if (error instanceof InputError) throw error;
    // The last line of the library's trace has the cause.
    const cause = [...String((error as Error).message).matchAll(/\(\): (.*)/g)].at(-1)?.[1];
    throw new InputError(`The HDF5 file is damaged or cut short${cause ? `: ${cause}` : ''}.`);
  }
}

export async function writeHdf5(tree: Tree): Promise<Uint8Array> {
  function fill(group: Group, entries: Tree): void {
    for (const [name, data] of Object.entries(entries)) {
      // FCLIB's own reader wants text of a fixed length, with its closing zero.
      if (typeof data === 'string') {
        group.create_dataset({ name, data, dtype: `S${new TextEncoder().encode(data).length + 1}` });
      } else if (ArrayBuffer.isView(data)) {
        group.create_dataset({ name, data });
      } else {
        fill(group.create_group(name), data);
      }
    }
  }
  const [, bytes] = await withFile(undefined, (file) => fill(file, tree));
  return bytes;
}
