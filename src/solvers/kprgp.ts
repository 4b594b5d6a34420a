// Haslinger, Kučera and Kozubek, section 2: KPRGP, KKT proportioning with reduced gradient projections.
// Here "free" means off its constraint. The paper's active set is the rest.
import { type DualProblem, gradientAt } from '../formulations/dual/dual.js';
import { add, dot, masked, norm, ratio, scale, subtract } from '../linalg/vector.js';
import { type Iterate, type Method, type MethodSettings, rhoOf } from './method.js';

/** What KPRGP asks of its feasible set. */
export type ConvexSet = Pick<DualProblem['Lambda'], 'project' | 'interiorAt' | 'longestStep' | 'reducedGradient'>;

/** Minimise ½ xᵀA x − bᵀx over Λ. */
export interface Program extends Pick<DualProblem, 'A' | 'b' | 'sigmaMax'> {
  readonly Lambda: ConvexSet;
}

const Γ = 1;

/** The proportioning criterion (2.3). On a rim, ψᵀr carries the rounding of x times the whole of r, which is taken off. */
function isProportional(x: Float64Array, r: Float64Array, φ: Float64Array, ψ: Float64Array, α: number): boolean {
  const rounding = (1e-15 * Math.abs(dot(x, r))) / α;
  return Math.max(dot(ψ, r) - rounding, dot(ψ, ψ)) <= Γ * dot(φ, r);
}

/** The residual of each iterate is the norm of its reduced gradient. */
export function* kprgpSteps(
  program: Program,
  settings: MethodSettings,
  start?: Float64Array,
): Generator<Iterate, void> {
  const { A, b, Lambda } = program;
  const { boundaryStep = true } = settings;
  const α = rhoOf(program, settings, 1.9);
  let x = Lambda.project(start ?? new Float64Array(b.length));
  let r = gradientAt(program, x);
  let p = x;
  let Ap = x;

  for (let kind = 'start'; ;) {
    // (i)
    const free = Lambda.interiorAt(x);
    const reduced = Lambda.reducedGradient(x, r, α);
    const residual = norm(reduced);
    yield { lambda: x, gradient: r, residual, kind, active: free, choices: { rho: α } };
    if (residual === 0) return;
    const φ = masked(reduced, free);
    const rFree = masked(r, free);

    if (isProportional(x, r, φ, subtract(reduced, φ), α)) {
      // (ii) Try a conjugate gradient step on the face.
      p = kind === 'conjugate gradient' ? add(rFree, -dot(rFree, Ap) / dot(p, Ap), p) : rFree;
      Ap = A.apply(p);
      const best = dot(r, p) / Math.max(0, dot(p, Ap));
      const feasible = Lambda.longestStep(x, scale(-1, p));
      kind = best < feasible ? 'conjugate gradient' : 'expansion';
      const length = best < feasible ? best : boundaryStep ? feasible : 0;
      x = add(x, -length, p);
      r = add(r, -length, Ap);
      if (kind === 'conjugate gradient') continue;
      x = Lambda.project(add(x, -α, masked(r, Lambda.interiorAt(x)))); // x − α φ
    } else {
      // (iii)
      kind = 'proportioning';
      x = Lambda.project(add(x, -α, subtract(r, rFree))); // x − α ψ
    }
    r = gradientAt(program, x);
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
