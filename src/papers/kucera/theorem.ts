// Theorem 38.1 of Kučera, Motyčková, Markopoulos and Haslinger, measured step by step.
import { gradientAt } from '../../formulations/dual/dual.js';
import { largestEigenvalue } from '../../linalg/eigenvalue.js';
import { add, dot, norm, subtract } from '../../linalg/vector.js';
import type { Prepared } from '../../solve/prepared.js';
import { steps } from '../../solve/steps.js';
import { solvePrepared } from '../../solve/solve-prepared.js';
import { run, type Task } from '../../runtime/task.js';
import { guaranteedDecrease } from '../../solvers/gimssn.js';
import { stepFactors } from '../evidence.js';

export interface Decrease {
  readonly rhoFactor: number;
  readonly steps: number;
  /** η(ρ) */
  readonly bound: number;
  /** The largest factor by which a step multiplied q − q*, and the geometric mean. Inequality (i): worst ≤ bound. */
  readonly worst: number;
  readonly mean: number;
  /** The largest ‖λᵏ − λ*‖ / (C η^(k/2)). Inequality (iii): it is at most 1. */
  readonly distanceRatio: number;
  /** The largest ‖λᵏ − λ*‖ over (1 + ρ σ_max) ‖r̃‖ / σ_min. If it is at most 1, then r̃ = 0 only at λ*, which is (ii). */
  readonly stopRatio: number;
}

/** Beyond this reduced gradient, q − q* would soon be rounding. */
const FINAL_ERROR = 1e-6;
/** With a small ρ the method is very slow. So many steps are enough to show the rate. */
const MAX_STEPS = 5000;
/** The certificate of the solution λ*, which must be far more accurate than the last iterate. */
const REFERENCE_TOLERANCE = 1e-11;

function* measuring(prepared: Prepared, rhoFactors: readonly number[]): Task<Decrease[]> {
  const dual = yield* prepared.forms.dual();
  const { lambda: exact, status } = yield* solvePrepared(prepared, { method: 'auto', tolerance: REFERENCE_TOLERANCE });
  if (status !== 'converged') throw new Error('No tight solution was found to measure the decrease against.');
  const exactGradient = gradientAt(dual, exact);
  const sigmaMin = 1 / largestEigenvalue(yield* dual.condense());

  const decreases: Decrease[] = [];
  for (const rhoFactor of rhoFactors) {
    const excess: number[] = [];
    const distance: number[] = [];
    const reducedGradients: number[] = [];
    for (const { lambda, gradient, residual } of steps(prepared, { method: 'gimssn', rhoFactor })) {
      // q(λ) − q(λ*) in a form that does not cancel.
      excess.push(dot(subtract(lambda, exact), add(gradient, 1, exactGradient)) / 2);
      distance.push(norm(subtract(lambda, exact)));
      reducedGradients.push(residual * norm(dual.b));
      if (residual <= FINAL_ERROR || excess.length > MAX_STEPS) break;
      yield { stage: 'measuring the decrease', fraction: decreases.length / rhoFactors.length };
    }
    const bound = guaranteedDecrease(rhoFactor / dual.sigmaMax, sigmaMin, dual.sigmaMax);
    const count = excess.length - 1;
    const C = Math.sqrt((2 * excess[0]) / sigmaMin);
    decreases.push({
      rhoFactor,
      steps: count,
      bound,
      worst: Math.max(...stepFactors(excess)),
      mean: Math.max(0, excess[count] / excess[0]) ** (1 / count),
      distanceRatio: Math.max(...distance.map((value, k) => value / (C * bound ** (k / 2)))),
      stopRatio: Math.max(...distance.map((value, k) => (value * sigmaMin) / ((1 + rhoFactor) * reducedGradients[k]))),
    });
  }
  return decreases;
}

/** Runs GIMSSN on a Tresca problem for each ρ σ_max in (0, 2), and holds every step against the theorem. */
export function measureDecrease(prepared: Prepared, rhoFactors: readonly number[]): Promise<Decrease[]> {
  return run(measuring(prepared, rhoFactors));
}
