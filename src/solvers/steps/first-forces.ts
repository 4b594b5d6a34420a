// The first forces of the methods that work on λ alone, for the starts "lee" and "closed".
import type { DualProblem } from '../../formulations/dual/dual.js';
import { slipBounds } from '../../contact/problem.js';
import { masked, norm } from '../../linalg/vector.js';
import { minimizeOnFace } from './minimize-on-face.js';

/** A guess serves only to pick the first active sets, and needs few digits. */
const TOLERANCE = 1e-4;

/** The forces that would shut the gaps and slips that `isHeld` names, cut down to what contact and friction can bear. */
function holdingForces(problem: DualProblem, isHeld: (j: number) => boolean): Float64Array {
  const { b, Lambda, friction } = problem;
  const held = Uint8Array.from(b, (_, j) => Number(isHeld(j)));
  const tolerance = TOLERANCE * norm(masked(b, held));
  const { lambda } = minimizeOnFace(problem, held, new Float64Array(b.length), { tolerance });
  return Lambda.withBounds(slipBounds(friction, lambda)).project(lambda);
}

/** Lee's guess, as section 6 of Motyčková and Kučera sketches it: project the forces that would glue the surfaces. */
export function leeGuess(problem: DualProblem): Float64Array {
  return holdingForces(problem, () => true);
}

/** The normal forces that would shut every gap, without those that pull. */
export function closedGuess(problem: DualProblem): Float64Array {
  return holdingForces(problem, (j) => j % problem.dimension === 0);
}
