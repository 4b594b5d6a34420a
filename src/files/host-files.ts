// The host's files: those of the disk in Node, and those in memory in a browser.
import { InputError, refusePromise } from '../runtime/errors.js';
import { type Host, host } from '../runtime/host.js';

export function hostFiles(): NonNullable<Host['files']> {
  if (!host.files) throw new InputError('There are no files here.');
  return host.files;
}

/** Writes a file whole or not at all, making its folder if need be. In a browser the file is downloaded. */
export async function save(path: string, contents: string | Uint8Array): Promise<void> {
  refusePromise(contents);
  if (typeof path !== 'string' || (typeof contents !== 'string' && !ArrayBuffer.isView(contents))) {
    throw new InputError('Give a path, and then text or bytes, such as toVtu(solution).');
  }
  await hostFiles().write(path, contents);
}

/** Where a file of the package's examples is, such as `'lug.json'`. */
export function examplePath(name: string): string {
  return hostFiles().examplePath(name);
}
