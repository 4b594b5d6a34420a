// Stresses at the nodes, from a displacement.
import { block } from '../linalg/vector.js';
import { MappedPoint } from '../mesh/cell-map.js';
import { CELLS, centreOf } from '../mesh/cells.js';
import { forEachCell, type Mesh, nodeCount } from '../mesh/mesh.js';
import { displacementGradient } from '../mesh/volume-points.js';
import type { Material } from './material.js';

/** The stress is taken this share of the way from a corner to the centre, where even a collapsed cell has a Jacobian. */
const INSET = 1e-9;

/**
 * xx, yy, zz, xy, yz, xz at each node: the mean, by volume, of the stress that each cell around it has there.
 * About an axis, zz is the hoop stress. `temperature` holds the rise at each node.
 */
export function nodalStress(
  mesh: Mesh,
  material: Material,
  displacement: Float64Array,
  temperature?: Float64Array,
): Float64Array {
  const { dimension: d, coordinates } = mesh;
  const { lambda, mu, outOfPlane, expansion } = material;
  const stress = new Float64Array(6 * nodeCount(mesh));
  const volumes = new Float64Array(nodeCount(mesh));
  const H = new Float64Array(9); // ∂u_i/∂x_j

  for (const cells of mesh.blocks) {
    const type = CELLS[cells.element];
    const centre = centreOf(type);
    type.nodes.forEach((corner, own) => {
      const nearCorner = corner.map((c, k) => c + INSET * (centre[k] - c));
      const point = new MappedPoint(type, nearCorner);
      forEachCell({ blocks: [cells] }, (nodes) => {
        const volume = Math.abs(point.moveTo(coordinates, nodes));
        displacementGradient(mesh, point, displacement, nodes, H);
        const T = temperature?.[nodes[own]] ?? 0;
        const trace = H[0] + H[4] + H[8];
        const at = 6 * nodes[own];
        for (let i = 0; i < 3; i++) {
          const j = (i + 1) % 3;
          const elastic = (i < d ? lambda : outOfPlane) * trace + 2 * mu * H[4 * i];
          const thermal = T * ((i < d ? expansion?.stress : expansion?.outOfPlane) ?? 0);
          stress[at + i] += volume * (elastic - thermal);
          stress[at + 3 + i] += volume * mu * (H[3 * i + j] + H[3 * j + i]);
        }
        volumes[nodes[own]] += volume;
      });
    });
  }
  return stress.map((value, i) => value / volumes[Math.floor(i / 6)]);
}

export function vonMises(stress: Float64Array): Float64Array {
  return new Float64Array(stress.length / 6).map((_, node) => {
    const [xx, yy, zz, xy, yz, xz] = block(stress, 6, node);
    return Math.sqrt(((xx - yy) ** 2 + (yy - zz) ** 2 + (zz - xx) ** 2) / 2 + 3 * (xy ** 2 + yz ** 2 + xz ** 2));
  });
}
