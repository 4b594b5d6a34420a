import { orthogonalize } from '../linalg/small.js';
import type { Pattern } from '../linalg/sparse.js';
import { cross, norm, normalize, range, scale, subtract } from '../linalg/vector.js';
import { boundsOf, diameterOf, type Mesh, pointOf } from '../mesh/mesh.js';
import { connectedParts } from '../mesh/topology.js';

const AXES = [0, 1, 2].map((k) => new Float64Array(3).fill(1, k, k + 1));

/** A rigid motion of the mesh, or of a loose part of it, that the `fixed` unknowns allow, in words. */
export function freeMotion(mesh: Mesh, graph: Pattern, fixed: Uint8Array): string | undefined {
  const d = mesh.dimension;
  const size = diameterOf(boundsOf(mesh.coordinates, d));
  for (const part of connectedParts(graph)) {
    const held = part.flatMap((node) => range(d).flatMap((k) => (fixed[d * node + k] ? [{ node, k }] : [])));
    const arm = (node: number): number[] => [
      ...scale(1 / size, subtract(pointOf(mesh, node), pointOf(mesh, part[0]))),
      0,
    ];
    const motions = [
      ...range(d).map((axis) => ({ name: `move along ${'xyz'[axis]}`, values: held.map(({ k }) => AXES[axis][k]) })),
      ...(d === 2 ? [2] : [0, 1, 2]).map((axis) => ({
        name: 'rotate',
        values: held.map(({ node, k }) => cross(AXES[axis], arm(node))[k]),
      })),
    ];
    // The supports stop every motion if the motions are independent on the supported unknowns.
    const basis: Float64Array[] = [];
    for (const { name, values } of motions) {
      const rest = orthogonalize(values, basis);
      if (norm(rest) < 1e-9) return name;
      basis.push(normalize(rest));
    }
  }
  return undefined;
}
