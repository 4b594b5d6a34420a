// Block Gauss–Seidel: each node in turn takes a projected step, with the forces at the others as they stand. It needs no
// linear solve and copes with a singular A, but it converges linearly at best. It is in none of the five papers. See
// F. Jourdan, P. Alart and M. Jean, "A Gauss–Seidel like algorithm to solve frictional contact problems", Comput.
// Methods Appl. Mech. Engrg. 155 (1998), 31–47. We take one step at a node, where they solve for it.
//
//   λ          the contact forces: λ_n and then λ_t for each node
//   r          A λ − b: the gaps, and the slips with their sign turned
//   A, b       B K⁻¹ Bᵀ and B K⁻¹ f − c, for the initial gaps c
//   ρ          the stiffness of each node, one over its diagonal entry of A. Its tangents share the larger entry
import { semiAxesAt } from '../contact/alart-curnier.js';
import { projectOntoEllipse } from '../contact/ellipse.js';
import { gradientAt } from '../formulations/dual/dual.js';
import type { LocalProblem } from '../formulations/dual/local.js';
import { nodalStiffnesses } from '../formulations/dual/nodal-scaling.js';
import { median, relativeDistance } from '../linalg/vector.js';
import type { Iterate, LocalMethod, MethodSettings } from './method.js';

/** r is updated with each change of a force, and gathers rounding. After so many sweeps it is computed afresh. */
const SWEEPS_PER_PRODUCT = 50;

function* iterate(problem: LocalProblem, _: MethodSettings, start?: Float64Array): Generator<Iterate> {
  const { dimension: d, b, friction, matrix } = problem;
  const ρ = nodalStiffnesses(problem);
  const choices = { rho: median(ρ) };
  const λ = start?.slice() ?? new Float64Array(b.length);
  const { sum: r, add: addColumn } = matrix.columnSum();
  const trialForce = (j: number): number => λ[j] - ρ[j] * r[j];
  /** Sets λ_j, and adds its change times column j of A to r. That costs nothing at a node which stays open. */
  function setForce(j: number, force: number): void {
    addColumn(j, force - λ[j]);
    λ[j] = force;
  }
  function sweep(): void {
    for (let i = 0; i < friction.bound.length; i++) {
      const n = d * i;
      // λ_n ← max(0, λ_n − ρ r_n)
      setForce(n, Math.max(0, trialForce(n)));

      // λ_t ← the projection of λ_t − ρ r_t onto the friction set for that λ_n.
      const axes = semiAxesAt(friction, d, i, λ[n]);
      const force = projectOntoEllipse(trialForce(n + 1), d === 2 ? 0 : trialForce(n + 2), axes[0], axes[1]);
      for (let k = 1; k < d; k++) setForce(n + k, force[k - 1]);
    }
  }

  let change = 1;
  for (let k = 0; change > 0; k++) {
    if (k % SWEEPS_PER_PRODUCT === 0) r.set(gradientAt(problem, λ));
    const previous = λ.slice();
    yield { lambda: previous, gradient: r.slice(), residual: change, kind: k === 0 ? 'start' : 'sweep', choices };
    sweep();
    change = relativeDistance(λ, previous);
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
