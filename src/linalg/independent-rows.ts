/** The non-zero entries of a row, by column. */
export type SparseRow = ReadonlyMap<number, number>;

/** For each row in turn, whether elimination by the earlier independent ones leaves an entry above `threshold`. */
export function independentRows(rows: readonly SparseRow[], threshold: number): boolean[] {
  const pivots: { column: number; value: number; row: SparseRow }[] = [];
  return rows.map((original) => {
    const row = new Map(original);
    for (const pivot of pivots) {
      const factor = (row.get(pivot.column) ?? 0) / pivot.value;
      if (Math.abs(factor) < 1e-12) continue;
      for (const [column, value] of pivot.row) row.set(column, (row.get(column) ?? 0) - factor * value);
    }
    const [column, value] = [...row].reduce((a, b) => (Math.abs(b[1]) > Math.abs(a[1]) ? b : a), [-1, 0]);
    if (Math.abs(value) <= threshold) return false;
    pivots.push({ column, value, row });
    return true;
  });
}
