// Nodal conditions solved by multigrid, on all bodies at once. New conditions change only the slave nodes' rows.
import { gmres } from '../../linalg/gmres.js';
import { Multigrid } from '../../linalg/multigrid.js';
import { blockDiagonal, expand, pruned } from '../../linalg/sparse-build.js';
import { congruent, tripleProduct } from '../../linalg/sparse-product.js';
import { multiply, multiplyTransposed } from '../../linalg/sparse.js';
import {
  add,
  addInPlace,
  block,
  concatenate,
  dot,
  indicesWhere,
  masked,
  norm,
  scale,
  subtract,
} from '../../linalg/vector.js';
import type { Task } from '../../runtime/task.js';
import { type LinearSolver, onWholeDisplacement, type State } from './nodal-conditions.js';
import type { JumpBasis } from './jump-basis.js';
import { jumpTransfers } from './jump-transfers.js';
import { type ContactProblem, nodeOffsets } from '../../contact/problem.js';

/** An exact solve ends when a cycle changes u by less than this share, or gains nothing more. */
const EXACT = 1e-10;
const MOST_CYCLES = 200;

/** An adaptive solve cuts the defect by this factor. More is wasted, as the next step changes the conditions. */
const REDUCTION = 0.2;
const MOST_ADAPTIVE_CYCLES = 40;
const DRIFT = 0.3;

interface System {
  readonly multigrid: Multigrid;
  readonly side: Float64Array;
  readonly free: Uint8Array;
}

/** W(3,3) cycles, as in the paper. Both kinds improve u in place, and give their count and the defect that is left. */
function plainCycles({ multigrid, side }: System, u: Float64Array, most: number): [number, Float64Array] {
  let cycles = 0;
  let defect = multigrid.defect(u, side);
  for (let [change, previous] = [Number.MAX_VALUE, Infinity]; change > EXACT * norm(u) && change < previous; cycles++) {
    if (cycles === Math.min(most, MOST_CYCLES)) break;
    const correction = multigrid.correction(defect, 3);
    defect = multigrid.defect(addInPlace(u, 1, correction), side);
    [change, previous] = [norm(correction), change];
  }
  return [cycles, defect];
}

/** GMRES on W(1,1) cycles, which costs less, and also copes with flat cells and made levels. */
function adaptiveCycles({ multigrid, side, free }: System, u: Float64Array): [number, Float64Array] {
  const zero = new Float64Array(u.length);
  const A = { size: u.length, apply: (x: Float64Array) => scale(-1, masked(multigrid.defect(x, zero), free)) };
  const { x, steps } = gmres(A, masked(multigrid.defect(u, side), free), {
    reduction: REDUCTION,
    maxSteps: MOST_ADAPTIVE_CYCLES,
    precondition: (defect) => multigrid.correction(defect, 1),
  });
  return [steps, multigrid.defect(addInPlace(u, 1, x), side)];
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
  const K = blockDiagonal(bodies.map(({ stiffness }) => stiffness));
  const multigrid = new Multigrid(congruent(K, fromJump, Int32Array.from(slaves)), [transfer, ...coarser]);
  yield { stage: 'coarsening' };
  multigrid.update(basis.free);
  const elastic = slaves.map((node) => multigrid.diagonalBlock(node).slice());
  const prescribed = concatenate(bodies.map((body) => body.prescribed));
  const supported = bodies.flatMap(({ fixed }, b) =>
    indicesWhere(fixed.length, (i) => fixed[i] === 1).map((i) => d * offsets[b] + i),
  );
  const rowOf = (j: number): number => d * slaves[Math.floor(j / d)] + (j % d);

  let previous: { readonly state: State; readonly robin: Float64Array } | undefined;
  /** Under GMRES the coarse levels may lag: a node matters only once its Robin term has drifted from what they know. */
  function drifted(robin: Float64Array, known: Float64Array): number[] {
    return slaves.filter((_, i) => {
      const now = block(robin, d * d, i);
      const then = block(known, d * d, i);
      return norm(subtract(now, then)) > DRIFT * (norm(elastic[i]) + norm(then)) && (then.set(now), true);
    });
  }

  const solve: LinearSolver = (conditions, from, mostCycles) => {
    const { held, L, r } = problem.slipOrigin ? onWholeDisplacement(conditions, problem.slipOrigin) : conditions;
    const start = concatenate(from.displacements);
    for (const i of supported) start[i] = prescribed[i];
    const u = multiply(toJump, start);
    const side = load.slice();
    const free = basis.free.slice();
    // An idle row is no displacement of the pair, and must not enter the Robin terms of the others.
    const robin = L.map((entry, at) => (live[d * Math.floor(at / (d * d)) + (at % d)] ? entry : 0));
    slaves.forEach((node, i) => multigrid.diagonalBlock(node).set(add(elastic[i], 1, block(robin, d * d, i))));
    r.forEach((value, j) => {
      if (live[j] && held[j]) {
        u[rowOf(j)] = value;
        free[rowOf(j)] = 0;
      } else if (live[j]) {
        side[rowOf(j)] += value;
      }
    });
    const known = mostCycles === 'adaptive' && previous?.state === from ? previous.robin : undefined;
    multigrid.update(free, slaves, known && drifted(robin, known));

    const system = { multigrid, side, free };
    const [cycles, defect] = mostCycles === 'adaptive' ? adaptiveCycles(system, u) : plainCycles(system, u, mostCycles);

    // λ = f − K u at the slave nodes, without what the conditions added.
    const lambda = r.map((value, j) => {
      const added = (held[j] ? 0 : value) - dot(block(robin, d, j), block(u, d, slaves[Math.floor(j / d)]));
      return live[j] ? defect[rowOf(j)] - added : 0;
    });
    const all = multiply(fromJump, u);
    const state = {
      displacements: bodies.map((_, b) => all.slice(d * offsets[b], d * offsets[b + 1])),
      lambda,
      cycles,
    };
    previous = { state, robin: known ?? robin };
    return state;
  };
  return { solve, release: () => multigrid.release() };
}
