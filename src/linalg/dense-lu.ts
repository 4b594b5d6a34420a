// The LU factorisation of a dense unsymmetric matrix, on the WebAssembly kernels.
import { Arena } from '../kernels/arena.js';
import { tilesFor } from '../kernels/tiles.js';
import { BLOCK, SingularMatrixError } from './front.js';

type Entry = (row: number, column: number) => number;

export interface DenseFactor {
  solve(rhs: Float64Array): Float64Array;
  release(): void;
}

/** Factors a dense unsymmetric matrix of order n as LU, with row pivoting. */
export function factorDense(n: number, entry: Entry): DenseFactor {
  const size = tilesFor(n);
  const arena = new Arena({ a: 128 * size ** 2, swaps: 16 * size, work: 128 * BLOCK ** 2 });
  const { kernels, at } = arena;
  const a = arena.doubles(at.a, 16 * size ** 2).fill(0);
  const index = (row: number, column: number): number => 16 * size * (row >> 2) + (row & 3) + 4 * column;
  for (let row = 0; row < n; row++) {
    for (let column = 0; column < n; column++) a[index(row, column)] = entry(row, column);
  }
  for (let row = n; row < 4 * size; row++) a[index(row, row)] = 1;

  /** Factors the tile columns [from, to) by halving them, which leaves nearly all the work to matrix products. */
  function factor(from: number, to: number): void {
    while (to - from > 1) {
      const middle = from + Math.min(BLOCK, (to - from) >> 1);
      factor(from, middle);
      for (let first = middle; first < to; first += BLOCK / 2) {
        kernels.eliminateColumns(at.a, size, from, middle, first, Math.min(first + BLOCK / 2, to), at.work);
      }
      from = middle;
    }
    if (from < to && !kernels.pivotColumn(at.a, size, from, at.swaps)) {
      throw new SingularMatrixError('The matrix is singular.');
    }
  }

  function solve(rhs: Float64Array): Float64Array {
    const x = rhs.slice();
    // x ← P x
    arena.integers(at.swaps, n).forEach((partner, row) => {
      const kept = x[row];
      x[row] = x[partner];
      x[partner] = kept;
    });
    // x ← L⁻¹ x
    for (let row = 0; row < n; row++) {
      for (let column = 0; column < row; column++) x[row] -= a[index(row, column)] * x[column];
      x[row] *= a[index(row, row)]; // the reciprocal of the pivot
    }
    // x ← U⁻¹ x
    for (let row = n - 1; row >= 0; row--) {
      for (let column = row + 1; column < n; column++) x[row] -= a[index(row, column)] * x[column];
    }
    return x;
  }

  factor(0, size);
  return { solve, release: () => arena.release() };
}

/** Solves one dense unsymmetric system, whose matrix is given entry by entry. */
export function solveDense(entry: Entry, rhs: Float64Array): Float64Array {
  const factor = factorDense(rhs.length, entry);
  const x = factor.solve(rhs);
  factor.release();
  return x;
}
