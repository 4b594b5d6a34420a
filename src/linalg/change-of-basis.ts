// A change of basis that gives a few nodes new unknowns, each a combination of its own old ones and those of other nodes.
import { invertSmall } from './dense-small.js';
import { identity, withRows } from './sparse-build.js';
import type { SparseMatrix } from './sparse.js';
import { addInPlace, block, concatenate, range } from './vector.js';

/** The d rows of a node: for each node that enters them, a d × d block, row by row. */
export type BlockRow = Map<number, Float64Array>;

/** v = toNew · u  and  u = toOld · v */
export interface ChangeOfBasis {
  readonly toNew: SparseMatrix;
  readonly toOld: SparseMatrix;
}

/** The inverse of a node's own block. */
export function ownInverse(row: BlockRow, node: number, d: number): Float64Array {
  const own = row.get(node) as Float64Array;
  return concatenate(invertSmall(range(d).map((r) => block(own, d, r))));
}

function blockProduct(left: Float64Array, right: Float64Array, d: number): Float64Array {
  const product = new Float64Array(d * d);
  for (let r = 0; r < d; r++) {
    for (let c = 0; c < d; c++) {
      for (let k = 0; k < d; k++) product[d * r + c] += left[d * r + k] * right[d * k + c];
    }
  }
  return product;
}

/** The nodes in an order in which each follows those that its row reads. Nodes that read each other in a loop are missing from it. */
export function substitutionOrder(rows: ReadonlyMap<number, BlockRow>): number[] {
  const waiting = new Map<number, number>();
  const readers = new Map([...rows.keys()].map((node) => [node, [] as number[]]));
  for (const [node, row] of rows) {
    const needs = [...row.keys()].filter((other) => other !== node && rows.has(other));
    waiting.set(node, needs.length);
    for (const other of needs) readers.get(other)?.push(node);
  }
  const order = [...rows.keys()].filter((node) => waiting.get(node) === 0);
  for (const node of order) {
    for (const reader of readers.get(node) ?? []) {
      waiting.set(reader, (waiting.get(reader) as number) - 1);
      if (waiting.get(reader) === 0) order.push(reader);
    }
  }
  return order;
}

/** `rows` must have no loop. A node's  v = S u + Σ M u_other  gives  u = S⁻¹ v − Σ S⁻¹ M u_other,  with each u_other put in as known. */
export function changeOfBasis(rows: ReadonlyMap<number, BlockRow>, nodes: number, d: number): ChangeOfBasis {
  const inverted = new Map<number, BlockRow>();
  for (const node of substitutionOrder(rows)) {
    const row = rows.get(node) as BlockRow;
    const inverse = ownInverse(row, node, d);
    const solved: BlockRow = new Map([[node, inverse.slice()]]);
    const subtractAt = (column: number, entries: Float64Array): void => {
      solved.set(column, addInPlace(solved.get(column) ?? new Float64Array(d * d), -1, entries));
    };
    for (const [other, entries] of row) {
      if (other === node) continue;
      const factor = blockProduct(inverse, entries, d);
      const known = inverted.get(other);
      if (known) known.forEach((inner, column) => subtractAt(column, blockProduct(factor, inner, d)));
      else subtractAt(other, factor);
    }
    inverted.set(node, solved);
  }
  const unchanged = identity(nodes, d);
  return { toNew: withRows(unchanged, rows), toOld: withRows(unchanged, inverted) };
}
