// `stickslip/files` in a browser.
import './platform.js';
import { InputError } from '../runtime/errors.js';

export * from '../files/index.js';

/** Records are a folder on a disk. */
export function readRecords(): Promise<never> {
  return Promise.reject(new InputError('Records can be read in Node only.'));
}
