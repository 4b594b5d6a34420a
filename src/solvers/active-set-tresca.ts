// ActiveSetTresca: the semismooth Newton method for Tresca friction in 2D, as a primal-dual active set method.
// K. Motyčková and R. Kučera, "Semi-smooth Newton method for solving 2D contact problems with Tresca and Coulomb
// friction", sections 4.2 and 5.
//
//   u          the displacements
//   λ          the contact forces: λ_ν and then λ_t for each node
//   r          c − B u, for the initial gaps c: the gaps that are left, and the slips with their sign turned
//   g          the slip bound of each node
//   Λ          the forces with λ_ν ≥ 0 and |λ_t| ≤ g. P_Λ projects onto it
//   ρ          the weight of r against λ in the sets
//   A, b       B K⁻¹ Bᵀ and B K⁻¹ f − c, so that r = A λ − b
//   σ_max      the largest eigenvalue of A
//   active     1 for each multiplier in A_ν (contact) or A_t (stick)
//
// The loop has no stopping test. The driver ends it by the certificate or, under `paperTolerance`, when `residual` is small.
import { type DualProblem, gradientAt } from '../formulations/dual/dual.js';
import { add, concatenate, indicesWhere, relativeDistance, scale } from '../linalg/vector.js';
import { type Iterate, type Method, type MethodSettings, rhoOf } from './method.js';

function* iterate(problem: DualProblem, settings: MethodSettings, start?: Float64Array): Generator<Iterate> {
  const { Lambda, matrix } = problem;

  // Step 0. Choose ρ and λ⁰, and take u⁰ = K⁻¹ (f − Bᵀλ⁰). A ρ far above 1/σ_max makes the friction sets cycle.
  const ρ = rhoOf(problem, settings) ?? 1 / problem.sigmaMax;
  let λ = start ?? new Float64Array(problem.b.length);
  let u = problem.displacements(λ);
  let r = scale(-1, problem.jump(u));
  let err = 1;
  yield { lambda: λ, gradient: r, residual: err, kind: 'start', choices: { rho: ρ } };

  while (err > 0) {
    // Step 1. With z = λ − ρ r:  contact where z_ν > 0 (15),  slip where |z_t| > g (18, 19),  stick elsewhere.
    const z = add(λ, -ρ, r);
    const active = Lambda.activeAt(z, 'open');

    // Step 2. Open nodes get λ_ν = 0, and slipping ones λ_t = ±g (21). Those are the entries of P_Λ(z).
    λ = Lambda.project(z).map((value, j) => (active[j] ? 0 : value));
    // The saddle-point system (20) with u eliminated is  A_AA λ_A = b̂_A,  where b̂ = b − A λ for that λ (23).
    const unknown = indicesWhere(λ.length, (j) => active[j] === 1);
    const b̂ = scale(-1, gradientAt(problem, λ));
    const solved = matrix.submatrix(unknown).solveAndRelease(Float64Array.from(unknown, (j) => b̂[j]));
    for (const [k, j] of unknown.entries()) λ[j] = solved[k];
    const previous = u;
    u = problem.displacements(λ); // K⁻¹ (f − Bᵀλ)
    r = scale(-1, problem.jump(u));

    // Step 3. err = ‖uᵏ − uᵏ⁻¹‖ / ‖uᵏ‖.
    err = relativeDistance(concatenate(u), concatenate(previous));
    yield { lambda: λ, gradient: r, residual: err, kind: 'Newton', active };
  }
}

/** The method, with the problems that it handles. */
export const activeSetTresca: Method = {
  name: 'active-set-tresca',
  summary: 'Primal-dual active sets, with exact solves (Motyčková and Kučera)',
  law: 'tresca',
  dimensions: [2],
  formulation: 'primal-dual',
  settings: ['rho', 'rhoFactor'],
  maxIterations: 500,
  iterate,
};
