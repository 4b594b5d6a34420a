// SNM: ActiveSetTresca in its dual version, with conjugate gradients (CG) inside.
// K. Motyčková and R. Kučera, "Semi-smooth Newton method for solving 2D contact problems with Tresca and Coulomb
// friction", sections 5 to 7.
//
//   λ          the contact forces: λ_ν and then λ_t for each node
//   q          ½ λᵀA λ − bᵀλ, with A = B K⁻¹ Bᵀ and b = B K⁻¹ f − c, for the gaps c
//   r          its gradient, A λ − b
//   g          the slip bound of each node
//   Λ          the forces with λ_ν ≥ 0 and |λ_t| ≤ g. P_Λ projects onto it
//   ρ          the weight of r against λ in the sets
//   σ_max      the largest eigenvalue of A
//   active     1 for each multiplier in A_ν (contact) or A_t (stick)
//
//   SNM1  ρ = 1, exact inner solves        SNM3  ρ = 1/σ_max, adaptive precision
//   SNM2  ρ = 1, adaptive precision        SNM4  globalised
//
// The paper only sketches SNM4. By default we take it to be GIMSSN with one tangent. Without `gradientStep` it is SNM3
// whose CG takes at least one step, and ends on the boundary of Λ.
//
// The loop has no stopping test. The driver ends it by the certificate or, under `paperTolerance`, when `residual` is small.
import { type DualProblem, gradientAt } from '../formulations/dual/dual.js';
import { add, masked, norm, relativeDistance } from '../linalg/vector.js';
import { gimssnSteps } from './gimssn.js';
import { type Iterate, type Method, type MethodSettings, rhoOf } from './method.js';
import { snmPrecision } from './steps/inner-precision.js';
import { minimizeOnFace } from './steps/minimize-on-face.js';

function* snmSteps(problem: DualProblem, settings: MethodSettings, start?: Float64Array): Generator<Iterate> {
  const { b, Lambda, sigmaMax } = problem;
  const { variant = 3 } = settings;
  const precision = snmPrecision(problem, settings);
  const safeguards = variant === 4 ? { feasible: true, minSteps: 1 } : {};

  // Step 0. Choose ρ and λ⁰.
  const ρ = rhoOf(problem, settings) ?? (variant <= 2 ? 1 : 1 / sigmaMax);
  const λ0 = start ?? new Float64Array(b.length);
  let current: Iterate = { lambda: λ0, gradient: gradientAt(problem, λ0), residual: 1, kind: 'start' };
  yield { ...current, choices: { rho: ρ } };

  for (;;) {
    const { lambda: λ, gradient: r } = current;

    // Step 1. With z = λ − ρ r:  contact where z_ν > 0,  slip where |z_t| > g,  stick elsewhere (Lemma 2).
    const z = add(λ, -ρ, r);
    const active = Lambda.activeAt(z, 'open');

    // Step 2. Minimise q subject to λ_ν = 0 at open nodes and λ_t = ±g at slipping ones (25). Those are the entries of
    // P_Λ(z). We infer from the paper's counts that CG starts from the last λ, and stops at ‖r_A‖ ≤ tol ‖b_A‖.
    // steps/inner-precision.ts says how tol follows the error.
    const firstGuess = Lambda.project(z).map((value, j) => (active[j] ? λ[j] : value));
    const tolerance = precision(current) * (norm(masked(b, active)) || norm(b));
    const next = minimizeOnFace(problem, active, firstGuess, { tolerance, ...safeguards });

    // Step 3. err = ‖λᵏ − λᵏ⁻¹‖ / ‖λᵏ‖.
    const err = relativeDistance(next.lambda, λ);
    current = { ...next, residual: err, kind: 'Newton', active };
    yield current;
  }
}

export const snm: Method = {
  name: 'snm',
  summary: 'Dual active sets with conjugate gradients: SNM1 to SNM4 (Motyčková and Kučera)',
  law: 'tresca',
  dimensions: [2],
  formulation: 'dual',
  settings: ['variant', 'rho', 'rhoFactor', 'rTol', 'cFact', 'precisionControl', 'gradientStep'],
  maxIterations: 4000,
  iterate(problem, settings, start) {
    const { variant, gradientStep = true } = settings;
    if (variant === 4 && gradientStep) return gimssnSteps(problem, settings, start, 'open');
    return snmSteps(problem, settings, start);
  },
};
