// Frictional contact as FCLIB poses it. Local:  u = W r + q.  Global:  M v = H r + f,  u = Hᵀv + w.
import { columnSumOf } from '../../linalg/column-sum.js';
import { largestEigenvalue } from '../../linalg/eigenvalue.js';
import { entryOf, multiplyTransposed, type SparseMatrix } from '../../linalg/sparse.js';
import { norm, ratio, scale } from '../../linalg/vector.js';
import type { LocalProblem } from '../dual/local.js';

/** σ_max only sets step lengths, for which three digits are enough. */
const EIGENVALUE_TOLERANCE = 1e-3;

interface Common {
  readonly title?: string;
  readonly dimension: number;
  /** The friction coefficient of each contact. */
  readonly mu: Float64Array;
}

export interface LocalFclib extends Common {
  readonly kind: 'local';
  /** W, transposed: each row here is a column of W. */
  readonly Wt: SparseMatrix;
  readonly q: Float64Array;
}

export interface GlobalFclib extends Common {
  readonly kind: 'global';
  readonly M: SparseMatrix;
  readonly H: SparseMatrix;
  readonly f: Float64Array;
  readonly w: Float64Array;
}

export type FclibProblem = LocalFclib | GlobalFclib;

/** u = W r + q */
export const velocitiesAt = ({ Wt, q }: LocalFclib, r: Float64Array): Float64Array =>
  multiplyTransposed(Wt, r, q.slice());

/**
 * FCLIB's measure of error, ‖r − P(r − û)‖ / ‖q‖. P projects onto the friction cones, and û is u with μ ‖u_t‖ added to
 * each normal part. It is an independent check, since none of the methods projects onto a cone.
 */
export function fclibResidual(
  problem: LocalFclib,
  r: Float64Array,
  u: Float64Array = velocitiesAt(problem, r),
): number {
  const { dimension: d, mu, q } = problem;
  let squares = 0;
  for (let i = 0; i < mu.length; i++) {
    const n = d * i;
    const μ = mu[i];
    const ry = d === 3 ? r[n + 2] : 0;
    const uy = d === 3 ? u[n + 2] : 0;

    // r − û has the tangential part (x, y) and the normal part z.
    const x = r[n + 1] - u[n + 1];
    const y = ry - uy;
    const z = r[n] - u[n] - μ * Math.hypot(u[n + 1], uy);

    // Its projection has the tangential part shrink · (x, y).
    const length = Math.hypot(x, y);
    const isInside = length <= μ * z && z >= 0;
    const normal = isInside ? z : Math.max(0, z + μ * length) / (1 + μ * μ);
    const shrink = isInside ? 1 : ratio(μ * normal, length);
    squares += (r[n] - normal) ** 2 + (r[n + 1] - shrink * x) ** 2 + (ry - shrink * y) ** 2;
  }
  return ratio(Math.sqrt(squares), norm(q));
}

export function localProblem({ dimension, mu, Wt, q }: LocalFclib): LocalProblem {
  const A = { size: q.length, apply: (x: Float64Array) => multiplyTransposed(Wt, x) };
  return {
    dimension,
    A,
    b: scale(-1, q),
    modes: [],
    get sigmaMax() {
      return largestEigenvalue(A, EIGENVALUE_TOLERANCE);
    },
    friction: { bound: scale(0, mu), coefficient: mu },
    matrix: { reader: () => (row, column) => entryOf(Wt, column, row), columnSum: () => columnSumOf(Wt) },
  };
}
