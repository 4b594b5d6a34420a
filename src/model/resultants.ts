// What drives a body as a whole.
import type { ElasticBody } from '../contact/problem.js';
import { norm, range, sum } from '../linalg/vector.js';

/** A resultant below this share of the summed sizes of the loads is rounding, and gives no direction to move in. */
const BALANCE_TOLERANCE = 1e-9;

export interface Resultants {
  /** Of the loads, along the axes that no support holds. */
  readonly force: Float64Array;
  /** The mean of the prescribed displacements along the others. */
  readonly shift: Float64Array;
}

export function resultantsOn(
  { fixed, prescribed, load }: Pick<ElasticBody, 'fixed' | 'prescribed' | 'load'>,
  d: number,
): Resultants {
  const held = new Float64Array(d);
  const loads = new Float64Array(d);
  const shifts = new Float64Array(d);
  for (let i = 0; i < load.length; i++) {
    held[i % d] += fixed[i];
    loads[i % d] += load[i];
    shifts[i % d] += prescribed[i];
  }
  const force = loads.map((total, k) => (held[k] > 0 ? 0 : total));
  const isBalanced = norm(force) <= BALANCE_TOLERANCE * sum(load.map(Math.abs));
  return {
    force: isBalanced ? new Float64Array(d) : force,
    shift: Float64Array.from(range(d), (k) => (held[k] > 0 ? shifts[k] / held[k] : 0)),
  };
}
