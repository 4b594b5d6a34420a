import { addInPlace, dot, norm, type Operator, scale } from './vector.js';

export interface GmresOptions {
  /** The factor by which the residual must fall. */
  readonly reduction: number;
  /** After so many products it gives the best x so far. */
  readonly mostSteps: number;
  /** An approximate inverse of M. */
  readonly precondition?: (v: Float64Array) => Float64Array;
}

/** Solves an unsymmetric system by GMRES, without restarts. */
export function gmres(
  M: Operator,
  side: Float64Array,
  { reduction, mostSteps, precondition = (v): Float64Array => v }: GmresOptions,
): { x: Float64Array; isSolved: boolean; steps: number } {
  const size = norm(side);
  const basis: Float64Array[] = [];
  const directions: Float64Array[] = [];
  // The least squares problem is kept triangular by plane rotations: R y = g.
  const R: number[][] = [];
  const rotations: [number, number][] = [];
  const g: number[] = [size];
  for (let [next, length] = [side, size]; Math.abs(g[R.length]) > reduction * size && R.length < mostSteps;) {
    basis.push(scale(1 / length, next));
    directions.push(precondition(basis[R.length]));
    const w = M.apply(directions[R.length]);
    const column = basis.map((v) => {
      const h = dot(w, v);
      addInPlace(w, -h, v);
      return h;
    });
    next = w;
    length = norm(w);
    rotations.forEach(([c, s], i) => {
      [column[i], column[i + 1]] = [c * column[i] + s * column[i + 1], c * column[i + 1] - s * column[i]];
    });
    const k = R.length;
    const diagonal = Math.hypot(column[k], length);
    if (!(diagonal > 0)) break;
    const c = column[k] / diagonal;
    const s = length / diagonal;
    rotations.push([c, s]);
    R.push(column.with(k, diagonal));
    g.splice(k, 1, c * g[k], -s * g[k]);
  }
  const x = new Float64Array(side.length);
  for (let k = R.length - 1; k >= 0; k--) {
    const y = g[k] / R[k][k];
    addInPlace(x, y, directions[k]);
    for (let i = 0; i < k; i++) g[i] -= y * R[k][i];
  }
  return { x, isSolved: Math.abs(g[R.length]) <= reduction * size, steps: directions.length };
}
