// Nodal conditions solved by multigrid, on all bodies at once. New conditions change only the slave nodes' rows.
import { type ContactOperator, type ContactProblem, nodeOffsets } from '../../contact/problem.js';
import { Multigrid } from '../../linalg/multigrid.js';
import { blockDiagonal, expand, pruned } from '../../linalg/sparse-build.js';
import { congruent, tripleProduct } from '../../linalg/sparse-product.js';
import { multiply, multiplyTransposed, type SparseMatrix } from '../../linalg/sparse.js';
import { add, block, concatenate, dot, indicesWhere, norm, subtract } from '../../linalg/vector.js';
import type { Task } from '../../runtime/task.js';
import { adaptiveCycles, plainCycles } from './cycles.js';
import type { JumpBasis } from './jump-basis.js';
import { jumpTransfers } from './jump-transfers.js';
import { type LinearSolver, onWholeDisplacement, type State } from './nodal-conditions.js';

/** The operator: K in the jump basis, on all levels. */
export interface Grids {
  readonly multigrid: Multigrid;
  readonly basis: JumpBasis;
  readonly toJump: SparseMatrix;
  readonly fromJump: SparseMatrix;
  /** The diagonal block of K at each slave node, without any Robin term. */
  readonly elastic: readonly Float64Array[];
  /** The latest solution, with the Robin terms that the coarse levels know. */
  latest?: { readonly state: State; readonly robin: Float64Array };
  release(): void;
}

/** An entry of a transfer, which are of order 1, counts as cancelled below this. */
const CANCELLED = 1e-12;
/** Under GMRES the coarse levels may lag, until a node's Robin term has moved by this share of its diagonal block. */
const MAX_LAG = 0.3;

export function* buildGrids(operator: ContactOperator, basis: JumpBasis): Task<Grids> {
  const { dimension: d, bodies } = operator;
  yield { stage: 'changing the basis' };
  const { toJump, fromJump } = basis.matrices();
  const { toDisplacements, prolongations } = jumpTransfers(operator);
  const [finest, ...coarser] = prolongations.map((P) => expand(P, d));
  // The master's terms cancel here, except at supports. Left in as zeros, they would be multiplied out at each step.
  const transfer = pruned(tripleProduct(toJump, expand(toDisplacements, d), finest), CANCELLED);
  const K = blockDiagonal(bodies.map(({ stiffness }) => stiffness));
  const multigrid = new Multigrid(congruent(K, fromJump, Int32Array.from(basis.slaves)), [transfer, ...coarser]);

  yield { stage: 'coarsening' };
  multigrid.update(basis.free);
  const elastic = basis.slaves.map((node) => multigrid.diagonalBlock(node).slice());
  return { multigrid, basis, toJump, fromJump, elastic, release: () => multigrid.release() };
}

/** The slave nodes whose Robin terms have left the `known` ones behind. Those are brought up to date. */
function catchUp({ basis, elastic }: Grids, robin: Float64Array, known: Float64Array): number[] {
  const lagging: number[] = [];
  for (const [i, node] of basis.slaves.entries()) {
    const now = block(robin, elastic[i].length, i);
    const then = block(known, elastic[i].length, i);
    if (norm(subtract(now, then)) > MAX_LAG * (norm(elastic[i]) + norm(then))) {
      then.set(now);
      lagging.push(node);
    }
  }
  return lagging;
}

/** Joins the grids with the loads and supports of one problem. */
export function multigridSolver(problem: ContactProblem, grids: Grids): LinearSolver {
  const { dimension: d, bodies, slipOrigin } = problem;
  const { multigrid, basis, toJump, fromJump, elastic } = grids;
  const { slaves, live } = basis;
  const offsets = nodeOffsets(problem);
  const load = multiplyTransposed(fromJump, concatenate(bodies.map((body) => body.load)));
  const prescribed = concatenate(bodies.map((body) => body.prescribed));
  const supported = bodies.flatMap(({ fixed }, b) =>
    indicesWhere(fixed.length, (i) => fixed[i] === 1).map((i) => d * offsets[b] + i),
  );
  /** The place in û of row j of B. */
  const unknownOf = (j: number): number => d * slaves[Math.floor(j / d)] + (j % d);

  return (conditions, from, maxCycles, coarseRule = 'truncate') => {
    const { held, L, r } = slipOrigin ? onWholeDisplacement(conditions, slipOrigin) : conditions;
    const start = concatenate(from.displacements);
    for (const i of supported) start[i] = prescribed[i];
    const u = multiply(toJump, start);

    // A Dirichlet condition holds its unknown at r. A Robin condition adds r to the load, and L to the diagonal.
    const rhs = load.slice();
    const free = basis.free.slice();
    r.forEach((value, j) => {
      if (live[j] && held[j]) {
        u[unknownOf(j)] = value;
        free[unknownOf(j)] = 0;
      } else if (live[j]) {
        rhs[unknownOf(j)] += value;
      }
    });
    // In a row that supports hold, û is no displacement of the pair, and must not enter the Robin terms of the others.
    const robin = L.map((entry, at) => (live[d * Math.floor(at / (d * d)) + (at % d)] ? entry : 0));
    slaves.forEach((node, i) => multigrid.diagonalBlock(node).set(add(elastic[i], 1, block(robin, d * d, i))));

    const mayLag = maxCycles === 'adaptive' && grids.latest?.state === from;
    const known = mayLag ? grids.latest?.robin : undefined;
    multigrid.update(free, slaves, known && catchUp(grids, robin, known));
    multigrid.follow(coarseRule);

    const system = { multigrid, rhs, free };
    const { cycles, defect } = maxCycles === 'adaptive' ? adaptiveCycles(system, u) : plainCycles(system, u, maxCycles);

    // λ = f − K u at the slave nodes, without what the conditions added.
    const lambda = r.map((value, j) => {
      const added = (held[j] ? 0 : value) - dot(block(robin, d, j), block(u, d, slaves[Math.floor(j / d)]));
      return live[j] ? defect[unknownOf(j)] - added : 0;
    });
    const all = multiply(fromJump, u);
    const displacements = bodies.map((_, b) => all.slice(d * offsets[b], d * offsets[b + 1]));
    const state = { displacements, lambda, cycles };
    grids.latest = { state, robin: known ?? robin };
    return state;
  };
}
