// The two dense views of the bodies from their contact nodes: the compliance A = B K⁻¹ Bᵀ, and the stiffness A⁻¹.
// Both need only each body's Schur complement on those nodes.
import { forEachEntry } from '../../linalg/sparse.js';
import { SymmetricMatrix } from '../../linalg/dense-symmetric.js';
import { maxNorm, range, sum } from '../../linalg/vector.js';
import { InputError } from '../../runtime/errors.js';
import type { Task } from '../../runtime/task.js';
import type { RigidMode } from './local.js';
import type { ElasticBody } from '../../contact/problem.js';

/** The nodes that B touches, in the order of its rows, which keeps its entries near the diagonal. */
export function contactNodes({ coupling }: ElasticBody): number[] {
  return [...new Set(coupling.columns)];
}

/** Adds one body's part of A. */
export function* addCompliance(
  A: SymmetricMatrix,
  body: ElasticBody,
  schur: SymmetricMatrix,
  threads?: number,
): Task<void> {
  const { coupling, fixed } = body;
  const d = coupling.blockSize;
  const place = new Int32Array(coupling.blockColumns);
  contactNodes(body).forEach((node, k) => (place[node] = k));
  yield* A.addInverseProduct(
    schur,
    (set) =>
      forEachEntry(coupling, (row, column, at) => {
        if (!fixed[column]) set(row, d * place[Math.floor(column / d)] + (column % d), coupling.values[at]);
      }),
    threads,
  );
}

/**
 * Where supports hold both sides of a row of B, A has a zero row. A spring there keeps A regular and changes nothing,
 * as it carries no force; where the supports impose a slip, it is too stiff to matter.
 */
export function fillEmptyRows(
  A: SymmetricMatrix,
  b: Float64Array,
  dimension: number,
  modes: readonly RigidMode[],
): void {
  const diagonal = A.diagonal();
  const typical = sum(diagonal) / diagonal.length || 1;
  diagonal.forEach((entry, row) => {
    if (entry > 1e-20 * typical || modes.some(({ BR }) => BR[row] !== 0)) return;
    const isImposed = (row % dimension ? Math.abs(b[row]) : b[row]) > 1e-14 * maxNorm(b);
    if (isImposed && row % dimension === 0) {
      throw new InputError(
        'contacts: A support pushes a slave node into its master. Free the normal component, or lessen it.',
      );
    }
    A.add(row, row, isImposed ? 1e-12 * typical : typical);
  });
}

/** Whether B merely turns each of the body's contact nodes into its frame, as against a rigid master. */
export function onlyRotates(body: ElasticBody): boolean {
  const { coupling, fixed } = body;
  const { blockSize: d, rowStart } = coupling;
  const nodes = contactNodes(body);
  const isFree = (node: number): boolean => !fixed.subarray(d * node, d * (node + 1)).includes(1);
  return rowStart.every((start, i) => start === i) && nodes.length === rowStart.length - 1 && nodes.every(isFree);
}

/** A⁻¹ = B S Bᵀ for a single body that B only rotates, which spares a dense inversion. */
export function rotatedSchur(
  { coupling: { blockSize: d, values } }: ElasticBody,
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
