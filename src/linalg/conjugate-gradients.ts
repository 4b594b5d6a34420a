// The conjugate gradient method of Hestenes and Stiefel, on some of the unknowns and with an optional limit on the step.
import { addInPlace, dot, masked, type Operator, scale } from './vector.js';

export interface CgOptions {
  /** Stop when the gradient's norm over the free entries is at most this. */
  readonly tolerance: number;
  /** So many steps are taken even within the tolerance, unless the gradient is 0. Default: 0. */
  readonly minSteps?: number;
  /** The entries that may move. Default: all. */
  readonly free?: Uint8Array;
  /** The longest admissible step from x along p. A step that it cuts short is the last. Default: no limit. */
  readonly longestStep?: (x: Float64Array, p: Float64Array) => number;
}

/** Exact arithmetic would end within one step per unknown. After this many, rounding has put the tolerance out of reach. */
const MAX_STEPS_PER_UNKNOWN = 10;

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
  const { tolerance, minSteps = 0, free, longestStep } = options;
  let p: Float64Array = new Float64Array(A.size);
  let previousRr = Infinity; // so that β = 0 in the first step
  for (let steps = 0; ; steps++) {
    const r = free ? masked(gradient, free) : gradient;
    const rr = dot(r, r);
    const target = steps < minSteps ? 0 : tolerance;
    if (!(rr > target ** 2) || steps > MAX_STEPS_PER_UNKNOWN * A.size) return steps;

    const β = rr / previousRr;
    p = addInPlace(scale(β, p), -1, r); // p ← β p − r
    previousRr = rr;

    const Ap = A.apply(p);
    const αcg = rr / dot(p, Ap); // minimises along p
    const α = Math.min(αcg, longestStep?.(x, p) ?? Infinity);
    addInPlace(x, α, p);
    addInPlace(gradient, α, Ap);
    if (α < αcg) return steps + 1;
  }
}
