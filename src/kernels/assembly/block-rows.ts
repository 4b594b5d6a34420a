// Sparse matrices of 2 × 2 or 3 × 3 blocks, stored by rows. A row's work is bound by memory, and reads each block once.
import { minusProduct } from './tile';

@inline
function total(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

/** Writes block i of b − A x to `out`. */
@inline
function rowDefect(d: i32, i: i32, rowStart: usize, columns: usize, values: usize, x: usize, b: usize, out: usize): void {
  const first = load<i32>(rowStart + <usize>i * 4);
  const last = load<i32>(rowStart + <usize>i * 4, 4);
  const size = <usize>d * 8;
  // For row m of the block, rm subtracts the products with the first two columns, and sm adds those with the third.
  let r0 = f64x2.splat(0);
  let r1 = r0;
  let r2 = r0;
  let s0: f64 = 0;
  let s1: f64 = 0;
  let s2: f64 = 0;
  for (let k = first, a = values + <usize>first * size * d; k < last; k++) {
    const xj = x + <usize>load<i32>(columns + <usize>k * 4) * size;
    const pair = v128.load(xj);
    r0 = minusProduct(r0, v128.load(a), pair);
    r1 = minusProduct(r1, v128.load(a + size), pair);
    if (d == 3) {
      const third = load<f64>(xj, 16);
      r2 = minusProduct(r2, v128.load(a, 48), pair);
      s0 += load<f64>(a, 16) * third;
      s1 += load<f64>(a, 40) * third;
      s2 += load<f64>(a, 64) * third;
    }
    a += size * d;
  }
  const bi = b + <usize>i * size;
  store<f64>(out, load<f64>(bi) + total(r0) - s0);
  store<f64>(out, load<f64>(bi, 8) + total(r1) - s1, 8);
  if (d == 3) store<f64>(out, load<f64>(bi, 16) + total(r2) - s2, 16);
}

/** y = b − A x. y may be b. */
export function defect(d: i32, rows: i32, rowStart: usize, columns: usize, values: usize, x: usize, b: usize, y: usize): void {
  for (let i = 0; i < rows; i++) {
    if (d == 3) rowDefect(3, i, rowStart, columns, values, x, b, y + <usize>i * 24);
    else rowDefect(2, i, rowStart, columns, values, x, b, y + <usize>i * 16);
  }
}

/** One symmetric block Gauss–Seidel step on A x = b, given the inverses of the diagonal blocks. */
export function relax(
  d: i32, rows: i32, rowStart: usize, columns: usize, values: usize, x: usize, b: usize, inverses: usize, work: usize,
): void {
  for (let k = 0; k < 2 * rows; k++) {
    const i = k < rows ? k : 2 * rows - 1 - k; // down the rows, and then up again
    if (d == 3) rowDefect(3, i, rowStart, columns, values, x, b, work);
    else rowDefect(2, i, rowStart, columns, values, x, b, work);
    let inverse = inverses + <usize>(i * d * d) * 8;
    for (let xi = x + <usize>(i * d) * 8, end = xi + <usize>d * 8; xi != end; xi += 8) {
      let sum = load<f64>(xi);
      for (let c = 0; c < d; c++) {
        sum += load<f64>(inverse) * load<f64>(work + <usize>c * 8);
        inverse += 8;
      }
      store<f64>(xi, sum);
    }
  }
}
