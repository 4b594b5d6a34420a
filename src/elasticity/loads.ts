// Consistent nodal loads. Each function adds to the vector `load`.
import { addInPlace, block, type Numbers } from '../linalg/vector.js';
import { MappedPoint } from '../mesh/cell-map.js';
import { CELLS } from '../mesh/cells.js';
import { facePoints } from '../mesh/geometry.js';
import { combine, type Face, forEachCell, type Mesh, pointsOf } from '../mesh/mesh.js';

function spread(load: Float64Array, nodes: Numbers, shape: readonly number[], measure: number, density: Numbers): void {
  shape.forEach((value, a) => addInPlace(block(load, density.length, nodes[a]), measure * value, density));
}

export function addTraction(
  load: Float64Array,
  mesh: Mesh,
  faces: readonly Face[],
  traction: (point: Float64Array, normal: Float64Array) => Numbers,
): void {
  for (const face of faces) {
    for (const { shape, point, normal, area } of facePoints(pointsOf(mesh, face))) {
      spread(load, face, shape, area, traction(point, normal));
    }
  }
}

export function addBodyForce(load: Float64Array, mesh: Mesh, force: (point: Float64Array) => Numbers): void {
  for (const cells of mesh.blocks) {
    const type = CELLS[cells.element];
    for (const { at, weight } of type.quadrature) {
      const point = new MappedPoint(type, at);
      forEachCell({ blocks: [cells] }, (nodes) => {
        const volume = weight * point.moveTo(mesh.coordinates, nodes);
        spread(load, nodes, point.shape, volume, force(combine(point.shape, pointsOf(mesh, nodes))));
      });
    }
  }
}
