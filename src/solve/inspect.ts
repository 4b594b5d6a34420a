// What `stickslip inspect` says of a problem. It pairs and assembles, and does not solve.
import { lawsOf } from '../contact/problem.js';
import { sum } from '../linalg/vector.js';
import { CELLS } from '../mesh/cells.js';
import { namesOf, nodeCount } from '../mesh/mesh.js';
import type { Model } from '../model/model.js';
import { prepare } from './solve.js';

export async function describeModel(model: Model): Promise<object> {
  const { problem, contacts, nodes, units, increments, warnings } = await prepare(model);
  return {
    dimension: problem.dimension,
    units,
    ...(increments && { increments: { count: increments.length, first: increments[0], last: increments.at(-1) } }),
    unknowns: sum(problem.bodies.map(({ load }) => load.length)),
    friction: [...lawsOf(problem.friction), ...(problem.friction.axes ? ['orthotropic'] : [])],
    bodies: problem.bodies.map(({ name, mesh, motions }) => ({
      name,
      nodes: nodeCount(mesh),
      elements: Object.fromEntries(
        mesh.blocks.map(({ element, nodes }) => [element, nodes.length / CELLS[element].corners.length]),
      ),
      boundaries: namesOf(mesh),
      unsupported: motions.map((motion) => motion.name),
    })),
    contacts: contacts.map((_, c) => {
      const gaps = problem.gap.filter((_, i) => nodes[i].contact === c).sort();
      return { nodes: gaps.length, minGap: gaps.at(0) ?? null, maxGap: gaps.at(-1) ?? null };
    }),
    warnings,
  };
}
