// MPRGP: modified proportioning with reduced gradient projections, for bounds on single multipliers.
// Z. Dostál and J. Schöberl, "Minimizing quadratic functions subject to bound constraints with the rate of convergence
// and finite termination", Comput. Optim. Appl. 30 (2005), 23–43. Motyčková and Kučera compare their methods with it.
//
//   λ          the contact forces: λ_ν and then λ_t for each node
//   q          ½ λᵀA λ − bᵀλ, with A = B K⁻¹ Bᵀ and b = B K⁻¹ f − c, for the gaps c
//   r          its gradient, A λ − b
//   Λ          the forces with λ_ν ≥ 0 and |λ_t| ≤ g, for the slip bounds g. P_Λ projects onto it
//   φ          the free gradient: r at the multipliers that are off their bounds
//   β          the chopped gradient: r at the others, where a step along −r would take them off their bounds
//   φ̃          the reduced free gradient, (λ − P_Λ(λ − α φ)) / α
//   p          the conjugate direction
//   α          the length of an expansion step, at most 2/σ_max, for the largest eigenvalue σ_max of A
//
// The loop has no stopping test. The driver ends it by the certificate or, under `paperTolerance`, when `residual` is small.
import { type DualProblem, gradientAt } from '../formulations/dual/dual.js';
import { add, dot, norm, ratio, scale } from '../linalg/vector.js';
import { type Iterate, type Method, type MethodSettings, rhoOf } from './method.js';

/** How large β may be against φ before multipliers are released from their bounds. Dostál advises about 1. */
const Γ = 1;
/** The default α σ_max: the longest step that is sure not to raise q. */
const STEP_FACTOR = 2;

/** A feasible λ, with its gradient and the two parts of that. */
interface Point {
  readonly λ: Float64Array;
  readonly r: Float64Array;
  readonly φ: Float64Array;
  readonly β: Float64Array;
}

function pointAt(problem: DualProblem, λ: Float64Array, r: Float64Array = gradientAt(problem, λ)): Point {
  const { dimension: d, Lambda } = problem;
  const φ = new Float64Array(λ.length);
  const β = new Float64Array(λ.length);
  for (let j = 0; j < λ.length; j++) {
    const isNormal = j % d === 0;
    const g = Lambda.bounds[Math.floor(j / d)];
    const canFall = isNormal ? λ[j] > 0 : λ[j] > -g;
    const canRise = isNormal || λ[j] < g;
    const canDescend = r[j] > 0 ? canFall : canRise;
    if (canFall && canRise) φ[j] = r[j];
    else if (canDescend) β[j] = r[j];
  }
  return { λ, r, φ, β };
}

function* iterate(problem: DualProblem, settings: MethodSettings, start?: Float64Array): Generator<Iterate> {
  const { A, b, Lambda, sigmaMax } = problem;
  const α = rhoOf(problem, settings) ?? STEP_FACTOR / sigmaMax;
  /** λ ← λ − t d and r ← r − t A d. The projection only removes the rounding of a step that ends on a bound. */
  function move({ λ, r }: Point, t: number, d: Float64Array, Ad: Float64Array): Point {
    return pointAt(problem, Lambda.project(add(λ, -t, d)), add(r, -t, Ad));
  }

  let point = pointAt(problem, Lambda.project(start ?? new Float64Array(b.length)));
  let p = point.φ;
  let kind = 'start';

  for (;;) {
    // The error is the projected gradient, ‖φ + β‖ / ‖b‖.
    const { λ, r, φ, β } = point;
    const residual = ratio(norm(add(φ, 1, β)), norm(b));
    yield { lambda: λ, gradient: r, residual, kind, choices: { rho: α } };
    if (residual === 0) return;

    // λ is proportional if ‖β‖² ≤ Γ² φ̃ᵀφ.
    if (dot(β, β) <= Γ ** 2 * dot(Lambda.reducedGradient(λ, φ, α), φ)) {
      const Ap = A.apply(p);
      const αcg = ratio(dot(r, p), dot(p, Ap)); // minimises q along −p
      const αf = Lambda.longestStep(λ, scale(-1, p)); // reaches the boundary of Λ
      if (αcg <= αf) {
        // Conjugate gradient step: λ ← λ − αcg p, and then p ← φ − γ p.
        kind = 'conjugate gradient';
        point = move(point, αcg, p, Ap);
        const γ = ratio(dot(point.φ, Ap), dot(p, Ap));
        p = add(point.φ, -γ, p);
      } else {
        // Expansion step: go to the boundary, and then λ ← P_Λ(λ − α φ).
        kind = 'expansion';
        const half = move(point, αf, p, Ap);
        point = pointAt(problem, Lambda.project(add(half.λ, -α, half.φ)));
        p = point.φ;
      }
    } else {
      // Proportioning step: λ ← λ − αcg β, which releases bounds. Ours: a friction force stops at its other bound.
      kind = 'proportioning';
      const Aβ = A.apply(β);
      const αcg = ratio(dot(r, β), dot(β, Aβ));
      const αf = Lambda.longestStep(λ, scale(-1, β));
      point = move(point, Math.min(αcg, αf), β, Aβ);
      p = point.φ;
    }
  }
}

export const mprgp: Method = {
  name: 'mprgp',
  summary: 'Conjugate gradients with projections and proportioning; ρ is its expansion step (Dostál)',
  law: 'tresca',
  dimensions: [2],
  formulation: 'dual',
  settings: ['rho', 'rhoFactor'],
  maxIterations: 50_000,
  iterate,
};
