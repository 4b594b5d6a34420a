// Picks linearly independent rows of a sparse matrix, by Gaussian elimination.

/** The non-zero entries of a row, by column. */
export type SparseRow = ReadonlyMap<number, number>;

/** A smaller multiple of a pivot row is rounding. Subtracting it would only fill the row with noise. */
const MIN_FACTOR = 1e-12;

function largestEntry(row: SparseRow): { column: number; value: number } {
  let largest = { column: -1, value: 0 };
  for (const [column, value] of row) if (Math.abs(value) > Math.abs(largest.value)) largest = { column, value };
  return largest;
}

/** For each row in turn, whether elimination by the earlier independent ones leaves an entry above `threshold`. */
export function independentRows(rows: readonly SparseRow[], threshold: number): boolean[] {
  const pivots: { column: number; value: number; row: SparseRow }[] = [];
  const isIndependent: boolean[] = [];
  for (const original of rows) {
    const row = new Map(original);
    for (const pivot of pivots) {
      const factor = (row.get(pivot.column) ?? 0) / pivot.value;
      if (Math.abs(factor) < MIN_FACTOR) continue;
      for (const [column, value] of pivot.row) row.set(column, (row.get(column) ?? 0) - factor * value);
    }
    const { column, value } = largestEntry(row);
    const isPivot = Math.abs(value) > threshold;
    if (isPivot) pivots.push({ column, value, row });
    isIndependent.push(isPivot);
  }
  return isIndependent;
}
