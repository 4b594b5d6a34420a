// What the dual Newton methods share in 2D and 3D. A face is the affine set on which the inactive multipliers are fixed.
import { type DualProblem, gradientAt } from '../../formulations/dual/dual.js';
import { type CgOptions, conjugateGradientsInPlace } from '../../linalg/conjugate-gradients.js';
import { norm, ratio } from '../../linalg/vector.js';
import type { Iterate } from '../method.js';

interface FaceMinimum {
  readonly lambda: Float64Array;
  readonly gradient: Float64Array;
  readonly innerProducts: number;
}

/**
 * Minimises q over the active multipliers by conjugate gradients, until their gradient is below `tolerance`. The others
 * keep their values in `start`. With `feasible` it is CGM_feas: a step that would leave Λ ends on its boundary, and is the last.
 */
export function minimizeOnFace(
  problem: DualProblem,
  active: Uint8Array,
  start: Float64Array,
  { feasible, ...stop }: Pick<CgOptions, 'tolerance' | 'minSteps'> & { readonly feasible?: boolean },
): FaceMinimum {
  const { A, Lambda } = problem;
  const lambda = start.slice();
  const gradient = gradientAt(problem, start);
  const longestStep = feasible ? Lambda.longestStep.bind(Lambda) : undefined;
  const innerProducts = conjugateGradientsInPlace(A, lambda, gradient, { ...stop, free: active, longestStep });
  return { lambda, gradient, innerProducts };
}

/** The norm of the reduced gradient (λ − P_Λ(λ − ρ r)) / ρ, over that of b. */
export function reducedError({ Lambda, b }: DualProblem, λ: Float64Array, r: Float64Array, ρ: number): number {
  return ratio(norm(Lambda.reducedGradient(λ, r, ρ)), norm(b));
}

/** P_Λ(λ), with its gradient and error: what a method whose iterates leave Λ returns if it stops now. */
export function projectedIterate(
  problem: DualProblem,
  λ: Float64Array,
  ρ: number,
): Pick<Iterate, 'lambda' | 'gradient' | 'residual'> {
  const lambda = problem.Lambda.project(λ);
  const gradient = gradientAt(problem, lambda);
  return { lambda, gradient, residual: reducedError(problem, lambda, gradient, ρ) };
}
