// The left side of KPRGP's proportioning criterion, ψᵀr, guarded against rounding. This is ours, and not in the paper.
import { dot } from '../../linalg/vector.js';

/** The relative error of a projection onto an ellipse: a few units in the last place. */
const ROUNDING = 1e-15;

/**
 * On an ellipse, ψ = (x − P(x − α r)) / α has a rounding error of about ε ‖x‖ / α, and r does not vanish at the solution.
 * So ε |xᵀr| / α is taken off, or the criterion would fail on noise near convergence. In exact arithmetic ψᵀr ≥ ψᵀψ,
 * and the result is never less than that.
 */
export function choppedProduct(ψ: Float64Array, r: Float64Array, x: Float64Array, α: number): number {
  const rounding = (ROUNDING * Math.abs(dot(x, r))) / α;
  return Math.max(dot(ψ, r) - rounding, dot(ψ, ψ));
}
