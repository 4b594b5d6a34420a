// How exactly the Tresca problems of successive approximations are solved, and how their steps are reported as one run.
import { slipBounds } from '../../contact/problem.js';
import type { DualProblem } from '../../formulations/dual/dual.js';
import { relativeDistance } from '../../linalg/vector.js';
import type { Algorithm, Iterate, MethodSettings } from '../method.js';
import { reducedError } from './minimize-on-face.js';

/** An error in the reduced gradient, relative to b, below which rounding may be all there is. */
const ROUNDING = 1e-14;

interface TrescaSolution {
  readonly lambda: Float64Array;
  /** Whether another solve with the same bounds would gain anything. */
  readonly canImprove: boolean;
}

type TrescaSolver = (g: Float64Array, start?: Float64Array) => Generator<Iterate, TrescaSolution>;

/** Each call yields the steps of one Tresca solve. Their residual is the relative change in g that the last solve made. */
export function inexactTresca(
  tresca: Algorithm,
  problem: DualProblem,
  settings: MethodSettings,
  reduction: number,
): TrescaSolver {
  // The paper's stopping rule is for the fixed point, and not for these solves.
  const innerSettings = { ...settings, paperTolerance: undefined };
  let trescaSolve = 0;
  let change = 1;
  let target = Infinity;

  return function* (g, start) {
    trescaSolve++;
    const given: DualProblem = { ...problem, Lambda: problem.Lambda.withBounds(g) };
    let lambda = start ?? new Float64Array(problem.b.length);
    /** The start of a later solve, which is no news unless the method ends there. */
    let unreported: Iterate | undefined;

    for (const iterate of tresca(given, innerSettings, start)) {
      lambda = iterate.lambda;
      const error = reducedError(given, lambda, iterate.gradient, 1 / problem.sigmaMax);
      if (iterate.kind === 'start') {
        // The targets halve even where the errors do not fall, or loose solves could keep up a cycle.
        target = Math.max(Math.min(reduction * error, target / 2), ROUNDING);
        if (trescaSolve === 1) yield { ...iterate, residual: change, trescaSolve };
        else unreported = iterate;
        continue;
      }
      unreported = undefined;
      const isSolved = error <= target;
      if (isSolved) change = relativeDistance(slipBounds(problem.friction, lambda), g);
      yield { ...iterate, residual: change, trescaSolve };
      if (isSolved) return { lambda, canImprove: target > ROUNDING };
    }
    // Projected into the new bounds, the last λ may solve the problem exactly, as when all nodes have opened.
    if (unreported) yield { ...unreported, residual: change, trescaSolve };
    return { lambda, canImprove: false };
  };
}
