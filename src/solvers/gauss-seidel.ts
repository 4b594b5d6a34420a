// Block Gauss–Seidel: each node in turn takes a projected step, with the forces at the others as they stand.
// It needs no linear solve and copes with a singular A, but it converges linearly at best.
import { nodalStiffnesses } from '../formulations/dual/nodal-scaling.js';
import { gradientAt } from '../formulations/dual/dual.js';
import { projectOntoEllipse } from '../contact/ellipse.js';
import { type LocalProblem, semiAxesAt } from '../formulations/dual/local.js';
import { median, relativeDistance } from '../linalg/vector.js';
import type { Iterate, LocalMethod, MethodSettings } from './method.js';

/** The gradient follows each change of a force, which costs nothing at open nodes. Its rounding is cleared now and then. */
const SWEEPS_PER_PRODUCT = 50;

function* iterate(problem: LocalProblem, _: MethodSettings, start?: Float64Array): Generator<Iterate> {
  const { dimension: d, b, friction, matrix } = problem;
  const ρ = nodalStiffnesses(problem);
  const choices = { rho: median(ρ) };
  const λ = start?.slice() ?? new Float64Array(b.length);
  const { sum: r, add } = matrix.columnSum();
  const trial = (j: number): number => λ[j] - ρ[j] * r[j];
  function set(j: number, force: number): void {
    add(j, force - λ[j]);
    λ[j] = force;
  }
  function sweep(): void {
    for (let i = 0, n = 0; n < λ.length; i++, n += d) {
      set(n, Math.max(0, trial(n)));
      const axes = semiAxesAt(friction, d, i, λ[n]);
      const force = projectOntoEllipse(trial(n + 1), d === 2 ? 0 : trial(n + 2), axes[0], axes[1]);
      for (let k = 1; k < d; k++) set(n + k, force[k - 1]);
    }
  }

  for (let [k, change] = [0, 1]; change > 0; k++) {
    if (k % SWEEPS_PER_PRODUCT === 0) r.set(gradientAt(problem, λ));
    const lambda = λ.slice();
    yield { lambda, gradient: r.slice(), residual: change, kind: k ? 'sweep' : 'start', choices };
    sweep();
    change = relativeDistance(λ, lambda);
  }
}

export const gaussSeidel: LocalMethod = {
  name: 'gauss-seidel',
  summary: 'Block Gauss–Seidel over the contact nodes',
  law: 'both',
  dimensions: [2, 3],
  orthotropy: true,
  formulation: 'local',
  settings: [],
  maxIterations: 100_000,
  iterate,
};
