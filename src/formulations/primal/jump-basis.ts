// The change of basis that makes two bodies look like one: at each slave node, û is the relative displacement B u.
// Contact conditions then bear on single nodes, as against a rigid obstacle.
import { invertSmall } from '../../linalg/dense-small.js';
import { identity, withRows } from '../../linalg/sparse-build.js';
import type { SparseMatrix } from '../../linalg/sparse.js';
import { block, concatenate, dot, maxNorm, type Numbers, range } from '../../linalg/vector.js';
import { type ContactProblem, nodeOffsets } from '../../contact/problem.js';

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

type BlockRow = Map<number, Float64Array>;

const rowsOf = (matrix: Float64Array, d: number): Float64Array[] => range(d).map((r) => block(matrix, d, r));

/** −inverse · matrix */
function negativeProduct(inverse: readonly Numbers[], matrix: Float64Array): Float64Array {
  const d = inverse.length;
  return matrix.map(
    (_, at) =>
      -dot(
        inverse[Math.floor(at / d)],
        range(d).map((m) => matrix[d * m + (at % d)]),
      ),
  );
}

/** There is none if a slave node is in two pairs, or is too well supported to meet its conditions by itself. */
export function jumpBasis(problem: ContactProblem): JumpBasis | undefined {
  const { dimension: d, bodies, slaves: pairs } = problem;
  const offsets = nodeOffsets(problem);
  const prescribed = concatenate(bodies.map((body) => body.prescribed));
  const free = new Uint8Array(prescribed.length);
  bodies.forEach(({ fixed }, b) =>
    free.set(
      fixed.map((flag) => 1 - flag),
      d * offsets[b],
    ),
  );
  const slaves = pairs.map(({ body, node }) => offsets[body] + node);
  const isSlave = new Set(slaves);
  const live = new Uint8Array(d * slaves.length);
  const rows = new Map<number, BlockRow>();

  for (const [i, slave] of slaves.entries()) {
    const row: BlockRow = new Map(
      bodies.flatMap(({ coupling: { rowStart, columns, values } }, b) =>
        range(rowStart[i + 1] - rowStart[i]).map(
          (k) => [offsets[b] + columns[rowStart[i] + k], block(values, d * d, rowStart[i] + k).slice()] as const,
        ),
      ),
    );
    if (rows.has(slave) || [...row.keys()].some((node) => node !== slave && isSlave.has(node))) return undefined;
    const supported = range(d).filter((k) => !free[d * slave + k]);
    for (const r of range(d)) {
      const terms = [...row].flatMap(([node, entries]) =>
        range(d).map((c) => ({ at: d * node + c, entry: entries[d * r + c] })),
      );
      live[d * i + r] = Number(terms.some(({ at, entry }) => free[at] && Math.abs(entry) > 1e-12));
      if (live[d * i + r]) continue;
      if (maxNorm(terms.map(({ at, entry }) => entry * prescribed[at])) > 0) return undefined;
      for (const entries of row.values()) entries.fill(0, d * r, d * (r + 1));
      (row.get(slave) as Float64Array)[d * r + (supported.shift() ?? 0)] = 1;
    }
    const inverse = invertSmall(rowsOf(row.get(slave) as Float64Array, d));
    if (supported.length > 0 || !(maxNorm(concatenate(inverse)) < 100)) return undefined;
    rows.set(slave, row);
  }
  slaves.forEach((slave, i) => free.set(live.subarray(d * i, d * (i + 1)), d * slave));

  function invertedRow(slave: number, row: BlockRow): BlockRow {
    const inverse = invertSmall(rowsOf(row.get(slave) as Float64Array, d));
    return new Map(
      [...row].map(([node, entries]) => [
        node,
        node === slave ? concatenate(inverse) : negativeProduct(inverse, entries),
      ]),
    );
  }
  const matrixOf = (change: typeof invertedRow): SparseMatrix =>
    withRows(identity(offsets[bodies.length], d), new Map([...rows].map(([node, row]) => [node, change(node, row)])));
  return {
    slaves,
    live,
    free,
    matrices: () => ({ toJump: matrixOf((_, row) => row), fromJump: matrixOf(invertedRow) }),
  };
}
