// KPRGP: KKT proportioning with reduced gradient projections. It minimises q over a product of half-lines and ellipses.
// J. Haslinger, R. Kučera and T. Kozubek, "Convex programming with separable ellipsoidal constraints: application in
// contact problems with orthotropic friction", in Optimization with PDE Constraints, Springer, 2014,
// doi:10.1007/978-3-319-08025-3_7, section 2.
//
//   x          the unknowns, which in a contact problem are the forces λ
//   q          ½ xᵀA x − bᵀx
//   r          its gradient, A x − b
//   Λ          the feasible set. P_Λ projects onto it
//   free       1 for each unknown that is off its constraint. The paper's active set is the rest
//   r_red      the reduced gradient, (x − P_Λ(x − α r)) / α, which is 0 only at the solution
//   φ, ψ       its parts on the free unknowns and on the others: the free and the chopped reduced gradient
//   p          the conjugate direction
//   α          the length of expansion and proportioning steps, below 2/σ_max for the largest eigenvalue σ_max of A
//
// The loop has no stopping test. The driver ends it by the certificate or, under `paperTolerance`, when `residual` is small.
import type { ConvexSet } from '../contact/feasible-set.js';
import { type DualProblem, gradientAt } from '../formulations/dual/dual.js';
import { add, dot, masked, norm, ratio, scale, subtract } from '../linalg/vector.js';
import { type Iterate, type Method, type MethodSettings, rhoOf } from './method.js';
import { choppedProduct } from './steps/chopped-product.js';

export interface Program extends Pick<DualProblem, 'A' | 'b' | 'sigmaMax'> {
  readonly Lambda: ConvexSet;
}

/** How large ψ may be against φ before unknowns are released from their constraints. 1 weighs the two alike. */
const Γ = 1;
/** The default α σ_max: long steps pay, and this is just within the limit of 2. */
const STEP_FACTOR = 1.9;

/** The residual of each iterate is ‖r_red‖. */
export function* kprgpSteps(
  program: Program,
  settings: MethodSettings,
  start?: Float64Array,
): Generator<Iterate, void> {
  const { A, b, Lambda, sigmaMax } = program;
  const { boundaryStep = true } = settings;
  const α = rhoOf(program, settings) ?? STEP_FACTOR / sigmaMax;
  let x = Lambda.project(start ?? new Float64Array(b.length));
  let r = gradientAt(program, x);
  let kind = 'start';
  /** The last direction, for as long as conjugate gradient steps follow each other. */
  let last: { readonly p: Float64Array; readonly Ap: Float64Array } | undefined;

  for (;;) {
    // Rule (i). The paper stops here if ‖r_red‖ is small.
    const free = Lambda.interiorAt(x);
    const reduced = Lambda.reducedGradient(x, r, α);
    const residual = norm(reduced);
    yield { lambda: x, gradient: r, residual, kind, active: free, choices: { rho: α } };
    if (residual === 0) return;

    const φ = masked(reduced, free);
    const ψ = subtract(reduced, φ);
    const rFree = masked(r, free);

    // The proportioning criterion (2.3):  ψᵀr ≤ Γ φᵀr.  Ours: choppedProduct takes the rounding error off ψᵀr.
    if (choppedProduct(ψ, r, x, α) <= Γ * dot(φ, r)) {
      // Rule (ii). Try a conjugate gradient step on the face, along p = r_free − γ p, which is conjugate to the last p.
      const p = last ? add(rFree, -dot(rFree, last.Ap) / dot(last.p, last.Ap), last.p) : rFree;
      const Ap = A.apply(p);
      const αcg = dot(r, p) / Math.max(0, dot(p, Ap)); // minimises q along −p; infinite where q does not curve
      const αf = Lambda.longestStep(x, scale(-1, p)); // reaches the boundary of Λ
      if (αcg < αf) {
        // Conjugate gradient step: x ← x − αcg p stays inside the face, and is accepted.
        kind = 'conjugate gradient';
        x = add(x, -αcg, p);
        r = add(r, -αcg, Ap);
        last = { p, Ap };
      } else {
        // Expansion step: x ← x − α φ(x), which is P_Λ(x − α r) on the free unknowns.
        kind = 'expansion';
        if (boundaryStep) {
          // Not in the paper, which drops the step that was tried: first follow it up to the boundary, as MPRGP does.
          x = add(x, -αf, p);
          r = add(r, -αf, Ap);
        }
        x = Lambda.project(add(x, -α, masked(r, Lambda.interiorAt(x))));
        r = gradientAt(program, x);
        last = undefined;
      }
    } else {
      // Rule (iii). Proportioning step: x ← x − α ψ(x), which is P_Λ(x − α r) on the others.
      kind = 'proportioning';
      x = Lambda.project(add(x, -α, subtract(r, rFree)));
      r = gradientAt(program, x);
      last = undefined;
    }
  }
}

export const kprgp: Method = {
  name: 'kprgp',
  summary: 'Conjugate gradients with projections onto ellipses; ρ is its step α (Haslinger, Kučera and Kozubek)',
  law: 'tresca',
  dimensions: [2, 3],
  orthotropy: true,
  formulation: 'dual',
  settings: ['rho', 'rhoFactor', 'boundaryStep', 'circles'],
  maxIterations: 500_000,
  *iterate(problem, settings, start) {
    const size = norm(problem.b);
    for (const step of kprgpSteps(problem, settings, start)) yield { ...step, residual: ratio(step.residual, size) };
  },
};
