// The dense steps of P A = L U with a unit upper U, on a square matrix of `size` panels of `size` tiles.
import { TILE, divideByTranspose, entry, minusProduct, subtractProduct } from './tile';

@inline
function tileAt(a: usize, size: i32, i: i32, j: i32): usize {
  return a + <usize>(i * size + j) * TILE;
}

@inline
function at(a: usize, size: i32, row: i32, column: i32): usize {
  return entry(tileAt(a, size, row >> 2, 0), row & 3, column);
}

function transposeTile(from: usize, to: usize): void {
  for (let k = 0; k < 16; k++) store<f64>(entry(to, k & 3, k >> 2), load<f64>(entry(from, k >> 2, k & 3)));
}

/** Factors tile column j with row pivoting, and notes each row's partner in `swaps`. False if it is singular. */
export function pivotColumn(a: usize, size: i32, j: i32, swaps: usize): bool {
  for (let k = 4 * j; k < 4 * j + 4; k++) {
    let pivotRow = k;
    let largest: f64 = 0;
    for (let row = k; row < 4 * size; row++) {
      const magnitude = abs(load<f64>(at(a, size, row, k)));
      if (magnitude > largest) {
        largest = magnitude;
        pivotRow = row;
      }
    }
    if (largest == 0) return false;
    store<i32>(swaps + <usize>k * 4, pivotRow);
    for (let column = 0; pivotRow != k && column < 4 * size; column++) {
      const p = at(a, size, k, column);
      const q = at(a, size, pivotRow, column);
      const kept = load<f64>(p);
      store<f64>(p, load<f64>(q));
      store<f64>(q, kept);
    }
    const reciprocal = 1 / load<f64>(at(a, size, k, k));
    store<f64>(at(a, size, k, k), reciprocal);
    for (let column = k + 1; column < 4 * j + 4; column++) {
      const u = load<f64>(at(a, size, k, column)) * reciprocal;
      store<f64>(at(a, size, k, column), u);
      for (let row = k + 1; row < 4 * j + 4; row++) {
        store<f64>(at(a, size, row, column), load<f64>(at(a, size, row, column)) - u * load<f64>(at(a, size, row, k)));
      }
      for (let row = 4 * j + 4; row < 4 * size; row += 2) {
        const pair = at(a, size, row, column);
        v128.store(pair, minusProduct(v128.load(pair), v128.load(at(a, size, row, k)), f64x2.splat(u)));
      }
    }
  }
  return true;
}

/** Eliminates the factored tile columns [from, to) from the columns [first, last). `work` holds their rows of Uᵀ. */
export function eliminateColumns(a: usize, size: i32, from: i32, to: i32, first: i32, last: i32, work: usize): void {
  const depth = to - from;
  for (let j = first; j < last; j++) {
    const panel = tileAt(work, depth, j - first, 0);
    for (let k = from; k < to; k++) {
      const tile = panel + <usize>(k - from) * TILE;
      transposeTile(tileAt(a, size, k, j), tile);
      subtractProduct(tile, panel, tileAt(a, size, k, from), k - from);
      divideByTranspose(tile, tileAt(a, size, k, k));
      transposeTile(tile, tileAt(a, size, k, j));
    }
  }
  for (let i = to; i < size; i++) {
    for (let j = first; j < last; j++) {
      subtractProduct(tileAt(a, size, i, j), tileAt(a, size, i, from), tileAt(work, depth, j - first, 0), depth);
    }
  }
}
