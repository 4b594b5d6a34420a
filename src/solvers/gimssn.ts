// Kučera, Motyčková, Markopoulos and Haslinger, section 38.4: GIMSSN. Every iterate lies in Λ and lowers q, so that it
// converges from any start if ρ < 2/σ_max (Theorem 38.1). With one tangent it is the 2D paper's SNM4.
import type { DualProblem } from '../formulations/dual/dual.js';
import { norm } from '../linalg/vector.js';
import { faceAt, minimizeOnFace, projectedIterate, reducedError } from './steps/minimize-on-face.js';
import { type Iterate, type Method, type MethodSettings, rhoOf } from './method.js';
import { adaptivePrecision, errorAtZero } from './steps/inner-precision.js';

export function* globalized(
  problem: DualProblem,
  settings: MethodSettings,
  start: Float64Array = new Float64Array(problem.b.length),
  ties: 'open' | 'closed' = 'closed',
): Generator<Iterate, void> {
  const { rTol = 0.1, cFact = 0.8 } = settings;
  const ρ = rhoOf(problem, settings, 1.9);
  const precision = adaptivePrecision(rTol, cFact, errorAtZero(problem, ρ));
  let current: Iterate = { ...projectedIterate(problem, start, ρ), kind: 'start', choices: { rho: ρ } };

  for (;;) {
    yield current;
    // Steps 2 and 3.2: the sets, and a projected gradient step.
    const { active, projected } = faceAt(problem, current.lambda, current.gradient, ρ, ties);

    // Steps 3.1 and 3.3: CGM_feas.
    const tolerance = precision(current.residual) * norm(problem.b);
    const next = minimizeOnFace(problem, active, projected, { tolerance, feasible: true });

    // Step 4
    current = { ...next, residual: reducedError(problem, next.lambda, next.gradient, ρ), kind: 'Newton', active };
  }
}

/** η(ρ) of Theorem 38.1: each step shrinks q − q* by this factor or more. */
export function guaranteedDecrease(rho: number, sigmaMin: number, sigmaMax: number): number {
  return 1 - Math.min(rho, 2 / sigmaMax - rho) * sigmaMin;
}

export const gimssn: Method = {
  name: 'gimssn',
  summary: 'IMSSN kept feasible, which converges from any start for ρ < 2/σ_max',
  law: 'tresca',
  dimensions: [2, 3],
  orthotropy: true,
  formulation: 'dual',
  settings: ['rho', 'rhoFactor', 'rTol', 'cFact'],
  maxIterations: 50_000,
  iterate: globalized,
};
