// How exactly the inner systems are solved.
import type { DualProblem } from '../../formulations/dual/dual.js';
import { ratio, scale } from '../../linalg/vector.js';
import { reducedError } from './minimize-on-face.js';

/** Gives the relative tolerance of the next inner solve, from the error of the outer iterate. */
export type Precision = (error: number) => number;

const ROUNDING = 1e-15;

export const exactPrecision: Precision = () => 1e-12;

/** tol_{k+1} = min(r_tol · err_k / err_0, c_fact · tol_k),  from tol_0 = r_tol / c_fact. */
export function adaptivePrecision(rTol: number, cFact: number, firstError: number): Precision {
  let tol = rTol / cFact;
  return (error) => (tol = Math.max(ROUNDING, Math.min(rTol * ratio(error, firstError), cFact * tol)));
}

/** err_0, taken at λ = 0 whatever the start, so that a warm start begins with the precision it has earned. */
export function errorAtZero(problem: DualProblem, ρ: number): number {
  return reducedError(problem, new Float64Array(problem.b.length), scale(-1, problem.b), ρ);
}
