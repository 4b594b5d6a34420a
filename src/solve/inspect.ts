// What `stickslip inspect` says of a problem. It pairs and assembles, and does not solve.
import { lawsOf } from '../contact/problem.js';
import { sum } from '../linalg/vector.js';
import { CELLS } from '../mesh/cells.js';
import { namesOf, nodeCount } from '../mesh/mesh.js';
import type { Model } from '../model/model.js';
import { prepare } from './solve.js';

export async function describeModel(model: Model): Promise<object> {
  const { problem, bodies, joining, tied, contacts, nodes, units, increments, warnings } = await prepare(model);
  const { depth } = bodies[0].mesh;
  return {
    dimension: problem.dimension,
    ...(depth === 'ring' ? { plane: 'axisymmetric' } : depth && { thickness: depth }),
    units,
    ...(increments && { increments: { count: increments.length, first: increments[0], last: increments.at(-1) } }),
    unknowns: sum(problem.bodies.map(({ load }) => load.length)),
    friction: [...lawsOf(problem.friction), ...(problem.friction.axes ? ['orthotropic'] : [])],
    bodies: bodies.map(({ name, mesh, regions }, b) => ({
      name,
      nodes: nodeCount(mesh),
      elements: Object.fromEntries(
        mesh.blocks.map(({ element, nodes }) => [element, nodes.length / CELLS[element].nodes.length]),
      ),
      ...(regions && { materials: regions.materials.length }),
      boundaries: namesOf(mesh),
      unsupported: joining.assemblies[joining.places[b].assembly].motions.map((motion) => motion.name),
    })),
    contacts: contacts.map((_, c) => {
      const ofTie = tied.filter(({ contact }) => contact === c).map(({ gap }) => gap);
      const gaps = Float64Array.from([...problem.gap.filter((_, i) => nodes[i].contact === c), ...ofTie]).sort();
      return {
        ...(ofTie.length > 0 && { tied: true }),
        nodes: gaps.length,
        minGap: gaps.at(0) ?? null,
        maxGap: gaps.at(-1) ?? null,
      };
    }),
    warnings,
  };
}
