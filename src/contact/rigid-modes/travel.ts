// When a body's rigid motion, its travel, is far larger than its deformation, rounding in u spoils the strain.
// The same problem, written for u − travel, keeps all its digits.
import { multiply } from '../../linalg/sparse.js';
import { addInPlace, masked, maxNorm, subtract } from '../../linalg/vector.js';
import { boundsOf, diameterOf } from '../../mesh/mesh.js';
import { type ContactProblem, deformationIn, gapVector } from '../problem.js';

/** The rigid part of each body's displacement. */
export function travelOf({ bodies }: ContactProblem, displacements: readonly Float64Array[]): Float64Array[] {
  return bodies.map((body, b) => subtract(displacements[b], deformationIn(body, displacements[b])));
}

/** No gap, support or size of a model accounts for a travel of so many times the largest of them. */
const MAX_TRAVEL_FACTOR = 100;

/** Whether a body has gone further than anything in the problem could send it, as one without equilibrium does. */
export function hasDrifted(
  { bodies, gap, dimension }: ContactProblem,
  { displacements }: { readonly displacements: readonly Float64Array[] },
): boolean {
  const lengths = bodies.flatMap(({ mesh, prescribed }) => [
    diameterOf(boundsOf(mesh.coordinates, dimension)),
    maxNorm(prescribed),
  ]);
  return displacements.some((u) => maxNorm(u) > MAX_TRAVEL_FACTOR * Math.max(maxNorm(gap), ...lengths));
}

/** The problem whose solution is u − travel. A rigid motion takes no force, so that only supports and gaps change. */
export function afterTravel(problem: ContactProblem, travel: readonly Float64Array[]): ContactProblem {
  const { dimension: d, slipOrigin } = problem;
  const c = gapVector(problem);
  if (slipOrigin) addInPlace(c, 1, slipOrigin);
  const bodies = problem.bodies.map((body, b) => {
    const { coupling, fixed } = body;
    const prescribed = masked(subtract(body.prescribed, travel[b]), fixed);
    // c ← c − B travel, as c − B moved + B prescribed. In one step, rounding would leave a small gap in a row that
    // supports hold on both sides, and no force could close it.
    const moved = travel[b].map((value, i) => (fixed[i] ? body.prescribed[i] : value));
    addInPlace(c, -1, multiply(coupling, moved));
    return { ...body, prescribed };
  });
  for (const { coupling, prescribed } of bodies) addInPlace(c, 1, multiply(coupling, prescribed));
  return {
    ...problem,
    bodies,
    gap: problem.gap.map((_, i) => c[d * i]),
    slipOrigin: c.map((value, j) => (j % d === 0 ? 0 : value)),
  };
}
