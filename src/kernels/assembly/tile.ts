// A tile is a 4 × 4 block stored column by column. A panel is a row of tiles, so that its column k is four
// consecutive numbers: the packed form of both operands of a product, which therefore needs no repacking.

export const COLUMN: usize = 32;
export const TILE: usize = 128;

/** c − a·b */
@inline
export function minusProduct(c: v128, a: v128, b: v128): v128 {
  return ASC_FEATURE_RELAXED_SIMD ? f64x2.relaxed_nmadd(a, b, c) : f64x2.sub(c, f64x2.mul(a, b));
}

/** The address of entry (row, column) of a panel. */
@inline
export function entry(panel: usize, row: i32, column: i32): usize {
  return panel + <usize>column * COLUMN + <usize>row * 8;
}

/** Panel i of a lower trapezoid that is `width` tiles wide. A triangle is a trapezoid as wide as it is high. */
@inline
export function panelOf(trapezoid: usize, width: i32, i: i32): usize {
  const tiles = i < width ? (i * (i + 1)) >> 1 : ((width * (width + 1)) >> 1) + (i - width) * width;
  return trapezoid + <usize>tiles * TILE;
}

/** Tile c −= a bᵀ, for panels a and b of `depth` tiles. Nearly all the time of a factorisation is spent here. */
export function subtractProduct(c: usize, a: usize, b: usize, depth: i32): void {
  // The tile stays in registers: cj is the upper half of its column j, and dj the lower half.
  let c0 = v128.load(c, 0);
  let d0 = v128.load(c, 16);
  let c1 = v128.load(c, 32);
  let d1 = v128.load(c, 48);
  let c2 = v128.load(c, 64);
  let d2 = v128.load(c, 80);
  let c3 = v128.load(c, 96);
  let d3 = v128.load(c, 112);
  for (const end = a + <usize>depth * TILE; a != end; a += COLUMN) {
    const top = v128.load(a);
    const bottom = v128.load(a, 16);
    let factor = v128.load64_splat(b);
    c0 = minusProduct(c0, top, factor);
    d0 = minusProduct(d0, bottom, factor);
    factor = v128.load64_splat(b, 8);
    c1 = minusProduct(c1, top, factor);
    d1 = minusProduct(d1, bottom, factor);
    factor = v128.load64_splat(b, 16);
    c2 = minusProduct(c2, top, factor);
    d2 = minusProduct(d2, bottom, factor);
    factor = v128.load64_splat(b, 24);
    c3 = minusProduct(c3, top, factor);
    d3 = minusProduct(d3, bottom, factor);
    b += COLUMN;
  }
  v128.store(c, c0, 0);
  v128.store(c, d0, 16);
  v128.store(c, c1, 32);
  v128.store(c, d1, 48);
  v128.store(c, c2, 64);
  v128.store(c, d2, 80);
  v128.store(c, c3, 96);
  v128.store(c, d3, 112);
}

/** Panel c −= a b, for a tile a and a panel b of `length` tiles. */
export function subtractMultiple(c: usize, a: usize, b: usize, length: i32): void {
  // aj is the upper half of the tile's column j, and ej the lower half.
  const a0 = v128.load(a, 0);
  const e0 = v128.load(a, 16);
  const a1 = v128.load(a, 32);
  const e1 = v128.load(a, 48);
  const a2 = v128.load(a, 64);
  const e2 = v128.load(a, 80);
  const a3 = v128.load(a, 96);
  const e3 = v128.load(a, 112);
  for (const end = c + <usize>length * TILE; c != end; c += COLUMN) {
    let factor = v128.load64_splat(b);
    let top = minusProduct(v128.load(c), a0, factor);
    let bottom = minusProduct(v128.load(c, 16), e0, factor);
    factor = v128.load64_splat(b, 8);
    top = minusProduct(top, a1, factor);
    bottom = minusProduct(bottom, e1, factor);
    factor = v128.load64_splat(b, 16);
    top = minusProduct(top, a2, factor);
    bottom = minusProduct(bottom, e2, factor);
    factor = v128.load64_splat(b, 24);
    v128.store(c, minusProduct(top, a3, factor));
    v128.store(c, minusProduct(bottom, e3, factor), 16);
    b += COLUMN;
  }
}

// A factor's diagonal tile l is lower triangular and holds the reciprocals of its diagonal.

/** Tile x ← x l⁻ᵀ */
export function divideByTranspose(x: usize, l: usize): void {
  for (const end = x + 32; x != end; x += 16) {
    const x0 = f64x2.mul(v128.load(x), v128.load64_splat(l));
    let x1 = minusProduct(v128.load(x, 32), x0, v128.load64_splat(l, 8));
    let x2 = minusProduct(v128.load(x, 64), x0, v128.load64_splat(l, 16));
    let x3 = minusProduct(v128.load(x, 96), x0, v128.load64_splat(l, 24));
    x1 = f64x2.mul(x1, v128.load64_splat(l, 40));
    x2 = f64x2.mul(minusProduct(x2, x1, v128.load64_splat(l, 48)), v128.load64_splat(l, 80));
    x3 = minusProduct(minusProduct(x3, x1, v128.load64_splat(l, 56)), x2, v128.load64_splat(l, 88));
    v128.store(x, x0);
    v128.store(x, x1, 32);
    v128.store(x, x2, 64);
    v128.store(x, f64x2.mul(x3, v128.load64_splat(l, 120)), 96);
  }
}

/** Tile x ← x l⁻¹ */
export function divideBy(x: usize, l: usize): void {
  for (const end = x + 32; x != end; x += 16) {
    for (let j = 3; j >= 0; j--) {
      let xj = v128.load(entry(x, 0, j));
      for (let k = j + 1; k < 4; k++) {
        xj = minusProduct(xj, v128.load(entry(x, 0, k)), v128.load64_splat(entry(l, k, j)));
      }
      v128.store(entry(x, 0, j), f64x2.mul(xj, v128.load64_splat(entry(l, j, j))));
    }
  }
}
