// The extend-add step of the multifrontal method, which adds a child's update matrix to its parent's front.
import { COLUMN, entry, panelOf } from './tile';

@inline
function placeAt(places: usize, k: i32): i32 {
  return load<i32>(places + <usize>k * 4);
}

/** Where column 0 of a front's row would be, if the row lay wholly in `l`, or else wholly in `update`. */
@inline
function rowStart(l: usize, update: usize, width: i32, row: i32, inUpdate: bool): usize {
  if (!inUpdate) return entry(panelOf(l, width, row >> 2), row & 3, 0);
  return entry(panelOf(update, i32.MAX_VALUE, (row >> 2) - width), row & 3, -4 * width);
}

@inline
function add(to: usize, from: usize): void {
  store<f64>(to, load<f64>(to) + load<f64>(from));
}

/**
 * Adds the rows [first, last) of a child's update, of `size` rows, to its parent's front. `first` is even.
 * `places` holds the rising rows that they take there.
 */
export function extendAdd(child: usize, size: i32, places: usize, l: usize, update: usize, width: i32, first: i32, last: i32): void {
  let pivots = 0;
  while (pivots < size && placeAt(places, pivots) < 4 * width) pivots++;

  for (let row = first; row < last; row += 2) {
    const source = entry(panelOf(child, size, row >> 2), row & 3, 0);
    const paired = row + 1 < size;
    // Part 0 is the columns that fall among the parent's pivots, in `l`. Part 1 is the rest, in `update`.
    for (let part = 0; part < 2; part++) {
      const from = part ? pivots : 0;
      const to = min(part ? size : pivots, row + 1);
      const upper = rowStart(l, update, width, placeAt(places, row), part == 1);
      // The row after the last one is padding, and adds zeros.
      const lower = paired ? rowStart(l, update, width, placeAt(places, row + 1), part == 1) : upper;
      for (let k = from; k < to; k++) {
        const offset = <usize>placeAt(places, k) * COLUMN;
        const pair = entry(source, 0, k);
        add(upper + offset, pair);
        add(lower + offset, pair + 8);
      }
      // The diagonal entry of the second row lies beyond the columns that both rows have.
      if (paired && (row + 1 >= pivots) == (part == 1)) {
        add(entry(lower, 0, placeAt(places, row + 1)), entry(source, 1, row + 1));
      }
    }
  }
}
