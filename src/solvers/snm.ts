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
// The paper only sketches SNM4. We take it to be GIMSSN with one tangent.
//
// The loop has no stopping test. The driver ends it by the certificate or, under `paperTolerance`, when `residual` is small.
import { type DualProblem, gradientAt } from '../formulations/dual/dual.js';
import { add, masked, norm, relativeDistance } from '../linalg/vector.js';
import { gimssnSteps } from './gimssn.js';
import { type Iterate, type Method, rhoOf } from './method.js';
import { type Precision, snmPrecision } from './steps/inner-precision.js';
import { minimizeOnFace } from './steps/minimize-on-face.js';

function* snmSteps(problem: DualProblem, ρ: number, precision: Precision, start?: Float64Array): Generator<Iterate> {
  const { b, Lambda } = problem;

  // Step 0. Choose λ⁰.
  const λ0 = start ?? new Float64Array(b.length);
  let current: Iterate = { lambda: λ0, gradient: gradientAt(problem, λ0), residual: 1, kind: 'start' };
  yield { ...current, choices: { rho: ρ } };

  for (;;) {
    const { lambda: λ, gradient: r } = current;

    // Step 1. With z = λ − ρ r:  contact where z_ν > 0,  slip where |z_t| > g,  stick elsewhere (Lemma 2).
    const z = add(λ, -ρ, r);
    const active = Lambda.activeAt(z, 'open');

    // Step 2. Minimise q subject to λ_ν = 0 at open nodes and λ_t = ±g at slipping ones (25). Those are the entries of
    // P_Λ(z). Ours: CG starts from the last λ, and its precision is relative to the right-hand side b̂_A of (23).
    // steps/inner-precision.ts says how that precision follows the error.
    const settled = Lambda.project(z).map((value, j) => (active[j] ? 0 : value));
    const firstGuess = settled.map((value, j) => (active[j] ? λ[j] : value));
    const sizeOfRhs = norm(masked(gradientAt(problem, settled), active));
    const next = minimizeOnFace(problem, active, firstGuess, { tolerance: sizeOfRhs * precision(current) });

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
  settings: ['variant', 'rho', 'rhoFactor', 'rTol', 'cFact', 'precisionControl'],
  maxIterations: 4000,
  iterate(problem, settings, start) {
    const { variant = 3 } = settings;
    if (variant === 4) return gimssnSteps(problem, settings, start, 'open');
    const printedRho = variant === 3 ? 1 / problem.sigmaMax : 1;
    const ρ = rhoOf(problem, settings) ?? printedRho;
    return snmSteps(problem, ρ, snmPrecision(problem, settings), start);
  },
};
