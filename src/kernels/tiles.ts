// The layout that the kernels use, for the TypeScript that fills their matrices. See assembly/tile.ts.

/** The number of 4 × 4 tiles that cover `count` rows or columns. */
export function tilesFor(count: number): number {
  return (count + 3) >> 2;
}

/** The numbers stored in a lower trapezoid of tiles, `height` by `width`, or in its first `height` panels. */
export function trapezoidLength(height: number, width: number = height): number {
  return height <= width ? 8 * height * (height + 1) : 8 * width * (width + 1) + 16 * width * (height - width);
}

/** Entry (row, column) of a trapezoid `width` tiles wide, or of a triangle, is at `rowOffset(row) + 4 * column`. */
export function rowOffset(row: number, width: number = row): number {
  return trapezoidLength(row >> 2, width) + (row & 3);
}
