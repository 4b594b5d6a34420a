// Nodal conditions solved on the contact nodes alone, where  B u = b + c − A λ + Σ α B R.  The Robin blocks are
// unsymmetric, hence LU.
import { solveDense } from '../../linalg/dense-lu.js';
import { add, indicesWhere, subtract } from '../../linalg/vector.js';
import { isNeumann, type LinearSolver } from './nodal-conditions.js';
import type { DualProblem } from '../dual/dual.js';
import { type ContactProblem, relativeDisplacement } from '../../contact/problem.js';

/** A relative displacement and a force, by their entries. */
interface Trial {
  readonly wAt: (i: number) => number;
  readonly λAt: (i: number) => number;
}

/**
 * The stiffness, in units of 1/σ_max, of a spring from each rigid motion to the last iterate. It holds a motion that a
 * step's conditions leave free, as when all nodes slip, and its force vanishes as the iterates converge.
 */
const WEAK_SPRING = 1e-9;

/**
 * A node in a corner has more conditions than unknowns, and they do not settle how its sides share a force. Its rows
 * yield by this share of the node's own compliance, times the change in their force. That too vanishes in the limit.
 */
const YIELDING = 0.01;

/** 1 for each contact node whose slave node is in another pair too. */
function repeatedSlaves({ slaves }: ContactProblem): Uint8Array {
  const keys = slaves.map(({ body, node }) => `${body} ${node}`);
  const counts = new Map<string, number>();
  for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
  return Uint8Array.from(keys, (key) => Number(counts.get(key) !== 1));
}

export function directSolver(problem: ContactProblem, dual: DualProblem): LinearSolver {
  const d = problem.dimension;
  const { modes } = dual;
  const isRepeated = repeatedSlaves(problem);
  return (conditions, from) => {
    const { held, L, kappa, r } = conditions;
    const A = dual.matrix.reader();
    // A Neumann row gives its force at once. w is B u under those forces alone.
    const unknown = indicesWhere(r.length, (j) => !isNeumann(conditions, j));
    const lambda = r.map((value, j) => (isNeumann(conditions, j) ? 0 - value : 0));
    const w = subtract(add(dual.b, 1, dual.c), dual.A.apply(lambda));

    const yielding = r.map((_, j) => (held[j] && j % d > 0 && isRepeated[Math.floor(j / d)] ? YIELDING * A(j, j) : 0));

    /** The left side of row j. */
    function row(j: number, { wAt, λAt }: Trial): number {
      const n = j - (j % d);
      let sum = kappa[j] * λAt(n) + (held[j] ? wAt(j) - yielding[j] * λAt(j) : -λAt(j));
      if (!held[j]) for (let q = 0; q < d; q++) sum += L[d * j + q] * wAt(n + q);
      return sum;
    }
    // Held rows are lengths. As forces, they compare with the others when pivots are chosen.
    const weights = unknown.map((j) => (held[j] ? 1 / (A(j, j) || dual.sigmaMax) : 1));
    // Each column is what a unit of one unknown force, or of one rigid motion, does to w and λ.
    const columns: Trial[] = [
      ...unknown.map((k) => ({ wAt: (i: number) => -A(k, i), λAt: (i: number) => Number(i === k) })),
      ...modes.map(({ BR }) => ({ wAt: (i: number) => BR[i], λAt: () => 0 })),
    ];
    // After the nodes' rows come those of each rigid motion's equilibrium, (B R)ᵀλ = Rᵀf.
    const before = relativeDisplacement(problem, from.displacements);
    const total = (BR: Float64Array, { wAt, λAt }: Trial): number =>
      BR.reduce((sum, weight, i) => sum + weight * (λAt(i) + (WEAK_SPRING / dual.sigmaMax) * wAt(i)), 0);
    const known: Trial = { wAt: (i) => w[i], λAt: (i) => lambda[i] };
    const size = unknown.length;
    const solution = solveDense(
      (p, q) => (p < size ? weights[p] * row(unknown[p], columns[q]) : total(modes[p - size].BR, columns[q])),
      Float64Array.from([
        ...unknown.map((j, p) => weights[p] * (r[j] - yielding[j] * from.lambda[j] - row(j, known))),
        ...modes.map(({ work, BR }) => work - total(BR, { ...known, wAt: (i) => w[i] - before[i] })),
      ]),
    );

    for (const [p, j] of unknown.entries()) lambda[j] = solution[p];
    const displacements = dual.displacements(lambda, solution.subarray(size));
    return { displacements, lambda, cycles: 0 };
  };
}
