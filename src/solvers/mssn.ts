// MSSN, the modified semismooth Newton method, and IMSSN, its inexact form. They leave out the slanting function of the
// projection onto a disc (38.9), which makes the systems symmetric and the convergence linear.
// R. Kučera, K. Motyčková, A. Markopoulos and J. Haslinger, "Symmetrized semi-smooth Newton method for solving 3D
// contact problems", 2017, sections 38.3.1 and 38.4.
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
import { type DualProblem, gradientAt } from '../formulations/dual/dual.js';
import { add, norm } from '../linalg/vector.js';
import { type Iterate, type Method, type MethodSettings, rhoOf } from './method.js';
import { safeRhoFactor } from './steps/default-rho.js';
import { adaptivePrecision, errorAtZero, exactPrecision, type Precision } from './steps/inner-precision.js';
import { minimizeOnFace, projectedIterate } from './steps/minimize-on-face.js';

function* mssnSteps(problem: DualProblem, ρ: number, precision: Precision, start?: Float64Array): Generator<Iterate> {
  const { b, Lambda } = problem;
  let λ = start ?? new Float64Array(b.length);
  let r = gradientAt(problem, λ);
  let current: Iterate = { ...projectedIterate(problem, λ, ρ), kind: 'start', choices: { rho: ρ } };

  for (;;) {
    // Step 1. The answer so far is P_Λ(λ), and its error is err = ‖r̃(P_Λ(λ))‖ / ‖b‖. Dividing by ‖b‖ is ours.
    yield current;

    // Step 2. With z = λ − ρ r:  contact where z_ν ≥ 0 (38.12),  stick where ‖z_τ‖ ≤ g (38.13).
    const z = add(λ, -ρ, r);
    const active = Lambda.activeAt(z, 'closed');

    // Step 3. Minimise q (38.14) by conjugate gradients, with the inactive multipliers fixed at those of P_Λ(z) (38.11).
    // MSSN does that exactly, and IMSSN to the precision of GIMSSN's step 3.1.
    const tolerance = precision(current) * norm(b);
    const next = minimizeOnFace(problem, active, Lambda.project(z), { tolerance });
    λ = next.lambda;
    r = next.gradient;

    // Step 4. err = ‖r̃(P_Λ(λ))‖ / ‖b‖
    current = { ...projectedIterate(problem, λ, ρ), kind: 'Newton', active, innerProducts: next.innerProducts };
  }
}

/** The largest default ρ σ_max. A larger ρ converges faster, until the sets begin to cycle. */
const MAX_RHO_FACTOR_FOR_DISCS = 6;
/** Forces overshoot sooner along the flat side of an ellipse, so there ρ stays below 2/σ_max. */
const RHO_FACTOR_FOR_ELLIPSES = 1.9;

function chosenRho(problem: DualProblem, settings: MethodSettings): number {
  const factor = problem.Lambda.axes ? RHO_FACTOR_FOR_ELLIPSES : safeRhoFactor(problem, MAX_RHO_FACTOR_FOR_DISCS);
  return rhoOf(problem, settings) ?? factor / problem.sigmaMax;
}

export const mssn: Method = {
  name: 'mssn',
  summary: 'Symmetrized semismooth Newton, with exact inner solves (Kučera, Motyčková, Markopoulos and Haslinger)',
  law: 'tresca',
  dimensions: [2, 3],
  orthotropy: true,
  formulation: 'dual',
  settings: ['rho', 'rhoFactor'],
  maxIterations: 4000,
  iterate: (problem, settings, start) => mssnSteps(problem, chosenRho(problem, settings), exactPrecision, start),
};

export const imssn: Method = {
  ...mssn,
  name: 'imssn',
  summary: 'MSSN with adaptive inner precision',
  settings: ['rho', 'rhoFactor', 'rTol', 'cFact'],
  iterate(problem, settings, start) {
    // The steps converge linearly, so that a tight inner solve would be wasted.
    const { rTol = 0.1, cFact = 0.8 } = settings;
    const ρ = chosenRho(problem, settings);
    return mssnSteps(problem, ρ, adaptivePrecision(rTol, cFact, errorAtZero(problem, ρ)), start);
  },
};
