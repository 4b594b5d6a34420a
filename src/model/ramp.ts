// The function ramp(t, t0, v0, t1, v1, …) of formulas.
import { InputError } from '../runtime/errors.js';

/** Piecewise linear through the points (t0, v0), (t1, v1), …, and constant outside them. Where two points share a t, it jumps after that t. */
export function ramp(t: number, ...points: number[]): number {
  if (t <= points[0]) return points[1];
  for (let k = 2; k < points.length; k += 2) {
    if (t > points[k]) continue;
    const share = (t - points[k - 2]) / (points[k] - points[k - 2]);
    // Written so, the ends are met exactly, and a level stretch does not move at all.
    return share === 1 ? points[k + 1] : points[k - 1] + share * (points[k + 1] - points[k - 1]);
  }
  return Number.isNaN(t) ? NaN : points[points.length - 1];
}

/** Refuses a wrong number of arguments. */
export function requireRampArguments(count: number): void {
  if (count < 5 || count % 2 === 0) {
    throw new InputError('ramp takes t and then two or more pairs of a t and its value, as in ramp(t, 0, 0, 1, 5).');
  }
}

/** Refuses points that are out of order, which is also what a swap of each t with its value usually gives. */
export function requireRisingKnots(knots: readonly number[]): void {
  const k = knots.findIndex((knot, place) => place > 0 && knot < knots[place - 1]);
  if (k > 0) throw new InputError(`The points of ramp must be in order, and ${knots[k]} comes after ${knots[k - 1]}.`);
}
