// The step that the symmetric Newton methods share in 2D and 3D: fix the inactive multipliers, solve for the rest.
import { type DualProblem, gradientAt } from '../../formulations/dual/dual.js';
import { conjugateGradientsInPlace } from '../../linalg/conjugate-gradients.js';
import { add, norm, ratio } from '../../linalg/vector.js';

/** The affine set on which q is minimised next. */
export interface Face {
  /** 1 for each multiplier that is free on it. */
  readonly active: Uint8Array;
  /** P_Λ(λ − ρ r), which lies on it. */
  readonly projected: Float64Array;
  /** λ where it is active, and the values that the others must take: 0 if open, the slip bound if slipping. */
  readonly nearest: Float64Array;
}

export function faceAt(
  { Lambda }: DualProblem,
  λ: Float64Array,
  r: Float64Array,
  ρ: number,
  ties: 'open' | 'closed',
): Face {
  const z = add(λ, -ρ, r);
  const active = Lambda.activeAt(z, ties);
  const projected = Lambda.project(z);
  return { active, projected, nearest: projected.map((value, j) => (active[j] ? λ[j] : value)) };
}

export interface FaceMinimum {
  readonly lambda: Float64Array;
  readonly gradient: Float64Array;
  readonly innerProducts: number;
}

/** Conjugate gradients on the active multipliers. With `feasible` it is CGM_feas, which ends on the boundary of Λ. */
export function minimizeOnFace(
  problem: DualProblem,
  active: Uint8Array,
  start: Float64Array,
  { tolerance, feasible }: { readonly tolerance: number; readonly feasible?: boolean },
): FaceMinimum {
  const { A, Lambda } = problem;
  const lambda = start.slice();
  const gradient = gradientAt(problem, start);
  const longestStep = feasible ? Lambda.longestStep.bind(Lambda) : undefined;
  const innerProducts = conjugateGradientsInPlace(A, lambda, gradient, { tolerance, free: active, longestStep });
  return { lambda, gradient, innerProducts };
}

/** The norm of the reduced gradient, over that of b. */
export function reducedError({ Lambda, b }: DualProblem, λ: Float64Array, r: Float64Array, ρ: number): number {
  return ratio(norm(Lambda.reducedGradient(λ, r, ρ)), norm(b));
}

/** The point of Λ nearest to λ, with its gradient and error: what an infeasible method returns if it stops now. */
export function projectedIterate(
  problem: DualProblem,
  λ: Float64Array,
  ρ: number,
): { lambda: Float64Array; gradient: Float64Array; residual: number } {
  const lambda = problem.Lambda.project(λ);
  const gradient = gradientAt(problem, lambda);
  return { lambda, gradient, residual: reducedError(problem, lambda, gradient, ρ) };
}
