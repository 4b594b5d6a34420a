// Motyčková and Kučera, section 4.2: the semismooth Newton method for Tresca friction as an active set method.
import { type DualProblem, gradientAt } from '../formulations/dual/dual.js';
import { concatenate, indicesWhere, relativeDistance, scale } from '../linalg/vector.js';
import { faceAt } from './steps/minimize-on-face.js';
import { type Iterate, type Method, type MethodSettings, rhoOf } from './method.js';

function* iterate(problem: DualProblem, settings: MethodSettings, start?: Float64Array): Generator<Iterate> {
  const ρ = rhoOf(problem, settings, 1);
  let λ = start ?? new Float64Array(problem.b.length);
  let u = problem.displacements(λ);
  let r = scale(-1, problem.jump(u));
  yield { lambda: λ, gradient: r, residual: 1, kind: 'start', choices: { rho: ρ } };

  for (let err = 1; err > 0;) {
    // (1) The sets (15), (18), (19), and the multipliers (21) that they settle.
    const { active, projected } = faceAt(problem, λ, r, ρ, 'open');
    λ = projected.map((value, j) => (active[j] ? 0 : value));

    // (2) The saddle-point system (20), by block elimination: first λ_A from (23), then u.
    const unknown = indicesWhere(λ.length, (j) => active[j] === 1);
    const unbalanced = gradientAt(problem, λ);
    const λA = problem.matrix.submatrix(unknown).solveAndRelease(Float64Array.from(unknown, (j) => -unbalanced[j]));
    unknown.forEach((j, k) => (λ[j] = λA[k]));
    const previous = u;
    u = problem.displacements(λ);
    r = scale(-1, problem.jump(u));

    // (3)
    err = relativeDistance(concatenate(u), concatenate(previous));
    yield { lambda: λ, gradient: r, residual: err, kind: 'Newton', active };
  }
}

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
