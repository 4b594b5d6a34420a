// How exactly the dual Newton methods solve their inner systems.
import type { DualProblem } from '../../formulations/dual/dual.js';
import { ratio, scale } from '../../linalg/vector.js';
import type { Iterate, MethodSettings } from '../method.js';
import { reducedError } from './minimize-on-face.js';

/** Gives the relative tolerance of the next inner solve, from the outer iterate. It is called once for each step. */
export type Precision = (iterate: Iterate) => number;

/** As exact as conjugate gradients reliably get. */
const EXACT = 1e-12;
/** No tolerance goes below this, which rounding would never let CG reach. */
const ROUNDING = 1e-15;

/** Inner solves to rounding. */
export const exactPrecision: Precision = () => EXACT;

/** tol ← min(r_tol · err / err⁰, c_fact · tol),  from tol = r_tol / c_fact. err is the iterate's residual. */
export function adaptivePrecision(rTol: number, cFact: number, firstError: number): Precision {
  let tol = rTol / cFact;
  return ({ residual: err }) => {
    tol = Math.max(ROUNDING, Math.min(rTol * ratio(err, firstError), cFact * tol));
    return tol;
  };
}

/**
 * err⁰. The papers take it at the start, and we at λ = 0 whatever the start. A start that is nearly right would otherwise
 * get loose inner solves, as if it were far off.
 */
export function errorAtZero(problem: DualProblem, ρ: number): number {
  return reducedError(problem, new Float64Array(problem.b.length), scale(-1, problem.b), ρ);
}

/**
 * That of SNM1 to SNM3. The paper's err is the change in λ, which is also 0 when CG merely takes no step, far from the
 * solution. Our safeguard, the control "gradient", takes the reduced gradient for err instead.
 */
export function snmPrecision(problem: DualProblem, settings: MethodSettings): Precision {
  // The steps converge superlinearly, which takes tighter inner solves than those of IMSSN.
  const { variant, rTol = 0.01, cFact = 0.5, paperTolerance } = settings;
  const { precisionControl = paperTolerance === undefined ? 'gradient' : 'change' } = settings;
  if (variant === 1) return exactPrecision;
  if (precisionControl === 'change') return adaptivePrecision(rTol, cFact, 1);

  const α = 1 / problem.sigmaMax;
  const precision = adaptivePrecision(rTol, cFact, errorAtZero(problem, α));
  return (iterate) => precision({ ...iterate, residual: reducedError(problem, iterate.lambda, iterate.gradient, α) });
}
