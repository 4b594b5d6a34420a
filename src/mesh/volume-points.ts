// Integration over the cells of a mesh.
import { MappedPoint } from './cell-map.js';
import { CELLS } from './cells.js';
import { depthAt, forEachCell, type Mesh } from './mesh.js';

/** The first coordinate of the place in a cell that has these shape function values. About an axis it is the radius. */
export function abscissaOf({ coordinates, dimension }: Mesh, nodes: Int32Array, shape: readonly number[]): number {
  let x = 0;
  for (let a = 0; a < nodes.length; a++) x += shape[a] * coordinates[dimension * nodes[a]];
  return x;
}

/** Visits each quadrature point of some cells, with the volume that it stands for. That includes the mesh's depth. */
export function forEachVolumePoint(
  mesh: Mesh,
  blocks: Mesh['blocks'],
  visit: (nodes: Int32Array, point: MappedPoint, volume: number) => void,
): void {
  for (const cells of blocks) {
    const type = CELLS[cells.element];
    for (const { at, weight } of type.quadrature) {
      const point = new MappedPoint(type, at);
      forEachCell({ blocks: [cells] }, (nodes) => {
        const depth = mesh.depth === undefined ? 1 : depthAt(mesh, abscissaOf(mesh, nodes, point.shape));
        visit(nodes, point, depth * weight * point.moveTo(mesh.coordinates, nodes));
      });
    }
  }
}

/** Within this share of a cell's width from the axis, u_r / r is taken as its limit there, ∂u_r/∂r. */
const ON_AXIS = 1e-6;

/** Writes ∂u_i/∂x_j at a point to `H`, at `3 * i + j`. About an axis, the last entry is the hoop strain u_r / r. */
export function displacementGradient(
  mesh: Mesh,
  point: MappedPoint,
  u: Float64Array,
  nodes: Int32Array,
  H: Float64Array,
): Float64Array {
  point.gradientOf(u, nodes, H);
  if (mesh.depth !== 'ring') return H;
  let radial = 0;
  let outermost = 0;
  for (let a = 0; a < nodes.length; a++) {
    radial += point.shape[a] * u[2 * nodes[a]];
    outermost = Math.max(outermost, mesh.coordinates[2 * nodes[a]]);
  }
  const r = abscissaOf(mesh, nodes, point.shape);
  H[8] = r > ON_AXIS * outermost ? radial / r : H[0];
  return H;
}
