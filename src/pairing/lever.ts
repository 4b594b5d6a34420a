// A slave node is not quite where its partner on the master is: a gap, an overlap or the sag of a face lies between them.
// If both bodies turn as one, that lever would seem to slip, and friction would seem to hold the turn. For a master
// that may turn, its displacement is therefore carried along the lever r, as  u + ω × r.
import { inverseInertia } from '../elasticity/rigid-part.js';
import { add, cross, dot, norm, type Numbers, subtract } from '../linalg/vector.js';
import { middleOf } from '../mesh/geometry.js';
import { type Face, type Mesh, pointsOf } from '../mesh/mesh.js';
import type { Pair } from './gap.js';
import { isRigid, type Master } from './surface.js';

/** Gives, for a direction e, the vector g_q at each node of a face such that  e · (ω × r) = Σ g_q · u_q. */
export type LeverTerms = (direction: Numbers) => [node: number, gradient: Float64Array][];

/** A lever shorter than this share of the face is rounding. */
const MIN_ARM = 1e-12;

const inSpace = (x: Numbers): number[] => [x[0], x[1], x[2] ?? 0];

/** ω is the turn that best fits the face's nodes:  J ω = Σ ρ_q × u_q,  with ρ_q from its middle and J their inertia. */
function leverTerms(mesh: Mesh, face: Face, arm: Numbers): LeverTerms {
  const corners = pointsOf(mesh, face);
  const middle = middleOf(corners);
  const spokes = corners.map((corner) => inSpace(subtract(corner, middle)));
  const inverse = inverseInertia(Float64Array.from(spokes.flat()), mesh.dimension);
  return (direction) => {
    const moment = cross(inSpace(arm), inSpace(direction));
    const axis = inverse.map((row) => dot(row, moment));
    return face.map((node, q) => [node, cross(axis, spokes[q]).subarray(0, mesh.dimension)]);
  };
}

/** The lever terms of a pair once the slave has travelled to the master. There are none if the lever has no length. */
export function leverTermsAfter(travel: Numbers, { lever, size }: Pair, master: Master): LeverTerms | undefined {
  if (!lever || isRigid(master)) return undefined;
  const arm = add(lever.arm, 1, travel);
  return norm(arm) > MIN_ARM * size ? leverTerms(master.mesh, lever.face, arm) : undefined;
}
