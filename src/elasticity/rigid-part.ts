// Splits a displacement into the rigid motion that is nearest to it, and the deformation that is left.
import { invertSmall } from '../linalg/dense-small.js';
import type { Pattern } from '../linalg/sparse.js';
import { dot, type Numbers, range } from '../linalg/vector.js';
import type { Mesh } from '../mesh/mesh.js';
import { connectedParts } from '../mesh/topology.js';

/**
 * The rows of J⁻¹, where J = Σ (|ρ|² I − ρ ρᵀ) is the inertia of some points. `spokes` holds x, y and z of each ρ, measured
 * from their middle. The turn that best fits displacements u of the points is  ω = J⁻¹ Σ ρ × u.
 */
export function inverseInertia(spokes: Float64Array, dimension: number): Numbers[] {
  const J = range(3).map(() => new Float64Array(3));
  for (let at = 0; at < spokes.length; at += 3) {
    for (let i = 0; i < 3; i++) {
      for (let j = 0; j < 3; j++) {
        J[i][j] -= spokes[at + i] * spokes[at + j];
        J[i][i] += spokes[at + j] ** 2;
      }
    }
  }
  // A plane body turns about z alone.
  return dimension === 3 ? invertSmall(J) : [0, 0, 1 / J[2][2]].map((entry) => [0, 0, entry]);
}

interface Part {
  readonly nodes: readonly number[];
  readonly spokes: Float64Array;
  readonly inverse: readonly Numbers[];
}

/** The values of a nodal field on some nodes less their mean, three to a node. */
function aboutMean(field: Float64Array, nodes: readonly number[], d: number): Float64Array {
  const values = new Float64Array(3 * nodes.length);
  for (let k = 0; k < d; k++) {
    // Measured from the first node, so that a long way from the origin costs no digits.
    const first = field[d * nodes[0] + k];
    let total = 0;
    for (let a = 0; a < nodes.length; a++) total += field[d * nodes[a] + k] - first;
    for (let a = 0; a < nodes.length; a++) values[3 * a + k] = field[d * nodes[a] + k] - first - total / nodes.length;
  }
  return values;
}

const knownParts = new WeakMap<Mesh, Part[]>();

function looseParts(mesh: Mesh, graph: Pattern): Part[] {
  const known = knownParts.get(mesh);
  if (known) return known;
  const parts = connectedParts(graph).map((nodes) => {
    const spokes = aboutMean(mesh.coordinates, nodes, mesh.dimension);
    return { nodes, spokes, inverse: inverseInertia(spokes, mesh.dimension) };
  });
  knownParts.set(mesh, parts);
  return parts;
}

/** u less the nearest rigid motion of each loose part of the mesh. `graph` says which nodes share a cell. */
export function deformationOf(mesh: Mesh, graph: Pattern, u: Float64Array): Float64Array {
  const d = mesh.dimension;
  const deformation = new Float64Array(u.length);
  for (const { nodes, spokes: ρ, inverse } of looseParts(mesh, graph)) {
    const v = aboutMean(u, nodes, d);
    if (mesh.depth === 'ring') {
      // Its only rigid motion is along the axis.
      nodes.forEach((node, a) => deformation.set([u[2 * node], v[3 * a + 1]], 2 * node));
      continue;
    }
    const moment = new Float64Array(3);
    for (let at = 0; at < v.length; at += 3) {
      moment[0] += ρ[at + 1] * v[at + 2] - ρ[at + 2] * v[at + 1];
      moment[1] += ρ[at + 2] * v[at] - ρ[at] * v[at + 2];
      moment[2] += ρ[at] * v[at + 1] - ρ[at + 1] * v[at];
    }
    const ω = inverse.map((row) => dot(row, moment));
    // The deformation is v − ω × ρ.
    for (let a = 0; a < nodes.length; a++) {
      const at = 3 * a;
      for (let k = 0; k < d; k++) {
        const i = (k + 1) % 3;
        const j = (k + 2) % 3;
        deformation[d * nodes[a] + k] = v[at + k] - (ω[i] * ρ[at + j] - ω[j] * ρ[at + i]);
      }
    }
  }
  return deformation;
}
