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
