// The largest eigenvalue of a symmetric operator, by the Lanczos method from a repeatable random start.
import { addInPlace, dot, norm, normalize, type Operator } from './vector.js';

const MODULUS = 2_147_483_647;
const MULTIPLIER = 48_271;
/** So many halvings use up the 53 bits of a double. */
const BISECTIONS = 55;
/** The largest eigenvalue settles long before this. The limit bounds the cost where many lie close to it. */
const MAX_LANCZOS_STEPS = 300;

/** Numbers in (0, 1) that depend on the seed alone: the minimal standard generator of Park and Miller. */
export function seededRandom(seed: number): () => number {
  let state = 1 + (Math.abs(seed) % (MODULUS - 1));
  return () => {
    state = (state * MULTIPLIER) % MODULUS;
    return state / MODULUS;
  };
}

/** The largest eigenvalue of a tridiagonal matrix with no negative entry, by bisection on the signs of its pivots. */
function largestOfTridiagonal(diagonal: readonly number[], offDiagonal: readonly number[]): number {
  // A shift lies above all eigenvalues of T exactly if all pivots of shift · I − T are positive.
  const isAbove = (shift: number): boolean => {
    let pivot = Infinity;
    for (let k = 0; k < diagonal.length; k++) {
      pivot = shift - diagonal[k] - offDiagonal[k] * (offDiagonal[k] / pivot);
      if (!(pivot > 0)) return false;
    }
    return true;
  };
  let low = 0;
  let high = Math.max(...diagonal) + 2 * Math.max(...offDiagonal);
  for (let halving = 0; halving < BISECTIONS; halving++) {
    const middle = (low + high) / 2;
    if (isAbove(middle)) high = middle;
    else low = middle;
  }
  return low;
}

/** The largest eigenvalue of a symmetric positive semidefinite operator, from below, by a seeded Lanczos iteration. */
export function largestEigenvalue(A: Operator, tolerance: number = 1e-10): number {
  const random = seededRandom(1);
  const diagonal: number[] = [];
  const offDiagonal: number[] = [0];
  let previous: Float64Array = new Float64Array(A.size);
  let next: Float64Array = new Float64Array(A.size).map(() => random() - 0.5);
  let estimate = 0;
  for (let step = 0; step < Math.min(A.size, MAX_LANCZOS_STEPS); step++) {
    // The three-term recurrence: β_k+1 x_k+1 = A x_k − α_k x_k − β_k x_k−1, with α on the diagonal and β beside it.
    const x = normalize(next);
    next = addInPlace(A.apply(x), -offDiagonal[step], previous);
    diagonal.push(dot(x, next));
    addInPlace(next, -diagonal[step], x);
    offDiagonal.push(norm(next));
    previous = x;

    // Stop when the estimate no longer grows, or when β vanishes because the vectors span an invariant subspace.
    const before = estimate;
    estimate = largestOfTridiagonal(diagonal, offDiagonal);
    const growth = estimate - before;
    if (!(Math.min(growth, offDiagonal[step + 1]) > tolerance * estimate)) break;
  }
  return estimate;
}
