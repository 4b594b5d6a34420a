// Remark 2.1 of Haslinger, Kučera and Kozubek: with λ = D y and D = diag(1, F₁, F₂), the ellipses become circles.
// Projections are then explicit, but D A D is worse conditioned than A.
import { largestEigenvalue } from '../../linalg/eigenvalue.js';
import type { DualProblem } from './dual.js';
import { FeasibleSet } from '../../contact/feasible-set.js';
import type { Friction } from '../../contact/problem.js';

/** The diagonal of D. */
export function stretchOf(d: number, { bound, axes }: Friction): Float64Array {
  return new Float64Array(d * bound.length).map((_, j) =>
    axes && j % d ? axes[2 * Math.floor(j / d) + (j % d) - 1] : 1,
  );
}

export interface Circular {
  /** The problem in y. Only its products with A are scaled, not its entries. */
  readonly problem: DualProblem;
  /** D x: from y to λ. */
  readonly stretch: (x: Float64Array) => Float64Array;
  /** D⁻¹ x: from λ to y, and from the gradient in y to that in λ. */
  readonly shrink: (x: Float64Array) => Float64Array;
}

export function inCircles(dual: DualProblem): Circular {
  const { dimension, friction } = dual;
  const D = stretchOf(dimension, friction);
  const stretch: Circular['stretch'] = (x) => x.map((value, j) => value * D[j]);
  const A = { size: D.length, apply: (y: Float64Array) => stretch(dual.A.apply(stretch(y))) };
  return {
    problem: {
      ...dual,
      A,
      b: stretch(dual.b),
      sigmaMax: largestEigenvalue(A),
      Lambda: new FeasibleSet(dimension, dual.Lambda.bounds),
      friction: { ...friction, axes: undefined },
    },
    stretch,
    shrink: (x) => x.map((value, j) => D[j] && value / D[j]),
  };
}
