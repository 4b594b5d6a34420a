// The forces that the supports put on their bodies.
import { multiplyTransposed } from '../linalg/sparse.js';
import { addInPlace, block } from '../linalg/vector.js';
import type { Reaction } from './solution.js';
import type { State } from './state.js';

/** A supported unknown takes K u + Bᵀλ − f. `elasticForces` holds each body's K u. */
export function reactionsOf({ prepared, run }: State, elasticForces: readonly Float64Array[]): Reaction[] {
  const { dimension: d, bodies } = prepared.problem;
  return bodies.flatMap(({ name, coupling, load }, b) => {
    const contactForces = multiplyTransposed(coupling, run.lambda);
    return prepared.supports[b].map(({ on, nodes, unknowns }) => {
      const force = new Float64Array(d);
      for (const i of unknowns) force[i % d] += elasticForces[b][i] + contactForces[i] - load[i];
      const total = new Float64Array(d);
      for (const node of nodes) addInPlace(total, 1, block(run.displacements[b], d, node));
      const displacement = Array.from(total, (component) => component / nodes.length);
      return { body: name, on: on.length === 1 ? on[0] : [...on], force: [...force], displacement };
    });
  });
}
