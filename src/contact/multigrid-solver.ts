// Nodal conditions solved by multigrid, on all bodies at once. New conditions change only the slave nodes' rows.
import { MOST_COARSE_UNKNOWNS, Multigrid } from '../linalg/multigrid.js';
import { blockDiagonal, expand, pruned, transpose, tripleProduct } from '../linalg/sparse-product.js';
import { multiply, multiplyTransposed } from '../linalg/sparse.js';
import { add, addInPlace, block, concatenate, dot, norm, sum } from '../linalg/vector.js';
import type { Task } from '../runtime/task.js';
import type { LinearSolver } from './conditions.js';
import type { JumpBasis } from './jump-basis.js';
import { coarsestNodes, jumpTransfers } from './jump-transfers.js';
import { type ContactProblem, nodeOffsets } from './problem.js';

/** An exact solve ends when a cycle changes u by less than this share, or gains nothing more. */
const EXACT = 1e-10;
const MOST_CYCLES = 200;

export function hasHierarchy({ dimension, bodies }: ContactProblem): boolean {
  return (
    bodies.some(({ interpolations }) => interpolations.length > 0) &&
    dimension * sum(bodies.map(coarsestNodes)) <= MOST_COARSE_UNKNOWNS
  );
}

export function* multigridSolver(
  problem: ContactProblem,
  basis: JumpBasis,
): Task<{ solve: LinearSolver; release(): void }> {
  const { dimension: d, bodies } = problem;
  const { slaves, live } = basis;
  const offsets = nodeOffsets(problem);
  const { toJump, fromJump } = basis.matrices();
  const load = multiplyTransposed(fromJump, concatenate(bodies.map((body) => body.load)));
  yield { stage: 'changing the basis' };
  const { toDisplacements, prolongations } = jumpTransfers(problem);
  const [finest, ...coarser] = prolongations.map((P) => expand(P, d));
  // The master's terms cancel here, except at supports. Left in as zeros, they would be multiplied out at each step.
  const transfer = pruned(tripleProduct(toJump, expand(toDisplacements, d), finest), 1e-12);
  const multigrid = new Multigrid(
    tripleProduct(transpose(fromJump), blockDiagonal(bodies.map(({ stiffness }) => stiffness)), fromJump),
    [transfer, ...coarser],
  );
  yield { stage: 'coarsening' };
  multigrid.update(basis.free);
  const elastic = slaves.map((node) => multigrid.diagonalBlock(node).slice());
  const rowOf = (j: number): number => d * slaves[Math.floor(j / d)] + (j % d);

  const solve: LinearSolver = ({ held, L, r }, from, mostCycles) => {
    const supported = bodies.map(({ fixed, prescribed }, b) =>
      from.displacements[b].map((value, i) => (fixed[i] ? prescribed[i] : value)),
    );
    const [u, side, free] = [multiply(toJump, concatenate(supported)), load.slice(), basis.free.slice()];
    // An idle row is no displacement of the pair, and must not enter the Robin terms of the others.
    const robin = L.map((entry, at) => (live[d * Math.floor(at / (d * d)) + (at % d)] ? entry : 0));
    slaves.forEach((node, i) => multigrid.diagonalBlock(node).set(add(elastic[i], 1, block(robin, d * d, i))));
    r.forEach((value, j) => {
      if (live[j] && held[j]) [u[rowOf(j)], free[rowOf(j)]] = [value, 0];
      else if (live[j]) side[rowOf(j)] += value;
    });
    multigrid.update(free, slaves);

    let [cycles, defect] = [0, multigrid.defect(u, side)];
    for (
      let [change, previous] = [Number.MAX_VALUE, Infinity];
      change > EXACT * norm(u) && change < previous;
      cycles++
    ) {
      if (cycles === Math.min(mostCycles, MOST_CYCLES)) break;
      const correction = multigrid.correction(defect);
      defect = multigrid.defect(addInPlace(u, 1, correction), side);
      [change, previous] = [norm(correction), change];
    }

    // λ = f − K u at the slave nodes, without what the conditions added.
    const lambda = r.map((value, j) => {
      const added = (held[j] ? 0 : value) - dot(block(robin, d, j), block(u, d, slaves[Math.floor(j / d)]));
      return live[j] ? defect[rowOf(j)] - added : 0;
    });
    const all = multiply(fromJump, u);
    return {
      displacements: bodies.map((_, b) => all.slice(d * offsets[b], d * offsets[b + 1])),
      lambda,
      cycles,
    };
  };
  return { solve, release: () => multigrid.release() };
}
