import { dot, normalize, type Operator, norm } from './vector.js';

/** Numbers in (0, 1) that depend on the seed alone: the minimal standard generator of Park and Miller. */
export function seededRandom(seed: number): () => number {
  let state = 1 + (Math.abs(seed) % 2_147_483_646);
  return () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
}

/** The largest eigenvalue of a symmetric positive semidefinite operator, from below, by a seeded power iteration. */
export function largestEigenvalue(A: Operator, tolerance: number = 1e-9): number {
  const random = seededRandom(1);
  let image = new Float64Array(A.size).map(() => random() - 0.5) as Float64Array;
  let estimate = 0;
  for (let step = 0; step < 1000 && norm(image) > 0; step++) {
    const x = normalize(image);
    image = A.apply(x);
    const previous = estimate;
    estimate = dot(x, image);
    if (estimate - previous <= tolerance * estimate) break;
  }
  return estimate;
}
