// ActiveSetCoulomb: the semismooth Newton method on Coulomb's law itself, in 2D. Its systems are unsymmetric.
// K. Motyčková and R. Kučera, "Semi-smooth Newton method for solving 2D contact problems with Tresca and Coulomb
// friction", section 4.1.
//
//   u          the displacements
//   λ          the contact forces: λ_ν and then λ_t for each node
//   r          c − B u, for the initial gaps c: the gaps that are left, and the slips with their sign turned
//   F          the friction coefficient of each node
//   ρ          the weight of r against λ in the sets
//   A, b       B K⁻¹ Bᵀ and B K⁻¹ f − c, so that r = A λ − b
//   σ_max      the largest eigenvalue of A
//   active     1 for each multiplier in A_ν (contact) or A_t (stick)
//
// The loop has no stopping test. The driver ends it by the certificate or, under `paperTolerance`, when `residual` is small.
import type { DualProblem } from '../formulations/dual/dual.js';
import { solveDense } from '../linalg/dense-lu.js';
import { add, concatenate, indicesWhere, relativeDistance, scale } from '../linalg/vector.js';
import { type Iterate, type Method, type MethodSettings, rhoOf } from './method.js';

interface Sets {
  readonly active: Uint8Array;
  /** For each node F on I_t⁺, −F on I_t⁻, and otherwise 0. A node that slips has λ_t = slope · λ_ν. */
  readonly slope: Float64Array;
}

/** The sets (15) to (17), with z = λ − ρ r. */
function setsAt({ dimension, friction }: DualProblem, λ: Float64Array, z: Float64Array): Sets {
  const active = new Uint8Array(λ.length);
  const slope = new Float64Array(friction.coefficient.length);
  friction.coefficient.forEach((F, i) => {
    const ν = dimension * i;
    const t = ν + 1;
    const touches = z[ν] > 0; // A_ν
    const slipsForwards = z[t] > F * λ[ν]; // I_t⁺
    const slipsBackwards = z[t] < -F * λ[ν]; // I_t⁻
    const sticks = F > 0 && !slipsForwards && !slipsBackwards; // A_t. Ours: a node without friction never sticks
    active[ν] = Number(touches);
    active[t] = Number(sticks);
    // While λ_ν < 0 a node can be in both I_t⁺ and I_t⁻. The printed system then gives it λ_t = 0.
    if (slipsForwards) slope[i] += F;
    if (slipsBackwards) slope[i] -= F;
  });
  return { active, slope };
}

/** The printed block system with u eliminated: (A λ − b)_j = 0 on the active rows, and λ_ν = 0 on I_ν. */
function forcesFor({ dimension: d, b, matrix }: DualProblem, { active, slope }: Sets): Float64Array {
  const A = matrix.reader();
  // A slipping node's λ_t is slope · λ_ν, so its column of A joins that of its λ_ν.
  function entry(i: number, j: number): number {
    const isNormal = j % d === 0;
    return isNormal ? A(i, j) + slope[j / d] * A(i, j + 1) : A(i, j);
  }
  const unknown = indicesWhere(b.length, (j) => active[j] === 1);
  const rhs = Float64Array.from(unknown, (j) => b[j]);
  const solved = solveDense((row, column) => entry(unknown[row], unknown[column]), rhs);

  const λ = new Float64Array(b.length);
  for (const [k, j] of unknown.entries()) λ[j] = solved[k];
  for (let i = 0; i < slope.length; i++) λ[d * i + 1] += slope[i] * λ[d * i];
  return λ;
}

function* iterate(problem: DualProblem, settings: MethodSettings, start?: Float64Array): Generator<Iterate> {
  // Step 0. Choose ρ and λ⁰, and take u⁰ = K⁻¹ (f − Bᵀλ⁰). A ρ far above 1/σ_max makes the friction sets cycle.
  const ρ = rhoOf(problem, settings) ?? 1 / problem.sigmaMax;
  let λ = start ?? new Float64Array(problem.b.length);
  let u = problem.displacements(λ);
  let r = scale(-1, problem.jump(u));
  let err = 1;
  yield { lambda: λ, gradient: r, residual: err, kind: 'start', choices: { rho: ρ } };

  while (err > 0) {
    // Step 1. With z = λ − ρ r:  contact where z_ν > 0,  slip where |z_t| > F λ_ν,  stick elsewhere.
    const sets = setsAt(problem, λ, add(λ, -ρ, r));

    // Step 2. Solve for λ, and then u = K⁻¹ (f − Bᵀλ).
    const previous = u;
    λ = forcesFor(problem, sets);
    u = problem.displacements(λ);
    r = scale(-1, problem.jump(u));

    // Step 3. err = ‖uᵏ − uᵏ⁻¹‖ / ‖uᵏ‖.
    err = relativeDistance(concatenate(u), concatenate(previous));
    yield { lambda: λ, gradient: r, residual: err, kind: 'Newton', active: sets.active };
  }
}

export const activeSetCoulomb: Method = {
  name: 'active-set-coulomb',
  summary: "Primal-dual active sets on Coulomb's law itself (Motyčková and Kučera)",
  law: 'coulomb',
  dimensions: [2],
  formulation: 'primal-dual',
  settings: ['rho', 'rhoFactor'],
  maxIterations: 500,
  iterate,
};
