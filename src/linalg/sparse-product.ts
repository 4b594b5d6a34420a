// The product R A P of sparse block matrices, row by row.
import { identity, rowCount, transpose } from './sparse-build.js';
import { sparse, type SparseMatrix } from './sparse.js';
import { type Numbers, range } from './vector.js';

export type Shape = Omit<SparseMatrix, 'values'>;

/** A function that gives the columns which some rows of the matrix touch, each once. They last until its next call. */
export function columnsTouched({ rowStart, columns, blockColumns }: Shape): (rows: Int32Array) => Int32Array {
  const seenIn = new Int32Array(blockColumns);
  const found = new Int32Array(blockColumns);
  let calls = 0;
  return (rows) => {
    calls++;
    const call = calls;
    let count = 0;
    for (let r = 0; r < rows.length; r++) {
      for (let k = rowStart[rows[r]], end = rowStart[rows[r] + 1]; k < end; k++) {
        const column = columns[k];
        if (seenIn[column] === call) continue;
        seenIn[column] = call;
        found[count++] = column;
      }
    }
    return found.subarray(0, count);
  };
}

export const columnsOf = ({ rowStart, columns }: Shape, row: number): Int32Array =>
  columns.subarray(rowStart[row], rowStart[row + 1]);

/** Rows that are not `altered` are taken to be those of A. */
export function productPattern(R: Shape, A: Shape, P: Shape, altered?: ReadonlySet<number>): Shape {
  const throughA = columnsTouched(A);
  const throughP = columnsTouched(P);
  const rowStart = new Int32Array(rowCount(R) + 1);
  let columns = new Int32Array(altered ? A.columns.length : 1024);
  for (let i = 0; i < rowCount(R); i++) {
    const isUnaltered = altered !== undefined && !altered.has(i);
    const row = isUnaltered ? columnsOf(A, i) : throughP(throughA(columnsOf(R, i))).sort();
    rowStart[i + 1] = rowStart[i] + row.length;
    if (rowStart[i + 1] > columns.length) {
      const longer = new Int32Array(1.5 * rowStart[i + 1]);
      longer.set(columns);
      columns = longer;
    }
    columns.set(row, rowStart[i]);
  }
  return {
    blockSize: A.blockSize,
    blockColumns: P.blockColumns,
    rowStart,
    columns: columns.slice(0, rowStart[rowCount(R)]),
  };
}

/** Adds (block i of a) · diag(keep at `row`) · (that row of B) to `out`, whose block for column j is `place[j]`. */
type AddRow = (
  out: Float64Array,
  place: Int32Array,
  a: Float64Array,
  i: number,
  B: SparseMatrix,
  row: number,
  keep: Uint8Array,
) => void;

const addRow: AddRow = (out, place, a, i, { blockSize: d, rowStart, columns, values: b }, row, keep) => {
  for (let r = 0; r < d; r++) {
    for (let m = 0; m < d; m++) {
      const factor = keep[d * row + m] * a[(i * d + r) * d + m];
      for (let k = rowStart[row]; factor !== 0 && k < rowStart[row + 1]; k++) {
        for (let c = 0; c < d; c++) out[(place[columns[k]] * d + r) * d + c] += factor * b[(k * d + m) * d + c];
      }
    }
  }
};

/** The same for 3 × 3 blocks, written out, which is four times as fast. */
const addRowOf3: AddRow = (out, place, a, i, { rowStart, columns, values: b }, row, keep) => {
  const x = keep[3 * row];
  const y = keep[3 * row + 1];
  const z = keep[3 * row + 2];
  const p = 9 * i;
  const a0 = x * a[p];
  const a1 = y * a[p + 1];
  const a2 = z * a[p + 2];
  const a3 = x * a[p + 3];
  const a4 = y * a[p + 4];
  const a5 = z * a[p + 5];
  const a6 = x * a[p + 6];
  const a7 = y * a[p + 7];
  const a8 = z * a[p + 8];
  for (let k = rowStart[row], end = rowStart[row + 1]; k < end; k++) {
    for (let to = 9 * place[columns[k]], from = 9 * k, last = from + 3; from < last; from++, to++) {
      const b0 = b[from];
      const b1 = b[from + 3];
      const b2 = b[from + 6];
      out[to] += a0 * b0 + a1 * b1 + a2 * b2;
      out[to + 3] += a3 * b0 + a4 * b1 + a5 * b2;
      out[to + 6] += a6 * b0 + a7 * b1 + a8 * b2;
    }
  }
};

/** Recomputes some rows of `product` = R A P. The rows and columns of A that are not in `keep` count as zero. */
export function updateProductRows(
  product: SparseMatrix,
  [R, A, P]: readonly SparseMatrix[],
  rows: Numbers = range(rowCount(R)),
  keep: Uint8Array = new Uint8Array(A.blockSize * Math.max(rowCount(A), A.blockColumns)).fill(1),
): SparseMatrix {
  const size = A.blockSize ** 2;
  const add = A.blockSize === 3 ? addRowOf3 : addRow;
  const throughA = columnsTouched(A);
  const inMiddle = new Int32Array(A.blockColumns);
  const inProduct = new Int32Array(P.blockColumns);
  // One row of R A.
  let middle = new Float64Array();
  for (let r = 0; r < rows.length; r++) {
    const row = rows[r];
    const touched = throughA(columnsOf(R, row));
    if (middle.length < size * touched.length) middle = new Float64Array(2 * size * touched.length);
    middle.fill(0, 0, size * touched.length);
    for (let m = 0; m < touched.length; m++) inMiddle[touched[m]] = m;
    for (let k = R.rowStart[row]; k < R.rowStart[row + 1]; k++) {
      add(middle, inMiddle, R.values, k, A, R.columns[k], keep);
    }

    for (let k = product.rowStart[row]; k < product.rowStart[row + 1]; k++) inProduct[product.columns[k]] = k;
    product.values.fill(0, size * product.rowStart[row], size * product.rowStart[row + 1]);
    for (let m = 0; m < touched.length; m++) add(product.values, inProduct, middle, m, P, touched[m], keep);
  }
  return product;
}

export function tripleProduct(R: SparseMatrix, A: SparseMatrix, P: SparseMatrix): SparseMatrix {
  const pattern = productPattern(R, A, P);
  const values = new Float64Array(A.blockSize ** 2 * pattern.columns.length);
  return updateProductRows(sparse({ ...pattern, values }), [R, A, P]);
}

export function product(A: SparseMatrix, B: SparseMatrix): SparseMatrix {
  return tripleProduct(identity(rowCount(A), A.blockSize), A, B);
}

/** Tᵀ K T, for a T that is the identity but for a few rows: its pattern, and what writes its values. */
export function congruent(
  K: SparseMatrix,
  T: SparseMatrix,
  rows: Int32Array,
): Shape & { write(out: SparseMatrix): void } {
  const factors = [transpose(T), K, T] as const;
  const altered = new Set([...columnsTouched(K)(rows), ...columnsTouched(T)(rows)]);
  const size = K.blockSize ** 2;
  return {
    ...productPattern(...factors, altered),
    write(out) {
      // The runs of rows between the altered ones are copied from K.
      let first = 0;
      for (const row of [...Int32Array.from(altered).sort(), rowCount(K)]) {
        out.values.set(K.values.subarray(size * K.rowStart[first], size * K.rowStart[row]), size * out.rowStart[first]);
        first = row + 1;
      }
      updateProductRows(out, factors, Int32Array.from(altered));
    },
  };
}
