// Lee's initial guess, as section 6 of Motyčková and Kučera sketches it: project the unconstrained minimiser of q.
import type { DualProblem } from '../contact/dual.js';
import { slipBounds } from '../contact/problem.js';
import { norm } from '../linalg/vector.js';
import { minimizeOnFace } from './face.js';

/** The guess serves only to pick the first active sets, and needs few digits. */
const TOLERANCE = 1e-4;

/** The forces that would glue the surfaces together, cut down to what contact and friction can bear. */
export function leeGuess(problem: DualProblem): Float64Array {
  const { b, Lambda, friction } = problem;
  const everything = new Uint8Array(b.length).fill(1);
  const glue = minimizeOnFace(problem, everything, new Float64Array(b.length), { tolerance: TOLERANCE * norm(b) });
  return Lambda.withBounds(slipBounds(friction, glue.lambda)).project(glue.lambda);
}
