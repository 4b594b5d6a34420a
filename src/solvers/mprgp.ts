// Dostál's MPRGP, modified proportioning with reduced gradient projections, for bounds on single multipliers.
// Here "free" means off its bounds.
import { type DualProblem, gradientAt } from '../formulations/dual/dual.js';
import { add, dot, norm, ratio, scale } from '../linalg/vector.js';
import { type Iterate, type Method, type MethodSettings, rhoOf } from './method.js';

/** Γ: how large the chopped gradient may be against the free one before multipliers are released. */
const GAMMA = 1;

/** The gradient's free part φ, and its chopped part β, which pulls multipliers off their bounds. */
function split({ dimension: d, Lambda }: DualProblem, λ: Float64Array, r: Float64Array): [Float64Array, Float64Array] {
  const φ = new Float64Array(λ.length);
  const β = new Float64Array(λ.length);
  for (let j = 0; j < λ.length; j++) {
    const g = Lambda.bounds[Math.floor(j / d)];
    const [canFall, canRise] = j % d ? [λ[j] > -g, λ[j] < g] : [λ[j] > 0, true];
    if (canFall && canRise) φ[j] = r[j];
    else if (r[j] > 0 ? canFall : canRise) β[j] = r[j];
  }
  return [φ, β];
}

function* iterate(problem: DualProblem, settings: MethodSettings, start?: Float64Array): Generator<Iterate> {
  const { A, b, Lambda } = problem;
  const α = rhoOf(problem, settings, 2);
  let λ = Lambda.project(start ?? new Float64Array(b.length));
  let r = gradientAt(problem, λ);
  let [φ, β] = split(problem, λ, r);
  let p = φ;

  for (let kind = 'start'; ;) {
    const residual = ratio(norm(add(φ, 1, β)), norm(b));
    yield { lambda: λ, gradient: r, residual, kind, choices: { rho: α } };
    if (residual === 0) return;

    // Go along the conjugate direction, or along β if that has grown out of proportion; but never beyond Λ.
    const isProportional = dot(β, β) <= GAMMA ** 2 * dot(Lambda.reducedGradient(λ, φ, α), φ);
    if (!isProportional) p = β;
    const Ap = A.apply(p);
    const best = ratio(dot(r, p), dot(p, Ap));
    const feasible = Lambda.longestStep(λ, scale(-1, p));
    λ = Lambda.project(add(λ, -Math.min(best, feasible), p));
    r = add(r, -Math.min(best, feasible), Ap);
    [φ, β] = split(problem, λ, r);

    kind = !isProportional ? 'proportioning' : best <= feasible ? 'conjugate gradient' : 'expansion';
    if (kind === 'expansion') {
      λ = Lambda.project(add(λ, -α, φ));
      r = gradientAt(problem, λ);
      [φ, β] = split(problem, λ, r);
    }
    p = kind === 'conjugate gradient' ? add(φ, -ratio(dot(φ, Ap), dot(p, Ap)), p) : φ;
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
