// The default ρ of the semismooth Newton methods in 3D. It is ours, and comes from `stickslip survey`.
import type { DualProblem } from '../../formulations/dual/dual.js';
import { sum } from '../../linalg/vector.js';

/** With this multiple, none of the 30 problems on which it was chosen makes MSSN or IMSSN fail for too large a ρ. */
const MULTIPLE = 1.3;

/**
 * ρ σ_max = 1.3 √(σ_max / mean A_ii), and at most `most`. A larger ρ converges faster, until the friction forces
 * overshoot. They do so sooner on a small contact, where one node is nearly as compliant as the whole surface.
 */
export function safeRhoFactor({ matrix, sigmaMax }: DualProblem, most: number): number {
  const diagonal = matrix.diagonal();
  const meanCompliance = sum(diagonal) / diagonal.length;
  return Math.min(most, MULTIPLE * Math.sqrt(sigmaMax / meanCompliance));
}
