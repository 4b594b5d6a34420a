// The blocked Cholesky elimination of one dense front, shared out between threads.
import type { ThreadTeam } from '../kernels/thread-team.js';
import type { Address } from '../kernels/kernels.js';

/** A factorisation met a pivot that is zero or, in a matrix that should be positive definite, negative. */
export class SingularMatrixError extends Error {
  override readonly name: string = 'SingularMatrixError';
}

/** Tile columns eliminated together: 256 columns, so that a block of panels stays in the second-level cache. */
export const BLOCK = 64;

/** The update is cut into about this many strips of columns, so that the threads finish at about the same time. */
const STRIPS = 12;
/** A strip has at least this many products of two tiles, a few million flops, or taking it would cost too much. */
const MIN_TILE_PRODUCTS = 2e4;

/** Eliminates the pivot columns of a dense front in place, yielding the fraction done between blocks. */
export function* eliminate(
  team: ThreadTeam,
  l: Address,
  update: Address,
  width: number,
  height: number,
): Generator<number, void, void> {
  for (let from = 0; from < width; from += BLOCK) {
    if (from > 0) yield (height ** 3 - (height - from) ** 3) / (height ** 3 - (height - width) ** 3);
    const to = Math.min(from + BLOCK, width);
    const bottom = team.kernels.occupiedHeight(l, width, height, from, to);
    if (!team.kernels.factorColumns(l, width, from, to, from, to)) {
      throw new SingularMatrixError('The matrix is not positive definite.');
    }
    const evenWidth = (bottom - to) / STRIPS;
    const minWidth = MIN_TILE_PRODUCTS / ((to - from) * bottom);
    const strip = Math.min(BLOCK / 2, Math.ceil(Math.max(evenWidth, minWidth)));
    team.each('factorColumns', [l, width, from, to], [to, bottom, BLOCK / 2]);
    team.each('updateColumns', [l, update, width, bottom, from, to], [to, bottom, strip]);
  }
}
