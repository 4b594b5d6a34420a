// Nodal conditions solved on the contact nodes alone, where  B u = b + c − A λ + Σ α B R.  The Robin blocks are
// unsymmetric, hence LU.
import { solveDense } from '../linalg/lu.js';
import { add, addInPlace, dot, indicesWhere, subtract } from '../linalg/vector.js';
import { isNeumann, type LinearSolver } from './conditions.js';
import type { DualProblem } from './dual.js';
import { floatingModes } from './floating.js';
import type { ContactProblem } from './problem.js';

export function directSolver(problem: ContactProblem, dual: DualProblem): LinearSolver {
  const d = problem.dimension;
  const modes = floatingModes(problem);
  return (conditions) => {
    const { held, L, kappa, r } = conditions;
    const A = dual.matrix.reader();
    const unknown = indicesWhere(r.length, (j) => !isNeumann(conditions, j));
    const lambda = r.map((value, j) => (isNeumann(conditions, j) ? 0 - value : 0));
    const w = subtract(add(dual.b, 1, dual.c), dual.A.apply(lambda));

    /** The left side of row j, for the relative displacement `wAt` and the force `λAt`. */
    function row(j: number, wAt: (i: number) => number, λAt: (i: number) => number): number {
      const n = j - (j % d);
      let sum = kappa[j] * λAt(n) + (held[j] ? wAt(j) : -λAt(j));
      if (!held[j]) for (let q = 0; q < d; q++) sum += L[d * j + q] * wAt(n + q);
      return sum;
    }
    // Held rows are lengths. As forces, they compare with the others when pivots are chosen.
    const weights = unknown.map((j) => (held[j] ? 1 / A(j, j) : 1));
    const columns = [
      ...unknown.map((k) => ({ wAt: (i: number) => -A(k, i), λAt: (i: number) => Number(i === k) })),
      ...modes.map(({ BR }) => ({ wAt: (i: number) => BR[i], λAt: () => 0 })),
    ];
    // After the nodes' rows come those of each rigid motion's equilibrium, (B R)ᵀλ = Rᵀf.
    const size = unknown.length;
    const solution = solveDense(
      (p, q) =>
        p < size
          ? weights[p] * row(unknown[p], columns[q].wAt, columns[q].λAt)
          : q < size
            ? modes[p - size].BR[unknown[q]]
            : 0,
      Float64Array.from([
        ...unknown.map(
          (j, p) =>
            weights[p] *
            (r[j] -
              row(
                j,
                (i) => w[i],
                (i) => lambda[i],
              )),
        ),
        ...modes.map(({ body, R, BR }) => dot(R, problem.bodies[body].load) - dot(BR, lambda)),
      ]),
    );

    unknown.forEach((j, p) => (lambda[j] = solution[p]));
    const displacements = dual.displacements(lambda);
    modes.forEach(({ body, R }, m) => addInPlace(displacements[body], solution[size + m], R));
    return { displacements, lambda, cycles: 0 };
  };
}
