// A safeguard of proximal-newton for bodies that only contact holds.
//
// While all contact nodes of such a body are open or slip, nothing in Newton's matrix resists its rigid motion but σ. In a
// plain step σ is tiny, so the body would be sent about 1/σ away. The far point would pass for a solution of the proximal
// problem, and the body would drift on from there.
import type { ScaledProblem } from '../../formulations/dual/nodal-scaling.js';
import { norm, scale } from '../../linalg/vector.js';
import type { Linearized } from './newton-system.js';
import { MIN_SIGMA } from './proximal-parameter.js';

/** Only σ holds a rigid motion if its term balances more than this share of the unbalanced load. */
const HELD_BY_SIGMA = 1e-4;

/**
 * Cuts such a rigid motion to twice the size of the gaps and slips, which is enough to shut any gap or to turn any slip.
 * The first step of a loaded body is given that length, however small its load is. It changes Δ in place.
 */
export function withinReach(
  Δ: Float64Array,
  { h, stiffnesses }: ScaledProblem,
  { x, excess }: { readonly x: Float64Array; readonly excess: Float64Array },
  { Φ, weights, σ }: Linearized,
): Float64Array {
  const forceCount = stiffnesses.length;
  const motion = Δ.subarray(forceCount);
  const isUnheld = σ * weights[forceCount] * norm(motion) > HELD_BY_SIGMA * norm(Φ.subarray(forceCount));
  if (σ > MIN_SIGMA || !isUnheld) return Δ;

  const reach = 2 * Math.max(norm(h), norm(excess));
  const isFirstStep = norm(x) === 0;
  if (isFirstStep || norm(motion) > reach) motion.set(scale(reach / norm(motion), motion));
  return Δ;
}
