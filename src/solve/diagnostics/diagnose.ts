// Runs all checks on a solved problem. The certificate says that the discrete equations hold; these checks say whether
// the equations still describe the user's bodies.
import type { Diagnostic } from '../../runtime/diagnostic.js';
import { type Answer, closedNodes } from './answer.js';
import { kinematicDiagnostics, kinematicsOf } from './kinematics.js';
import { lockingDiagnostics } from './locking.js';
import { missedContacts } from './overlap.js';
import { coarseContact, coarseMaster, faceting } from './resolution.js';
import { largeSliding } from './sliding.js';

/** A strain below this share of the body's rotation is the rounding of a rigid motion. */
const ROUNDING = 1e-12;

export function diagnose(answer: Answer): Diagnostic[] {
  const { problem, contacts, displacements, deformations, lambda, scales } = answer;
  const isClosed = closedNodes(problem.dimension, lambda, scales);
  const kinematics = problem.bodies.map((body, b) => kinematicsOf(body, displacements[b]));
  const rotations = kinematics.map(({ rotation }) => rotation.value);
  const isStrained = (b: number): boolean => kinematics[b].strain.value > ROUNDING * rotations[b];
  return [
    ...problem.bodies.flatMap((body, b) => kinematicDiagnostics(body, kinematics[b])),
    ...problem.bodies.flatMap((body, b) => (isStrained(b) ? lockingDiagnostics(body, deformations[b]) : [])),
    ...contacts.flatMap((_, c) =>
      [largeSliding, coarseContact, coarseMaster, faceting].flatMap((check) => check(answer, c, isClosed)),
    ),
    ...missedContacts(answer, rotations),
  ];
}
