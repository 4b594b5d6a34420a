// The nested start: a solution on one level of the meshes, interpolated to the next.
import { expand } from '../linalg/sparse-build.js';
import { multiply } from '../linalg/sparse.js';
import { block, concatenate, dot, scale } from '../linalg/vector.js';
import { combine } from '../mesh/mesh.js';
import type { Run } from '../driver/run-method.js';
import type { Guess } from '../driver/start.js';
import type { Discretization } from '../model/discretization.js';

/** It is the contact stress that carries over, not the nodal force. */
export function interpolated({ lambda, displacements }: Run, coarse: Discretization, fine: Discretization): Guess {
  const d = fine.problem.dimension;
  const transfers = fine.bodies.map(({ mesh: { parent } }) => parent && expand(parent.interpolation, d));
  const lift = (body: number, field: Float64Array): Float64Array =>
    transfers[body] ? multiply(transfers[body], field) : field;

  const stresses = coarse.contacts.map(({ slave }, contact) => {
    const field = new Float64Array(slave.mesh.coordinates.length);
    coarse.nodes.forEach(({ node, frame, area, ...rest }, i) => {
      if (rest.contact === contact) field.set(scale(1 / area, combine(block(lambda, d, i), frame)), d * node);
    });
    return lift(
      coarse.bodies.findIndex(({ mesh }) => mesh === slave.mesh),
      field,
    );
  });
  const forces = fine.nodes.map(({ contact, node, frame, area }) =>
    Float64Array.from(frame, (direction) => area * dot(direction, block(stresses[contact], d, node))),
  );
  return {
    lambda: concatenate(forces),
    bodies: coarse.joining.toDisplacements(displacements).map((u, body) => ({ displacement: lift(body, u) })),
  };
}
