import { addInPlace, dot, norm, normalize, type Operator } from './vector.js';

/** Numbers in (0, 1) that depend on the seed alone: the minimal standard generator of Park and Miller. */
export function seededRandom(seed: number): () => number {
  let state = 1 + (Math.abs(seed) % 2_147_483_646);
  return () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
}

/** The largest eigenvalue of a tridiagonal matrix with no negative entry, by bisection on the signs of its pivots. */
function largestOfTridiagonal(diagonal: readonly number[], beside: readonly number[]): number {
  const isAbove = (shift: number): boolean => {
    let pivot = Infinity;
    return diagonal.every((entry, k) => (pivot = shift - entry - beside[k] * (beside[k] / pivot)) > 0);
  };
  let low = 0;
  let high = Math.max(...diagonal) + 2 * Math.max(...beside);
  for (let halving = 0; halving < 55; halving++) {
    if (isAbove((low + high) / 2)) high = (low + high) / 2;
    else low = (low + high) / 2;
  }
  return low;
}

/** The largest eigenvalue of a symmetric positive semidefinite operator, from below, by a seeded Lanczos iteration. */
export function largestEigenvalue(A: Operator, tolerance: number = 1e-10): number {
  const random = seededRandom(1);
  const diagonal: number[] = [];
  const beside: number[] = [0];
  let previous: Float64Array = new Float64Array(A.size);
  let next: Float64Array = new Float64Array(A.size).map(() => random() - 0.5);
  let estimate = 0;
  for (let step = 0; step < Math.min(A.size, 300); step++) {
    const x = normalize(next);
    next = addInPlace(A.apply(x), -beside[step], previous);
    diagonal.push(dot(x, next));
    beside.push(norm(addInPlace(next, -diagonal[step], x)));
    const before = estimate;
    previous = x;
    estimate = largestOfTridiagonal(diagonal, beside);
    if (!(Math.min(estimate - before, beside[step + 1]) > tolerance * estimate)) break;
  }
  return estimate;
}
