import type { Crew } from '../kernels/thread-team.js';
import type { Address } from '../kernels/kernels.js';

/** A factorisation met a pivot that is zero or, in a matrix that should be positive definite, negative. */
export class SingularMatrixError extends Error {
  override readonly name: string = 'SingularMatrixError';
}

/** Tile columns eliminated together: 256 columns, so that a block of panels stays in the second-level cache. */
export const BLOCK = 64;

/** Eliminates the pivot columns of a dense front in place, yielding the fraction done between blocks. */
export function* eliminate(
  crew: Crew,
  l: Address,
  update: Address,
  width: number,
  height: number,
): Generator<number, void, void> {
  for (let from = 0; from < width; from += BLOCK) {
    if (from > 0) yield (height ** 3 - (height - from) ** 3) / (height ** 3 - (height - width) ** 3);
    const to = Math.min(from + BLOCK, width);
    const bottom = crew.kernels.occupiedHeight(l, width, height, from, to);
    if (!crew.kernels.factorColumns(l, width, from, to, from, to)) {
      throw new SingularMatrixError('The matrix is not positive definite.');
    }
    // Narrow strips share out better, as long as each has a few million flops.
    const strip = Math.min(BLOCK / 2, Math.ceil(Math.max((bottom - to) / 12, 2e4 / ((to - from) * bottom))));
    crew.each('factorColumns', [l, width, from, to], [to, bottom, BLOCK / 2]);
    crew.each('updateColumns', [l, update, width, bottom, from, to], [to, bottom, strip]);
  }
}
