// Reads a user's file, and says in plain words why it cannot be read.
import { readFileSync, statSync } from 'node:fs';
import { InputError } from '../runtime/errors.js';
import { decodeText } from '../runtime/text.js';

const LARGEST_MEBIBYTES = 256;

const COMPLAINTS: Readonly<Record<string, string>> = {
  ENOENT: 'No such file.',
  EISDIR: 'This is a folder. Name a file in it.',
  EACCES: 'You may not read this file.',
};

export function readBytes(path: string): Uint8Array {
  try {
    if (statSync(path).size <= LARGEST_MEBIBYTES * 2 ** 20) return readFileSync(path);
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new InputError(COMPLAINTS[code] ?? message);
  }
  throw new InputError(`The file is larger than ${LARGEST_MEBIBYTES} MiB, which is the limit.`);
}

export function readText(path: string): string {
  return decodeText(readBytes(path));
}
