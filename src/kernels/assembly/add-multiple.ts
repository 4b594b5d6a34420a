// The vector update y ← y + factor · x.
import { minusProduct } from './tile';

/** y += factor · x, for vectors of length 4 · `fours`. */
export function addMultiple(y: usize, factor: f64, x: usize, fours: i32): void {
  const minus = f64x2.splat(-factor);
  for (const end = y + <usize>fours * 32; y != end; y += 32) {
    v128.store(y, minusProduct(v128.load(y), minus, v128.load(x)));
    v128.store(y, minusProduct(v128.load(y, 16), minus, v128.load(x, 16)), 16);
    x += 32;
  }
}
