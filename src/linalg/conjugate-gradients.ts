import { addInPlace, dot, masked, type Operator, scale } from './vector.js';

export interface CgOptions {
  /** Stop when the gradient's norm over the free entries is at most this. */
  readonly tolerance: number;
  /** The entries that may move. Default: all. */
  readonly free?: Uint8Array;
  /** The longest admissible step from x along p. A step that it cuts short is the last. Default: no limit. */
  readonly longestStep?: (x: Float64Array, p: Float64Array) => number;
}

/**
 * Minimises ½ xᵀA x − bᵀx by conjugate gradients, updating x and its gradient A x − b in place.
 * Returns the number of steps, each of which is one product with A.
 */
export function conjugateGradientsInPlace(
  A: Operator,
  x: Float64Array,
  gradient: Float64Array,
  options: CgOptions,
): number {
  const { tolerance, free, longestStep } = options;
  let p: Float64Array = new Float64Array(A.size);
  let previous = Infinity;
  // Exact arithmetic would end within `size` steps; far beyond that, the tolerance is out of reach.
  for (let steps = 0; ; steps++) {
    const r = free ? masked(gradient, free) : gradient;
    const squared = dot(r, r);
    if (!(squared > tolerance ** 2) || steps > 10 * A.size) return steps;
    p = addInPlace(scale(squared / previous, p), -1, r);
    previous = squared;

    const Ap = A.apply(p);
    const best = squared / dot(p, Ap);
    const length = Math.min(best, longestStep?.(x, p) ?? Infinity);
    addInPlace(x, length, p);
    addInPlace(gradient, length, Ap);
    if (length < best) return steps + 1;
  }
}
