// Motyčková and Kučera, section 4.1: the semismooth Newton method on Coulomb's law itself. Its systems are unsymmetric.
import type { DualProblem } from '../formulations/dual/dual.js';
import { solveDense } from '../linalg/dense-lu.js';
import { add, concatenate, indicesWhere, relativeDistance, scale } from '../linalg/vector.js';
import { type Iterate, type Method, type MethodSettings, rhoOf } from './method.js';

/** The sets (15) to (17). A slipping node i has λ_t = slope[i] · λ_n, where the slope is ±F. */
function setsAt({ dimension: d, friction }: DualProblem, λ: Float64Array, z: Float64Array): [Uint8Array, Float64Array] {
  const active = new Uint8Array(λ.length);
  const slope = friction.coefficient.map((F, i) => {
    const n = d * i;
    const t = d * i + 1;
    const forwards = z[t] > F * λ[n];
    const backwards = z[t] < -F * λ[n]; // both, where λ_n < 0
    active[n] = Number(z[n] > 0);
    active[t] = Number(F > 0 && !forwards && !backwards);
    return F * (Number(forwards) - Number(backwards));
  });
  return [active, slope];
}

function* iterate(problem: DualProblem, settings: MethodSettings, start?: Float64Array): Generator<Iterate> {
  const { dimension: d, b } = problem;
  const A = problem.matrix.reader();
  const ρ = rhoOf(problem, settings, 1);
  let λ = start ?? new Float64Array(b.length);
  let u = problem.displacements(λ);
  let r = scale(-1, problem.jump(u));
  yield { lambda: λ, gradient: r, residual: 1, kind: 'start', choices: { rho: ρ } };

  for (let err = 1; err > 0;) {
    // (1)
    const [active, slope] = setsAt(problem, λ, add(λ, -ρ, r));

    // (2) With u eliminated, B u = c on the active rows. A slipping node's friction joins the column of its λ_n.
    const unknown = indicesWhere(λ.length, (j) => active[j] === 1);
    const entry = (i: number, j: number): number => A(i, j) + (j % d ? 0 : slope[j / d] * A(i, j + 1));
    const λA = solveDense(
      (row, column) => entry(unknown[row], unknown[column]),
      Float64Array.from(unknown, (j) => b[j]),
    );
    λ = new Float64Array(λ.length);
    unknown.forEach((j, k) => (λ[j] = λA[k]));
    slope.forEach((F, i) => (λ[d * i + 1] += F * λ[d * i]));
    const previous = u;
    u = problem.displacements(λ);
    r = scale(-1, problem.jump(u));

    // (3)
    err = relativeDistance(concatenate(u), concatenate(previous));
    yield { lambda: λ, gradient: r, residual: err, kind: 'Newton', active };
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
