// The forces that supports and ties put on their bodies.
import { multiplyTransposed } from '../linalg/sparse.js';
import { add, addInPlace, block, subtract } from '../linalg/vector.js';
import type { Reaction } from './solution.js';
import type { State } from './state.js';

/** For each body, the force K u + Bᵀλ − f on each unknown. It is 0 but where a support or a tie holds that unknown. */
export function holdingForces({ prepared, run }: State, elasticForces: readonly Float64Array[]): Float64Array[] {
  const forces = prepared.problem.bodies.map(({ coupling, load }, a) =>
    subtract(add(elasticForces[a], 1, multiplyTransposed(coupling, run.lambda)), load),
  );
  return prepared.joining.split(forces);
}

export function reactionsOf(
  { prepared }: State,
  holding: readonly Float64Array[],
  displacements: readonly Float64Array[],
): Reaction[] {
  const d = prepared.problem.dimension;
  return prepared.bodies.flatMap(({ name }, b) =>
    prepared.supports[b].entries.map(({ on, nodes, terms }) => {
      const force = new Float64Array(d);
      for (const { unknown, direction } of terms) addInPlace(force, holding[b][unknown], direction);
      const total = new Float64Array(d);
      for (const node of nodes) addInPlace(total, 1, block(displacements[b], d, node));
      const displacement = Array.from(total, (component) => component / nodes.length);
      return { body: name, on: on.length === 1 ? on[0] : [...on], force: [...force], displacement };
    }),
  );
}
