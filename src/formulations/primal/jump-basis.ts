// The change of basis that makes two bodies look like one: at each slave node, û is the relative displacement B u.
// Contact conditions then bear on single nodes, as against a rigid obstacle.
import { type ContactOperator, type ContactProblem, nodeOffsets } from '../../contact/problem.js';
import { type BlockRow, changeOfBasis, ownInverse } from '../../linalg/change-of-basis.js';
import { forEachEntry, type SparseMatrix } from '../../linalg/sparse.js';
import { block, maxNorm, range } from '../../linalg/vector.js';

/** Nodes are numbered through all bodies. */
export interface JumpBasis {
  /** The slave node of each contact node. */
  readonly slaves: readonly number[];
  /** 1 for each row of B that is a component of û. The other rows are held by supports, and û has those instead. */
  readonly live: Uint8Array;
  /** 1 for each component of û that no support holds. */
  readonly free: Uint8Array;
  /** û = toJump · u  and  u = fromJump · û */
  matrices(): { toJump: SparseMatrix; fromJump: SparseMatrix };
}

/** The entries of B are of order 1. One below this is the rounding of a direction that is 0. */
const NO_WEIGHT = 1e-12;
/** A larger entry in the inverse of a slave's block means that a support nearly blocks its normal. û would lose digits. */
const MAX_INVERSE = 100;

/** A copy of contact node i's rows of B. */
function couplingRow({ dimension: d, bodies }: ContactOperator, offsets: readonly number[], i: number): BlockRow {
  const row: BlockRow = new Map();
  for (const [b, { coupling }] of bodies.entries()) {
    for (let k = coupling.rowStart[i]; k < coupling.rowStart[i + 1]; k++) {
      row.set(offsets[b] + coupling.columns[k], block(coupling.values, d * d, k).slice());
    }
  }
  return row;
}

/** There is none if a slave node is in two pairs, or is too well supported to meet its conditions by itself. */
export function jumpBasis(operator: ContactOperator): JumpBasis | undefined {
  const { dimension: d, bodies } = operator;
  const offsets = nodeOffsets(operator);
  const free = new Uint8Array(d * offsets[bodies.length]);
  for (const [b, { fixed }] of bodies.entries()) {
    const isFree = fixed.map((flag) => 1 - flag);
    free.set(isFree, d * offsets[b]);
  }
  const slaves = operator.slaves.map(({ body, node }) => offsets[body] + node);
  const isSlave = new Set(slaves);
  const live = new Uint8Array(d * slaves.length);
  const rows = new Map<number, BlockRow>();

  for (const [i, slave] of slaves.entries()) {
    const row = couplingRow(operator, offsets, i);
    const { body, neighbours } = operator.slaves[i];
    const isOwn = (node: number): boolean => node === slave || neighbours.includes(node - offsets[body]);
    const followsSlave = [...row.keys()].some((node) => isSlave.has(node) && !isOwn(node));
    if (rows.has(slave) || followsSlave || !row.has(slave)) return undefined;

    const supported = range(d).filter((k) => !free[d * slave + k]);
    for (const r of range(d)) {
      const isLive = [...row].some(([node, entries]) =>
        range(d).some((c) => free[d * node + c] && Math.abs(entries[d * r + c]) > NO_WEIGHT),
      );
      live[d * i + r] = Number(isLive);
      if (isLive) continue;
      // Supports hold this row. In its place û takes one of the slave's supported components.
      for (const entries of row.values()) entries.fill(0, d * r, d * (r + 1));
      (row.get(slave) as Float64Array)[d * r + (supported.shift() ?? 0)] = 1;
    }
    const isInvertible = maxNorm(ownInverse(row, slave, d)) < MAX_INVERSE;
    if (supported.length > 0 || !isInvertible) return undefined;
    rows.set(slave, row);
  }
  slaves.forEach((slave, i) => free.set(live.subarray(d * i, d * (i + 1)), d * slave));

  function matrices(): ReturnType<JumpBasis['matrices']> {
    const { toNew, toOld } = changeOfBasis(rows, offsets[bodies.length], d);
    return { toJump: toNew, fromJump: toOld };
  }
  return { slaves, live, free, matrices };
}

/** Whether the supports move a row of B that they hold. The basis leaves such a row out, and would miss its slip. */
export function movesHeldRows({ bodies }: ContactProblem, { live }: JumpBasis): boolean {
  let moves = false;
  for (const { coupling, prescribed } of bodies) {
    forEachEntry(coupling, (row, column, at) => {
      if (!live[row] && coupling.values[at] * prescribed[column] !== 0) moves = true;
    });
  }
  return moves;
}
