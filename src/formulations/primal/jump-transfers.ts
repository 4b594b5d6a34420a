// The transfers between multigrid levels, when each level has its own jump basis: at a slave node the unknown is
// u − Σ weight · u_master. Interpolating jumps from jumps alone keeps every coarse function's energy bounded when
// contact holds them at zero; without that, the cycles multiply from level to level.
import { blockDiagonal, identity, transpose, withRows } from '../../linalg/sparse-build.js';
import { columnsTouched } from '../../linalg/sparse-product.js';
import type { SparseMatrix } from '../../linalg/sparse.js';
import { range } from '../../linalg/vector.js';
import { interpolationsOf } from '../../mesh/coarsen.js';
import { nodeCount } from '../../mesh/mesh.js';
import { type ContactOperator, nodeOffsets } from '../../contact/problem.js';

type Row = Map<number, number>;
/** For each slave node, the weights of the master nodes that it follows. Nodes are numbered through all bodies. */
type Followers = ReadonlyMap<number, Row>;

function rowOf({ rowStart, columns, values }: SparseMatrix, i: number): Row {
  return new Map(range(rowStart[i + 1] - rowStart[i]).map((k) => [columns[rowStart[i] + k], values[rowStart[i] + k]]));
}

/** start + Σ weight · rowFor(node), over the entries of `weights`. */
function combined(weights: Row, rowFor: (node: number) => Row | undefined, start: Row = new Map()): Row {
  const sum = new Map(start);
  for (const [node, weight] of weights) {
    for (const [column, value] of rowFor(node) ?? []) sum.set(column, (sum.get(column) ?? 0) + weight * value);
  }
  return sum;
}

function withRowsAt(matrix: SparseMatrix, nodes: Iterable<number>, rowFor: (node: number) => Row): SparseMatrix {
  const asBlocks = (row: Row): Map<number, number[]> => new Map([...row].map(([column, value]) => [column, [value]]));
  return withRows(matrix, new Map([...nodes].map((node) => [node, asBlocks(rowFor(node))])));
}

/** The interpolation P of displacements as one of jump bases, and the coarse level's followers. */
function inJumpBases(P: SparseMatrix, fine: Followers): [SparseMatrix, Followers] {
  if (fine.size === 0) return [P, fine];
  const followed = new Map([...fine].map(([node, weights]) => [node, combined(weights, (master) => rowOf(P, master))]));
  // A coarse node follows what the fine node in its place does.
  const coarse = new Map(
    [...followed].flatMap(([node, weights]) =>
      rowOf(P, node).size === 1 ? [[P.columns[P.rowStart[node]], weights] as const] : [],
    ),
  );
  const affected = new Set([...fine.keys(), ...columnsTouched(transpose(P))(Int32Array.from(coarse.keys()))]);
  const inJumps = withRowsAt(P, affected, (node) => {
    const parents = rowOf(P, node);
    const masters = followed.get(node);
    const negated = masters && new Map([...masters].map(([master, weight]) => [master, -weight]));
    // Where one of the two is a jump and the other a displacement, the master's motion makes up the difference.
    function difference(parent: number): Row | undefined {
      if (!masters) return coarse.get(parent);
      return coarse.has(parent) ? undefined : negated;
    }
    return combined(parents, difference, parents);
  });
  return [inJumps, coarse];
}

/**
 * Matrices of numbers: from the finest level's jumps to its displacements, and the prolongations from the finest level
 * down. A body with fewer levels than another stays at its coarsest.
 */
export function jumpTransfers(operator: ContactOperator): {
  toDisplacements: SparseMatrix;
  prolongations: SparseMatrix[];
} {
  const { bodies, slaves } = operator;
  const offsets = nodeOffsets(operator);
  const finest = new Map<number, Row>();
  for (const { body, node, master, weights } of slaves) {
    if (master === undefined) continue;
    const followed: Row = new Map([...weights].map(([other, weight]) => [offsets[master] + other, weight]));
    finest.set(offsets[body] + node, followed);
  }
  for (const [b, { basis }] of bodies.entries()) {
    for (const [node, weights] of basis?.followers ?? []) {
      finest.set(offsets[b] + node, new Map([...weights].map(([other, weight]) => [offsets[b] + other, weight])));
    }
  }
  let followers: Followers = finest;
  const meshes = bodies.flatMap(({ mesh }) => mesh.pieces ?? [mesh]);
  const levels = meshes.map(interpolationsOf);
  const prolongations = range(Math.max(...levels.map(({ length }) => length))).map((l) => {
    const P = blockDiagonal(
      levels.map((own, b) => own.at(l) ?? identity(own.at(-1)?.blockColumns ?? nodeCount(meshes[b]), 1)),
    );
    const [inJumps, coarse] = inJumpBases(P, followers);
    followers = coarse;
    return inJumps;
  });
  const toDisplacements = withRowsAt(
    identity(offsets[bodies.length], 1),
    finest.keys(),
    (node) => new Map([[node, 1], ...(finest.get(node) ?? [])]),
  );
  return { toDisplacements, prolongations };
}
