// What each increment of a load history keeps of its contact points: a few numbers in single precision, for the figures.
import type { ContactPoint } from './contact-results.js';

export type TracedPoint = Pick<ContactPoint, 'state' | 'pressure' | 'bound' | 'traction'>;

const STATES = ['open', 'stick', 'slip'] as const;
/** The state, the pressure and the bound come before the components of the friction stress. */
const SCALARS = 3;

export function toTrace(points: readonly TracedPoint[]): Float32Array {
  return Float32Array.from(
    points.flatMap(({ state, pressure, bound, traction }) => [STATES.indexOf(state), pressure, bound, ...traction]),
  );
}

/** The `points` of any increment, with the stresses and states of the one that left this trace. */
export function fromTrace(trace: Float32Array, points: readonly ContactPoint[]): ContactPoint[] {
  return points.map((point, i) => {
    const size = SCALARS + point.at.length;
    const [state, pressure, bound, ...traction] = trace.subarray(size * i, size * (i + 1));
    return { ...point, state: STATES[state], pressure, bound, traction };
  });
}
