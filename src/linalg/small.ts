import { addInPlace, dot, type Numbers } from './vector.js';

/** Solves a system of a few equations by Gauss–Jordan elimination with row pivoting. */
export function solveSmall(matrix: readonly Numbers[], side: Numbers): Float64Array {
  const rows = matrix.map((row, i) => Float64Array.of(...Array.from(row), side[i]));
  for (let k = 0; k < rows.length; k++) {
    const best = rows.reduce((best, row, i) => (i > k && Math.abs(row[k]) > Math.abs(rows[best][k]) ? i : best), k);
    [rows[k], rows[best]] = [rows[best], rows[k]];
    rows.forEach((row, i) => i === k || addInPlace(row, -row[k] / rows[k][k], rows[k]));
  }
  return Float64Array.from(rows, (row, i) => row[rows.length] / row[i]);
}

/** The coefficients of the combination of `vectors` that comes nearest to `target`. */
export function leastSquares(vectors: readonly Numbers[], target: Numbers): Float64Array {
  const products = (x: Numbers): number[] => vectors.map((vector) => dot(vector, x));
  return solveSmall(vectors.map(products), products(target));
}

/** Removes from `vector` its parts along some orthonormal vectors. */
export function orthogonalize(vector: Numbers, basis: readonly Numbers[]): Float64Array {
  return basis.reduce<Float64Array>((rest, axis) => addInPlace(rest, -dot(rest, axis), axis), new Float64Array(vector));
}

/** The rows of the inverse. */
export function invertSmall(matrix: readonly Numbers[]): Float64Array[] {
  const transposed = matrix.map((_, column) => matrix.map((row) => row[column]));
  return matrix.map((_, i) =>
    solveSmall(
      transposed,
      matrix.map((_, j) => Number(i === j)),
    ),
  );
}

/** Writes the cofactors of a 2 × 2 or 3 × 3 matrix, and gives its determinant. */
export function cofactors(m: Float64Array, out: Float64Array): number {
  if (m.length === 4) {
    [out[0], out[1], out[2], out[3]] = [m[3], -m[2], -m[1], m[0]];
    return m[0] * m[3] - m[1] * m[2];
  }
  for (let i = 0; i < 3; i++) {
    const p = 3 * ((i + 1) % 3);
    const q = 3 * ((i + 2) % 3);
    out[3 * i] = m[p + 1] * m[q + 2] - m[p + 2] * m[q + 1];
    out[3 * i + 1] = m[p + 2] * m[q] - m[p] * m[q + 2];
    out[3 * i + 2] = m[p] * m[q + 1] - m[p + 1] * m[q];
  }
  return m[0] * out[0] + m[1] * out[1] + m[2] * out[2];
}
