import type { Address, Kernels } from '../kernels/kernels.js';

/** A factorisation met a pivot that is zero or, in a matrix that should be positive definite, negative. */
export class SingularMatrixError extends Error {
  override readonly name: string = 'SingularMatrixError';
}

/** Tile columns eliminated together: 256 columns, so that a block of panels stays in the second-level cache. */
export const BLOCK = 64;

/** Eliminates the pivot columns of a dense front in place, yielding the fraction done between blocks. */
export function* eliminate(
  kernels: Kernels,
  l: Address,
  update: Address,
  width: number,
  height: number,
): Generator<number, void, void> {
  for (let from = 0; from < width; from += BLOCK) {
    if (from > 0) yield (height ** 3 - (height - from) ** 3) / (height ** 3 - (height - width) ** 3);
    const to = Math.min(from + BLOCK, width);
    const bottom = kernels.occupiedHeight(l, width, height, from, to);
    if (!kernels.factorColumns(l, width, bottom, from, to)) {
      throw new SingularMatrixError('The matrix is not positive definite.');
    }
    for (let first = to; first < bottom; first += BLOCK / 2) {
      kernels.updateColumns(l, update, width, bottom, from, to, first, first + BLOCK / 2);
    }
  }
}
