// Consistent nodal loads. Each function adds to the vector `load`.
import { addInPlace, block, type Numbers } from '../linalg/vector.js';
import { combine, type Face, type Mesh, pointsOf } from '../mesh/mesh.js';
import { surfaceQuadrature } from '../mesh/patches.js';
import { abscissaOf, forEachVolumePoint } from '../mesh/volume-points.js';
import { cellsByMaterial, type Solid } from './material.js';

function spread(load: Float64Array, nodes: Numbers, shape: readonly number[], measure: number, density: Numbers): void {
  shape.forEach((value, a) => addInPlace(block(load, density.length, nodes[a]), measure * value, density));
}

export function addTraction(
  load: Float64Array,
  mesh: Mesh,
  faces: readonly Face[],
  traction: (point: Float64Array, normal: Float64Array) => Numbers,
): void {
  for (const { nodes, points } of surfaceQuadrature(mesh, faces)) {
    for (const { shape, point, normal, area } of points) spread(load, nodes, shape, area, traction(point, normal));
  }
}

export function addBodyForce(load: Float64Array, mesh: Mesh, force: (point: Float64Array) => Numbers): void {
  forEachVolumePoint(mesh, mesh.blocks, (nodes, { shape }, volume) =>
    spread(load, nodes, shape, volume, force(combine(shape, pointsOf(mesh, nodes)))),
  );
}

/** A rise in temperature. The elastic energy of a displacement u is then  ½ uᵀK u − loadᵀu + energy. */
export interface Heat {
  /** At each node. */
  readonly temperature: Float64Array;
  /** ∫ β T div φ, for the compression β T that the material would have if it could not expand. */
  readonly load: Float64Array;
  readonly energy: number;
}

export function heatOf(solid: Solid, temperature: Float64Array): Heat {
  const { mesh } = solid;
  const d = mesh.dimension;
  const load = new Float64Array(mesh.coordinates.length);
  let energy = 0;
  for (const { material, blocks } of cellsByMaterial(solid)) {
    const { stress: β = 0, energy: density = 0 } = material.expansion ?? {};
    forEachVolumePoint(mesh, blocks, (nodes, { shape, gradients }, volume) => {
      const T = shape.reduce((total, φ, a) => total + φ * temperature[nodes[a]], 0);
      // About an axis, the divergence has the hoop term φ / r too.
      const hoop = mesh.depth === 'ring' ? 1 / abscissaOf(mesh, nodes, shape) : 0;
      for (let a = 0; a < nodes.length; a++) {
        for (let k = 0; k < d; k++) load[d * nodes[a] + k] += volume * β * T * gradients[3 * a + k];
        load[d * nodes[a]] += volume * β * T * shape[a] * hoop;
      }
      energy += volume * density * T * T;
    });
  }
  return { temperature, load, energy };
}
