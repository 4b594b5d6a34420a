// The two dense views of the bodies from their contact nodes: the compliance A = B K⁻¹ Bᵀ, and the stiffness A⁻¹.
// Both need only each body's Schur complement on those nodes.
import { forEachEntry } from '../../linalg/sparse.js';
import { SymmetricMatrix } from '../../linalg/dense-symmetric.js';
import { range } from '../../linalg/vector.js';
import type { Task } from '../../runtime/task.js';
import type { BodyOperator } from '../../contact/problem.js';

/** The nodes that B touches, in the order of its rows, which keeps its entries near the diagonal. */
export function contactNodes({ coupling }: BodyOperator): number[] {
  return [...new Set(coupling.columns)];
}

/** Adds one body's part of A. */
export function* addCompliance(
  A: SymmetricMatrix,
  body: BodyOperator,
  schur: SymmetricMatrix,
  threads?: number,
): Task<void> {
  const { coupling, fixed } = body;
  const d = coupling.blockSize;
  const place = new Int32Array(coupling.blockColumns);
  for (const [k, node] of contactNodes(body).entries()) place[node] = k;
  yield* A.addInverseProduct(
    schur,
    (set) =>
      forEachEntry(coupling, (row, column, at) => {
        if (!fixed[column]) set(row, d * place[Math.floor(column / d)] + (column % d), coupling.values[at]);
      }),
    threads,
  );
}

/** Whether B merely turns each of the body's contact nodes into its frame, as against a rigid master. */
export function onlyRotates(body: BodyOperator): boolean {
  const { coupling, fixed } = body;
  const { blockSize: d, rowStart } = coupling;
  const nodes = contactNodes(body);
  const isFree = (node: number): boolean => !fixed.subarray(d * node, d * (node + 1)).includes(1);
  return rowStart.every((start, i) => start === i) && nodes.length === rowStart.length - 1 && nodes.every(isFree);
}

/** A⁻¹ = B S Bᵀ for a single body that B only rotates, which spares a dense inversion. */
export function rotatedSchur(
  { coupling: { blockSize: d, values } }: BodyOperator,
  schur: SymmetricMatrix,
): SymmetricMatrix {
  const S = schur.reader();
  return SymmetricMatrix.from(schur.size, (row, column) => {
    let entry = 0;
    for (let p = 0; p < d; p++) {
      for (let q = 0; q < d; q++) {
        const weight = values[d * row + p] * values[d * column + q];
        if (weight !== 0) entry += weight * S(row - (row % d) + p, column - (column % d) + q);
      }
    }
    return entry;
  });
}

export function* inverseOf(A: SymmetricMatrix, threads?: number): Task<SymmetricMatrix> {
  const inverse = new SymmetricMatrix(A.size);
  yield* inverse.addInverseProduct(A, (set) => range(A.size).forEach((row) => set(row, row, 1)), threads);
  return inverse;
}
