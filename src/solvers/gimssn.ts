// GIMSSN, the globally convergent IMSSN. Every iterate lies in Λ and lowers q, so that it converges from any start if
// ρ < 2/σ_max (Theorem 38.1). With one tangent we take it for the 2D paper's SNM4.
// R. Kučera, K. Motyčková, A. Markopoulos and J. Haslinger, "Symmetrized semi-smooth Newton method for solving 3D
// contact problems", 2017, section 38.4.
//
//   λ          the contact forces: λ_ν and then the vector λ_τ for each node
//   q          ½ λᵀA λ − bᵀλ, with A = B K⁻¹ Bᵀ and b = B K⁻¹ f − c, for the gaps c
//   r          its gradient, A λ − b
//   Λ          the forces with λ_ν ≥ 0 and ‖λ_τ‖ ≤ g, for the slip bounds g. P_Λ projects onto it
//   ρ          the weight of r against λ in the sets
//   r̃          the reduced gradient, (λ − P_Λ(λ − ρ r)) / ρ, which is 0 only at the solution
//   σ_max      the largest eigenvalue of A
//   active     1 for each multiplier in A_ν (contact) or A_τ (stick)
//
// The loop has no stopping test. The driver ends it by the certificate or, under `paperTolerance`, when `residual` is small.
import type { DualProblem } from '../formulations/dual/dual.js';
import { add, norm } from '../linalg/vector.js';
import { type Iterate, type Method, type MethodSettings, rhoOf } from './method.js';
import { adaptivePrecision, errorAtZero } from './steps/inner-precision.js';
import { minimizeOnFace, projectedIterate, reducedError } from './steps/minimize-on-face.js';

/** The default ρ σ_max: long steps pay, and this is just within the theorem's limit of 2. */
const RHO_FACTOR = 1.9;

/** `ties` says where a node with z_ν = 0 belongs. This paper takes it as closed, and the 2D paper as open. */
export function* gimssnSteps(
  problem: DualProblem,
  settings: MethodSettings,
  start: Float64Array = new Float64Array(problem.b.length),
  ties: 'open' | 'closed' = 'closed',
): Generator<Iterate, void> {
  const { b, Lambda, sigmaMax } = problem;
  // The steps converge linearly, so that a tight inner solve would be wasted.
  const { rTol = 0.1, cFact = 0.8 } = settings;
  const ρ = rhoOf(problem, settings) ?? RHO_FACTOR / sigmaMax;
  const precision = adaptivePrecision(rTol, cFact, errorAtZero(problem, ρ));
  let current: Iterate = { ...projectedIterate(problem, start, ρ), kind: 'start', choices: { rho: ρ } };

  for (;;) {
    // Step 1. The paper stops here if err ≤ ε.
    yield current;

    // Step 2. With z = λ − ρ r:  contact where z_ν ≥ 0 (38.12),  stick where ‖z_τ‖ ≤ g (38.13).
    const z = add(current.lambda, -ρ, current.gradient);
    const active = Lambda.activeAt(z, ties);

    // Step 3.1. tol ← min(r_tol · err / err⁰, c_fact · tol)
    const tol = precision(current);

    // Step 3.2. A projected gradient step, to P_Λ(λ − ρ r).
    const projected = Lambda.project(z);

    // Step 3.3. CGM_feas: conjugate gradients on the active multipliers, which end before they would leave Λ.
    // Ours: their last step is taken up to the boundary.
    const next = minimizeOnFace(problem, active, projected, { tolerance: tol * norm(b), feasible: true });

    // Step 4. err = ‖r̃(λ)‖ / ‖b‖. Dividing by ‖b‖ is ours.
    const err = reducedError(problem, next.lambda, next.gradient, ρ);
    current = { ...next, residual: err, kind: 'Newton', active };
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
  iterate: gimssnSteps,
};
