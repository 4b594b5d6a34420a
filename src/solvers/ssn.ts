// SSN: the semismooth Newton method (38.7) for Tresca friction in 3D, with u eliminated. The slanting function of the
// projection onto a disc makes its systems unsymmetric, so BiCGSTAB solves them. The paper gives it no box.
// R. Kučera, K. Motyčková, A. Markopoulos and J. Haslinger, "Symmetrized semi-smooth Newton method for solving 3D
// contact problems", 2017, section 38.3.
//
//   λ          the contact forces: λ_ν and then the vector λ_τ for each node
//   q          ½ λᵀA λ − bᵀλ, with A = B K⁻¹ Bᵀ and b = B K⁻¹ f − c, for the gaps c
//   r          its gradient, A λ − b
//   Λ          the forces with λ_ν ≥ 0 and ‖λ_τ‖ ≤ g, for the slip bounds g. P_Λ projects onto it
//   ρ          the weight of r against λ in the sets
//   r̃          the reduced gradient, (λ − P_Λ(λ − ρ r)) / ρ, which is 0 only at the solution
//   σ_max      the largest eigenvalue of A
//   active     1 for each multiplier in A_ν (contact) or A_τ (stick)
//   P°         the slanting function of P_Λ, which stands in for its derivative
//
// The loop has no stopping test. The driver ends it by the certificate or, under `paperTolerance`, when `residual` is small.
import { type DualProblem, gradientAt } from '../formulations/dual/dual.js';
import { bicgstabInPlace } from '../linalg/bicgstab.js';
import { add, norm, subtract } from '../linalg/vector.js';
import { type Iterate, type Method, type MethodSettings, rhoOf } from './method.js';
import { safeRhoFactor } from './steps/default-rho.js';
import { adaptivePrecision, errorAtZero } from './steps/inner-precision.js';
import { projectedIterate } from './steps/minimize-on-face.js';

/** The largest default ρ σ_max. A larger ρ finds the sets sooner, until they begin to cycle. */
const MAX_RHO_FACTOR = 4;

/**
 * An active row of the Newton system says ρ (B u − c) = 0, which is a force like the other rows. With ρ cancelled it is
 * a length, and BiCGSTAB's cost then depends on the units. We infer from the paper's counts that it was run so.
 */
function withRhoCancelled(rows: Float64Array, active: Uint8Array, ρ: number): Float64Array {
  return rows.map((value, j) => (active[j] ? value / ρ : value));
}

function* iterate(problem: DualProblem, settings: MethodSettings, start?: Float64Array): Generator<Iterate> {
  const { dimension, A, b, Lambda, sigmaMax } = problem;
  // The steps converge superlinearly, which takes tighter inner solves than those of IMSSN.
  const { rTol = 0.01, cFact = 0.5, scaled = true } = settings;
  const ρ = rhoOf(problem, settings) ?? safeRhoFactor(problem, MAX_RHO_FACTOR) / sigmaMax;
  const precision = adaptivePrecision(rTol, cFact, errorAtZero(problem, ρ));
  const λ = start?.slice() ?? new Float64Array(b.length);
  let current: Iterate = { ...projectedIterate(problem, λ, ρ), kind: 'start', choices: { rho: ρ } };

  for (;;) {
    // The answer so far is P_Λ(λ), and its error is ‖r̃(P_Λ(λ))‖ / ‖b‖.
    yield current;

    // Linearise λ = P_Λ(λ − ρ r) at z = λ − ρ r:   (I − P°(I − ρ A)) λ⁺ = P_Λ(z) − P°(z − ρ b).
    const z = add(λ, -ρ, gradientAt(problem, λ));
    const active = Lambda.activeAt(z, 'closed');
    const projected = Lambda.project(z);
    const slant = Lambda.slantAt(z);
    const rows = (y: Float64Array): Float64Array => (scaled ? y : withRhoCancelled(y, active, ρ));
    const apply = (x: Float64Array): Float64Array => rows(subtract(x, slant(add(x, -ρ, A.apply(x)))));
    const rhs = rows(subtract(projected, slant(add(z, -ρ, b))));

    // Solve it from the last λ, at which its residual is P_Λ(z) − λ.
    const residual = rows(subtract(projected, λ));
    const innerProducts = bicgstabInPlace({ size: A.size, apply }, λ, residual, precision(current) * norm(rhs));

    // The rows of open nodes say λ_ν = 0. Ours: that is made exact, however loose the inner solve was.
    for (let ν = 0; ν < λ.length; ν += dimension) {
      if (!active[ν]) λ[ν] = 0;
    }
    current = { ...projectedIterate(problem, λ, ρ), kind: 'Newton', active, innerProducts };
  }
}

export const ssn: Method = {
  name: 'ssn',
  summary: 'Semismooth Newton with BiCGSTAB (Kučera, Motyčková, Markopoulos and Haslinger)',
  law: 'tresca',
  dimensions: [2, 3],
  orthotropy: true,
  formulation: 'dual',
  settings: ['rho', 'rhoFactor', 'rTol', 'cFact', 'scaled'],
  maxIterations: 1000,
  iterate,
};
