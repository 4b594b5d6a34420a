// The size at which a notebook is asked to run its studies.
import type { Size } from '../papers/paper.js';
import { unknownName } from '../runtime/errors.js';
import { host } from '../runtime/host.js';

export type { Size };

export const SIZE_VARIABLE = 'STICKSLIP_SIZE';

/** `'full'` under `stickslip workbook --full`, which asks for every row of every table; else `'small'`. */
export function requestedSize(): Size {
  const size = host.environmentVariable?.(SIZE_VARIABLE) || 'small';
  if (size === 'small' || size === 'full') return size;
  throw unknownName(SIZE_VARIABLE, size, ['small', 'full']);
}
