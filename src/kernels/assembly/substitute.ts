// Triangular solves with one front, for four right-hand sides at once: they form the rows of the panel `x`.
// The columns of `x` that the front's rows stand for are listed in `unknowns`, and are worked on in the panel `work`.
import { COLUMN, TILE, divideBy, divideByTranspose, entry, panelOf, subtractMultiple, subtractProduct } from './tile';

/** Copies the listed columns of `x` to `work`, or back. */
@inline
function transfer(x: usize, unknowns: usize, work: usize, tiles: i32, toWork: bool): void {
  for (const end = work + <usize>tiles * TILE; work != end; work += COLUMN) {
    const column = entry(x, 0, load<i32>(unknowns));
    const from = toWork ? column : work;
    const to = toWork ? work : column;
    v128.store(to, v128.load(from));
    v128.store(to, v128.load(from, 16), 16);
    unknowns += 4;
  }
}

/** This front's part of x ← L⁻¹ x. */
export function substituteForward(l: usize, width: i32, height: i32, x: usize, unknowns: usize, work: usize): void {
  transfer(x, unknowns, work, height, true);
  for (let i = 0; i < height; i++) {
    const row = panelOf(l, width, i);
    const column = <usize>i * TILE;
    subtractProduct(work + column, work, row, min(i, width));
    if (i < width) divideByTranspose(work + column, row + column);
  }
  transfer(x, unknowns, work, height, false);
}

/** This front's part of x ← L⁻ᵀ x. */
export function substituteBackward(l: usize, width: i32, height: i32, x: usize, unknowns: usize, work: usize): void {
  transfer(x, unknowns, work, height, true);
  for (let i = height - 1; i >= 0; i--) {
    const row = panelOf(l, width, i);
    const column = <usize>i * TILE;
    if (i < width) divideBy(work + column, row + column);
    subtractMultiple(work, work + column, row, min(i, width));
  }
  transfer(x, unknowns, work, width, false);
}
