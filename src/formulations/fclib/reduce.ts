// A global problem as a local one:  W = Hᵀ M⁻¹ H  and  q = w + Hᵀ M⁻¹ f.
import { analyze, SIDES_AT_ONCE } from '../../linalg/symbolic-cholesky.js';
import { factorize } from '../../linalg/cholesky.js';
import { SingularMatrixError } from '../../linalg/front.js';
import { transpose } from '../../linalg/sparse-build.js';
import { forEachEntry, fromTriplets, multiply, type Pattern, type SparseMatrix } from '../../linalg/sparse.js';
import { add, addInPlace, maxNorm, range, subtract } from '../../linalg/vector.js';
import { connectedParts } from '../../mesh/topology.js';
import { InputError } from '../../runtime/errors.js';
import type { Task } from '../../runtime/task.js';
import type { GlobalFclib, LocalFclib } from './problem.js';

const MOST_ENTRIES = 50_000_000;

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

/** Nested dissection needs coordinates. The distances in the graph from three far-flung nodes serve. */
function layoutOf(graph: Pattern): Float64Array {
  const { rowStart, columns } = graph;
  const coordinates = new Float64Array(3 * (rowStart.length - 1)).fill(-1);
  let offset = 0;
  for (const part of connectedParts(graph)) {
    for (const k of range(3)) {
      const remoteness = (node: number): number => Math.min(...coordinates.subarray(3 * node, 3 * node + k));
      const queue = [part.reduce((best, node) => (remoteness(node) >= remoteness(best) ? node : best))];
      coordinates[3 * queue[0] + k] = offset;
      for (const node of queue) {
        for (const next of columns.subarray(rowStart[node], rowStart[node + 1])) {
          if (coordinates[3 * next + k] < 0) {
            coordinates[3 * queue[queue.push(next) - 1] + k] = coordinates[3 * node + k] + 1;
          }
        }
      }
    }
    offset += 1 + Math.ceil(Math.sqrt(part.length));
  }
  return coordinates;
}

export function* reduced({ M, H, f, w, ...common }: GlobalFclib): Task<LocalFclib> {
  const S = symmetricPart(M);
  const Ht = transpose(H);
  let factor;
  try {
    factor = yield* factorize(S, analyze(S, layoutOf(S)));
  } catch (error) {
    throw error instanceof SingularMatrixError ? new InputError('fclib_global/M: It is not positive definite.') : error;
  }
  /** Real files have an M that is symmetric to seven digits only, so that its solves are refined. */
  const solve = (sides: Float64Array[]): Float64Array[] => {
    const solutions = factor.solve(sides);
    for (let pass = 0; pass < 50; pass++) {
      const corrections = factor.solve(sides.map((side, s) => subtract(side, multiply(M, solutions[s]))));
      corrections.forEach((correction, s) => addInPlace(solutions[s], 1, correction));
      if (corrections.every((correction, s) => maxNorm(correction) <= 1e-10 * maxNorm(solutions[s]))) return solutions;
    }
    throw new InputError('fclib_global/M: It is nearly singular, or far from symmetric.');
  };

  try {
    const rows: number[] = [];
    const columns: number[] = [];
    const values: number[] = [];
    for (let first = 0; first < w.length; first += SIDES_AT_ONCE) {
      const sides = range(Math.min(SIDES_AT_ONCE, w.length - first)).map((s) => {
        const side = new Float64Array(f.length);
        for (let k = Ht.rowStart[first + s]; k < Ht.rowStart[first + s + 1]; k++) side[Ht.columns[k]] = Ht.values[k];
        return side;
      });
      solve(sides).forEach((solution, s) =>
        multiply(Ht, solution).forEach(
          (value, row) => value && [rows.push(row), columns.push(first + s), values.push(value)],
        ),
      );
      if (values.length > MOST_ENTRIES) {
        throw new InputError(`Its W would have over ${MOST_ENTRIES} entries, which is the limit.`);
      }
      yield { stage: 'eliminating the velocities', fraction: first / w.length };
    }
    const Wt = fromTriplets(columns, rows, values, [w.length, w.length]);
    return { ...common, kind: 'local', Wt, q: add(w, 1, multiply(Ht, solve([f])[0])) };
  } finally {
    factor.release();
  }
}
