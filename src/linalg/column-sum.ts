// A product with a matrix, kept up to date while the entries of its factor change one at a time.
import { Arena } from '../kernels/arena.js';
import { tilesFor } from '../kernels/tiles.js';
import { addRow, type SparseMatrix } from './sparse.js';

export interface ColumnSum {
  /** The sum so far. It may be overwritten. */
  readonly sum: Float64Array;
  /** sum += factor · (a column) */
  readonly add: (column: number, factor: number) => void;
}

/** From this share of its entries on, a matrix is quicker stored in full. */
const MIN_DENSE_SHARE = 1 / 3;

/** For the square matrix whose columns are the rows of `transposed`. */
export function columnSumOf(transposed: SparseMatrix): ColumnSum {
  const { blockColumns: size, rowStart, values } = transposed;
  if (values.length < MIN_DENSE_SHARE * size ** 2) {
    const sum = new Float64Array(size);
    return { sum, add: (column, factor) => addRow(transposed, column, factor, sum) };
  }
  const fours = tilesFor(size);
  const arena = new Arena({ sum: 32 * fours, columns: 32 * fours * size });
  const { kernels, at } = arena;
  const isCopied = new Uint8Array(size);
  function add(column: number, factor: number): void {
    if (factor === 0) return;
    const address = at.columns + 32 * fours * column;
    // The columns of nodes that never touch are never needed.
    if (!isCopied[column]) {
      const copy = arena.doubles(address, 4 * fours).fill(0);
      const own = values.subarray(rowStart[column], rowStart[column + 1]);
      if (own.length === size) copy.set(own);
      else addRow(transposed, column, 1, copy);
      isCopied[column] = 1;
    }
    kernels.addMultiple(at.sum, factor, address, fours);
  }
  return { sum: arena.doubles(at.sum, size).fill(0), add };
}
