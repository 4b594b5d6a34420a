// A solved problem, as the diagnostics see it.
import type { Scales } from '../../contact/certificate.js';
import type { ContactProblem } from '../../contact/problem.js';
import { maxNorm } from '../../linalg/vector.js';
import type { Constraint } from '../../pairing/constraint-rows.js';
import type { ContactSides } from '../../pairing/surface.js';

export interface Answer {
  readonly problem: ContactProblem;
  readonly contacts: readonly ContactSides[];
  /** In the order of λ. */
  readonly nodes: readonly Constraint[];
  readonly displacements: readonly Float64Array[];
  /** The same without the rigid motion of each body. */
  readonly deformations: readonly Float64Array[];
  readonly lambda: Float64Array;
  /** B u − c: penetration and slip. */
  readonly jump: Float64Array;
  readonly scales: Scales;
}

/** A normal force is rounding if it is below this share of the largest so far, or this share of the problem's scale of force. */
const MIN_SHARE_OF_LARGEST = 1e-9;
const MIN_SHARE_OF_SCALE = 1e-14;

/** For each contact node, whether it bears a normal force that is more than rounding. */
export function closedNodes(d: number, lambda: Float64Array, { force, pastForce = 0 }: Scales): boolean[] {
  const normalForces = lambda.filter((_, j) => j % d === 0);
  const threshold = Math.max(
    MIN_SHARE_OF_LARGEST * Math.max(maxNorm(normalForces), pastForce),
    MIN_SHARE_OF_SCALE * force,
  );
  return Array.from(normalForces, (normalForce) => normalForce > threshold);
}

export function bodyText({ bodies }: ContactProblem, body: number): string {
  return JSON.stringify(bodies[body].name);
}
