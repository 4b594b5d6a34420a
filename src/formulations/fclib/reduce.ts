// A global problem as a local one:  W = Hᵀ M⁻¹ H  and  q = w + Hᵀ M⁻¹ f.
import { analyze, RHS_AT_ONCE } from '../../linalg/symbolic-cholesky.js';
import { factorize } from '../../linalg/cholesky.js';
import { SingularMatrixError } from '../../linalg/front.js';
import { transpose } from '../../linalg/sparse-build.js';
import { forEachEntry, fromTriplets, multiply, type Pattern, type SparseMatrix } from '../../linalg/sparse.js';
import { add, addInPlace, maxNorm, range, subtract } from '../../linalg/vector.js';
import { connectedParts } from '../../mesh/topology.js';
import { InputError } from '../../runtime/errors.js';
import type { Task } from '../../runtime/task.js';
import type { GlobalFclib, LocalFclib } from './problem.js';

/** W is gathered in three lists of numbers, which take over a gigabyte at this length. */
const MAX_ENTRIES = 50_000_000;
/** Iterative refinement ends when a correction is below this share of the solution. */
const REFINEMENT_TOLERANCE = 1e-10;
/** A nearly symmetric M needs two or three passes. One that needs more than this is refused. */
const MAX_REFINEMENTS = 50;

function symmetricPart(M: SparseMatrix): SparseMatrix {
  const rows: number[] = [];
  const columns: number[] = [];
  const values: number[] = [];
  forEachEntry(M, (row, column, at) => {
    rows.push(row, column);
    columns.push(column, row);
    values.push(M.values[at] / 2, M.values[at] / 2);
  });
  return fromTriplets(rows, columns, values, [M.blockColumns, M.blockColumns]);
}

/** Nested dissection needs coordinates, and M has none. These are the distances in its graph from three distant nodes. */
function graphCoordinates(graph: Pattern): Float64Array {
  const { rowStart, columns } = graph;
  const coordinates = new Float64Array(3 * (rowStart.length - 1)).fill(-1);
  let offset = 0;
  for (const part of connectedParts(graph)) {
    for (const k of range(3)) {
      // Search breadth first, from the node that is furthest from the earlier starts.
      const remoteness = (node: number): number => Math.min(...coordinates.subarray(3 * node, 3 * node + k));
      const queue = [part.reduce((best, node) => (remoteness(node) >= remoteness(best) ? node : best))];
      coordinates[3 * queue[0] + k] = offset;
      for (const node of queue) {
        for (const next of columns.subarray(rowStart[node], rowStart[node + 1])) {
          if (coordinates[3 * next + k] >= 0) continue;
          coordinates[3 * next + k] = coordinates[3 * node + k] + 1;
          queue.push(next);
        }
      }
    }
    // Each part starts further out. If all started at 0, every cutting plane would pass through all of them.
    offset += 1 + Math.ceil(Math.sqrt(part.length));
  }
  return coordinates;
}

function denseRow({ blockColumns, rowStart, columns, values }: SparseMatrix, row: number): Float64Array {
  const dense = new Float64Array(blockColumns);
  for (let k = rowStart[row]; k < rowStart[row + 1]; k++) dense[columns[k]] = values[k];
  return dense;
}

export function* reduced({ M, H, f, w, ...common }: GlobalFclib): Task<LocalFclib> {
  const S = symmetricPart(M);
  const Ht = transpose(H);
  let factor;
  try {
    factor = yield* factorize(S, analyze(S, graphCoordinates(S)));
  } catch (error) {
    throw error instanceof SingularMatrixError ? new InputError('fclib_global/M: It is not positive definite.') : error;
  }
  /** Real files have an M that is symmetric to seven digits only, so that its solves are refined. */
  const solve = (rightHandSides: Float64Array[]): Float64Array[] => {
    const solutions = factor.solve(rightHandSides);
    for (let pass = 0; pass < MAX_REFINEMENTS; pass++) {
      const residuals = rightHandSides.map((rhs, s) => subtract(rhs, multiply(M, solutions[s])));
      const corrections = factor.solve(residuals);
      corrections.forEach((correction, s) => addInPlace(solutions[s], 1, correction));
      const isSmall = (correction: Float64Array, s: number): boolean =>
        maxNorm(correction) <= REFINEMENT_TOLERANCE * maxNorm(solutions[s]);
      if (corrections.every(isSmall)) return solutions;
    }
    throw new InputError('fclib_global/M: It is nearly singular, or far from symmetric.');
  };

  try {
    const rows: number[] = [];
    const columns: number[] = [];
    const values: number[] = [];
    for (let first = 0; first < w.length; first += RHS_AT_ONCE) {
      // Column j of W is Hᵀ M⁻¹ times column j of H.
      const count = Math.min(RHS_AT_ONCE, w.length - first);
      const columnsOfH = range(count).map((s) => denseRow(Ht, first + s));
      for (const [s, solution] of solve(columnsOfH).entries()) {
        multiply(Ht, solution).forEach((value, row) => {
          if (!value) return;
          rows.push(row);
          columns.push(first + s);
          values.push(value);
        });
      }
      if (values.length > MAX_ENTRIES) {
        throw new InputError(`Its W would have over ${MAX_ENTRIES} entries, which is the limit.`);
      }
      yield { stage: 'eliminating the velocities', fraction: first / w.length };
    }
    const Wt = fromTriplets(columns, rows, values, [w.length, w.length]);
    return { ...common, kind: 'local', Wt, q: add(w, 1, multiply(Ht, solve([f])[0])) };
  } finally {
    factor.release();
  }
}
