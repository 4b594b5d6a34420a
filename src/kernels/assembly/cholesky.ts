// The dense steps of a Cholesky factorisation. A front is a trapezoid `l` of pivot columns, `width` tiles wide and
// `height` high, and the triangle `update` that their elimination leaves on the other rows.
import { TILE, divideByTranspose, entry, panelOf, subtractProduct } from './tile';

function factorTile(l: usize): bool {
  for (let j = 0; j < 4; j++) {
    const pivot = load<f64>(entry(l, j, j));
    if (!(pivot > 0)) return false;
    const reciprocal = 1 / sqrt(pivot);
    store<f64>(entry(l, j, j), reciprocal);
    for (let i = j + 1; i < 4; i++) {
      const lij = load<f64>(entry(l, i, j)) * reciprocal;
      store<f64>(entry(l, i, j), lij);
      for (let k = j + 1; k <= i; k++) {
        store<f64>(entry(l, i, k), load<f64>(entry(l, i, k)) - lij * load<f64>(entry(l, k, j)));
      }
    }
  }
  return true;
}

/** The height below which the tile columns [from, to) are zero. */
export function occupiedHeight(l: usize, width: i32, height: i32, from: i32, to: i32): i32 {
  for (; height > width; height--) {
    const panel = panelOf(l, width, height - 1);
    for (let at = panel + <usize>from * TILE; at != panel + <usize>to * TILE; at += 16) {
      if (v128.any_true(v128.load(at))) return height;
    }
  }
  return height;
}

export function clear(tiles: usize, first: i32, last: i32): void {
  memory.fill(tiles + <usize>first * TILE, 0, <usize>(last - first) * TILE);
}

/** Factors the tile columns [from, to) in the panels [first, last). False if a pivot is not positive. */
export function factorColumns(l: usize, width: i32, from: i32, to: i32, first: i32, last: i32): bool {
  const skip = <usize>from * TILE;
  for (let i = first; i < last; i++) {
    const row = panelOf(l, width, i);
    for (let j = from; j < min(to, i + 1); j++) {
      const pivotRow = panelOf(l, width, j);
      const tile = row + <usize>j * TILE;
      subtractProduct(tile, row + skip, pivotRow + skip, j - from);
      if (j < i) divideByTranspose(tile, pivotRow + <usize>j * TILE);
      else if (!factorTile(tile)) return false;
    }
  }
  return true;
}

/** Subtracts what the factored columns [from, to) contribute to the later columns [first, last). */
export function updateColumns(
  l: usize, update: usize, width: i32, height: i32, from: i32, to: i32, first: i32, last: i32,
): void {
  const skip = <usize>from * TILE;
  for (let i = first; i < height; i++) {
    const row = panelOf(l, width, i);
    const updateRow = panelOf(update, height, i - width);
    for (let j = first; j < min(last, i + 1); j++) {
      const tile = j < width ? row + <usize>j * TILE : updateRow + <usize>(j - width) * TILE;
      subtractProduct(tile, row + skip, panelOf(l, width, j) + skip, to - from);
    }
  }
}
