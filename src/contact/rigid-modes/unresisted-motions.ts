// Rigid motions that nothing resists and nothing drives, such as sliding on a frictionless floor. Any amount of one
// solves the problem. The methods see it pinned, and the answer is the one with none of it.
import { freeMotions, pinsAgainst } from '../../elasticity/rigid-motions.js';
import { type MappedVector, orthogonalize, orthogonalizeImageInPlace } from '../../linalg/dense-small.js';
import { concatenate, norm, normalize, scale, sum } from '../../linalg/vector.js';
import { floatingModes, pinPreference } from './floating-bodies.js';
import { semiAxesAt } from '../alart-curnier.js';
import { type ContactProblem, nodeOffsets } from '../problem.js';

/** A motion of order 1 is resisted if it changes the rows of B u that can bear a force by more than this rounding. */
const MIN_RESISTED_JUMP = 1e-8;

export interface IdleMotion {
  readonly body: number;
  readonly name: string;
  readonly isRotation: boolean;
  /** Of all bodies in turn, as several may move together. The motions are orthonormal. */
  readonly displacement: Float64Array;
}

export function idleMotions(problem: ContactProblem): IdleMotion[] {
  const { dimension: d, friction, bodies } = problem;
  const offsets = nodeOffsets(problem);
  // A normal row can always bear a force, and a tangential one if there is friction along it.
  const canBear = (j: number): boolean => j % d === 0 || semiAxesAt(friction, d, Math.floor(j / d), 1)[(j % d) - 1] > 0;
  const resisted: MappedVector[] = [];
  const idle: IdleMotion[] = [];
  for (const { body, name, isRotation, R, BR } of floatingModes(problem)) {
    const jump = BR.map((value, j) => (canBear(j) ? value : 0));
    const motion = new Float64Array(d * offsets[bodies.length]);
    motion.set(R, d * offsets[body]);
    orthogonalizeImageInPlace({ vector: motion, image: jump }, resisted);
    if (norm(jump) > MIN_RESISTED_JUMP) {
      resisted.push({ vector: motion, image: jump });
    } else {
      const earlier = idle.map(({ displacement }) => displacement);
      idle.push({ body, name, isRotation, displacement: normalize(orthogonalize(motion, earlier)) });
    }
  }
  return idle;
}

/** Cuts a vector over the unknowns of all bodies into one for each. */
export function byBody(problem: ContactProblem, whole: Float64Array): Float64Array[] {
  const offsets = scale(problem.dimension, nodeOffsets(problem));
  return problem.bodies.map((_, b) => whole.slice(offsets[b], offsets[b + 1]));
}

/** The problem with one more support for each motion, where possible away from the contact nodes. They bear no force. */
export function withoutIdleMotions(problem: ContactProblem, motions: readonly IdleMotion[]): ContactProblem {
  if (motions.length === 0) return problem;
  const pins = new Float64Array(motions[0].displacement.length);
  const preference = concatenate(problem.bodies.map(pinPreference));
  const displacements = motions.map(({ displacement }) => displacement);
  for (const pin of pinsAgainst(displacements, preference)) pins[pin] = 1;
  const added = byBody(problem, pins);
  const bodies = problem.bodies.map((body, b) => {
    const fixed = body.fixed.map((flag, i) => flag | added[b][i]);
    return sum(added[b]) > 0
      ? { ...body, fixed, motions: freeMotions(body.mesh, body.stiffness, fixed, body.basis?.toNew) }
      : body;
  });
  return { ...problem, bodies };
}

/** The same solution, with no part along any of the motions. */
export function centred(problem: ContactProblem, motions: readonly IdleMotion[], u: Float64Array[]): Float64Array[] {
  const basis = motions.map(({ displacement }) => displacement);
  return motions.length > 0 ? byBody(problem, orthogonalize(concatenate(u), basis)) : u;
}
