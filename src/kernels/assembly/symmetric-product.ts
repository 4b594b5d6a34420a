// The product of a dense symmetric matrix, stored as a triangle of tiles, with a vector.
import { COLUMN, entry, minusProduct } from './tile';

/** y = A x, reading only the lower triangle of A, and that once. `work` holds two numbers per row. */
export function multiplySymmetric(a: usize, height: i32, x: usize, y: usize, work: usize): void {
  memory.fill(work, 0, <usize>height * 64);
  for (let i = 0; i < height; i++) {
    const rows = <usize>i * 32;
    const xTop = v128.load(x + rows);
    const xBottom = v128.load(x + rows, 16);
    let top = f64x2.splat(0);
    let bottom = top;
    // Each column adds to the panel's four rows and, transposed, to one earlier row, whose sum waits in two halves.
    for (let xk = x, halves = work; xk != x + rows; xk += 8) {
      const aTop = v128.load(a);
      const aBottom = v128.load(a, 16);
      const factor = v128.load64_splat(xk);
      top = minusProduct(top, aTop, factor);
      bottom = minusProduct(bottom, aBottom, factor);
      v128.store(halves, minusProduct(minusProduct(v128.load(halves), aTop, xTop), aBottom, xBottom));
      halves += 16;
      a += COLUMN;
    }
    v128.store(y + rows, top);
    v128.store(y + rows, bottom, 16);
    // The diagonal tile.
    for (let r = 0; r < 4; r++) {
      const yr = y + rows + <usize>r * 8;
      for (let c = 0; c < 4; c++) {
        store<f64>(yr, load<f64>(yr) - load<f64>(entry(a, max(r, c), min(r, c))) * load<f64>(x + rows + <usize>c * 8));
      }
    }
    a += 4 * COLUMN;
  }
  // All sums were subtracted, so the sign is put right here.
  for (const end = y + <usize>height * 32; y != end; y += 8) {
    store<f64>(y, -(load<f64>(y) + load<f64>(work) + load<f64>(work, 8)));
    work += 16;
  }
}
