// The transfers between multigrid levels, when each level has its own jump basis: at a slave node the unknown is
// u − Σ weight · u_master. Interpolating jumps from jumps alone keeps every coarse function's energy bounded when
// contact holds them at zero; without that, the cycles multiply from level to level.
import { blockDiagonal, identity, rowCount } from '../linalg/sparse-product.js';
import { fromBlocks, type SparseMatrix } from '../linalg/sparse.js';
import { range } from '../linalg/vector.js';
import { type ContactProblem, type ElasticBody, nodeOffsets } from './problem.js';

type Row = Map<number, number>;
/** For each slave node, the weights of the master nodes that it follows. Nodes are numbered through all bodies. */
type Followers = ReadonlyMap<number, Row>;

export const coarsestNodes = ({ interpolations, stiffness }: ElasticBody): number =>
  (interpolations.at(-1) ?? stiffness).blockColumns;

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

function matrixOf(rows: readonly Row[], columns: number): SparseMatrix {
  return fromBlocks(
    rows.map((row) => new Map([...row].map(([column, value]) => [column, [value]]))),
    columns,
    1,
  );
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
  const rows = range(rowCount(P)).map((node) => {
    const [parents, masters] = [rowOf(P, node), followed.get(node)];
    const negated = masters && new Map([...masters].map(([master, weight]) => [master, -weight]));
    // Where one of the two is a jump and the other a displacement, the master's motion makes up the difference.
    return combined(
      parents,
      (parent) => (masters ? (coarse.has(parent) ? undefined : negated) : coarse.get(parent)),
      parents,
    );
  });
  return [matrixOf(rows, P.blockColumns), coarse];
}

/**
 * Matrices of numbers: from the finest level's jumps to its displacements, and the prolongations from the finest level
 * down. A body with fewer levels than another stays at its coarsest.
 */
export function jumpTransfers(problem: ContactProblem): {
  toDisplacements: SparseMatrix;
  prolongations: SparseMatrix[];
} {
  const { bodies, slaves } = problem;
  const offsets = nodeOffsets(problem);
  const finest: Followers = new Map(
    slaves.flatMap(({ body, node, master, weights }) =>
      master === undefined
        ? []
        : [
            [
              offsets[body] + node,
              new Map([...weights].map(([other, weight]) => [offsets[master] + other, weight])),
            ] as const,
          ],
    ),
  );
  let followers = finest;
  const prolongations = range(Math.max(...bodies.map(({ interpolations }) => interpolations.length))).map((l) => {
    const P = blockDiagonal(bodies.map((body) => body.interpolations.at(l) ?? identity(coarsestNodes(body), 1)));
    const [inJumps, coarse] = inJumpBases(P, followers);
    followers = coarse;
    return inJumps;
  });
  const count = offsets[bodies.length];
  const toDisplacements =
    finest.size === 0
      ? identity(count, 1)
      : matrixOf(
          range(count).map((node) => new Map([[node, 1], ...(finest.get(node) ?? [])])),
          count,
        );
  return { toDisplacements, prolongations };
}
