// What a path that a user gives leads to.
import { extname, isAbsolute, join } from 'node:path';
import { isHdf5 } from '../formats/fclib/hdf5.js';
import { at } from '../runtime/errors.js';
import { asUtf8 } from '../runtime/text.js';
import { readBytes } from './read-text.js';

/** By its first bytes, or failing that by its name. */
export function kindOfFile(path: string): 'problem' | 'mesh' | 'fclib' {
  const bytes = at(path, () => readBytes(path));
  const extension = extname(path).toLowerCase();
  if (isHdf5(bytes) || ['.hdf5', '.h5'].includes(extension)) return 'fclib';
  const first = at(path, () => asUtf8(bytes)).find((byte) => byte > ' '.charCodeAt(0));
  return first === '$'.charCodeAt(0) || extension === '.msh' ? 'mesh' : 'problem';
}

/** A path as a problem file in `folder` means it. A file from Windows has backslashes. */
export function fileIn(folder: string, path: unknown): unknown {
  return typeof path !== 'string' || !path || isAbsolute(path) ? path : join(folder, ...path.split('\\'));
}
