import { addInPlace, concatenate, dot, type Numbers } from './vector.js';

/** Gauss–Jordan elimination with row pivoting, on a few equations. Row i of the result holds unknown i for each side. */
function eliminate(
  matrix: readonly Numbers[],
  sides: number,
  side: (row: number, s: number) => number,
): Float64Array[] {
  const n = matrix.length;
  const rows: number[][] = [];
  for (let i = 0; i < n; i++) {
    rows.push([]);
    for (let j = 0; j < n + sides; j++) rows[i].push(j < n ? matrix[i][j] : side(i, j - n));
  }
  for (let k = 0; k < n; k++) {
    let best = k;
    for (let i = k + 1; i < n; i++) if (Math.abs(rows[i][k]) > Math.abs(rows[best][k])) best = i;
    const pivots = rows[best];
    rows[best] = rows[k];
    rows[k] = pivots;
    for (let i = 0; i < n; i++) {
      const factor = -rows[i][k] / pivots[k];
      for (let j = k + 1; i !== k && j < n + sides; j++) rows[i][j] += factor * pivots[j];
    }
  }
  return rows.map((row, i) => {
    const unknown = new Float64Array(sides);
    for (let s = 0; s < sides; s++) unknown[s] = row[n + s] / row[i];
    return unknown;
  });
}

export function solveSmall(matrix: readonly Numbers[], side: Numbers): Float64Array {
  return concatenate(eliminate(matrix, 1, (row) => side[row]));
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
  return eliminate(matrix, matrix.length, (row, s) => Number(row === s));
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
