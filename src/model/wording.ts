// Numbers and places as diagnostics say them.
import { maxNorm, type Numbers } from '../linalg/vector.js';

/** A coordinate below this share of the largest one is rounding, and is written as 0. */
const ROUNDING = 1e-12;

/** A number for a message. */
export function rounded(value: number, digits: number = 3): string {
  const near = Number(value.toPrecision(digits));
  return near !== 0 && (Math.abs(near) < 1e-3 || Math.abs(near) >= 1e6) ? near.toExponential() : String(near);
}

/** A place for a message. */
export function placeText(point: Numbers): string {
  const noise = ROUNDING * maxNorm(point);
  return `(${Array.from(point, (x) => rounded(Math.abs(x) < noise ? 0 : x, 4)).join(', ')})`;
}
