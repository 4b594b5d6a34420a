// The value of a nodal field at any point of a mesh.
import { block, type Numbers } from '../linalg/vector.js';
import { InputError } from '../runtime/errors.js';
import { CELLS } from './cells.js';
import { isInside, shapeAt } from './geometry.js';
import { combine, forEachCell, type Mesh, pointsOf } from './mesh.js';

/** A box reaches half of its width from its middle. The little more keeps a point on its border inside. */
const BOX_REACH = 0.501;

/** Whether a point lies in the bounding box of some nodes, to rounding. */
function isNear({ coordinates, dimension }: Mesh, nodes: Int32Array, point: Numbers): boolean {
  for (let k = 0; k < dimension; k++) {
    let low = Infinity;
    let high = -Infinity;
    for (let a = 0; a < nodes.length; a++) {
      low = Math.min(low, coordinates[dimension * nodes[a] + k]);
      high = Math.max(high, coordinates[dimension * nodes[a] + k]);
    }
    if (Math.abs(point[k] - (low + high) / 2) > BOX_REACH * (high - low)) return false;
  }
  return true;
}

/** The function that gives any nodal vector field's value at `point`. */
export function interpolatorAt(mesh: Mesh, point: Numbers): (field: Float64Array) => Float64Array {
  let found: { nodes: number[]; shape: number[] } | undefined;
  forEachCell(mesh, (nodes, element) => {
    if (found || !isNear(mesh, nodes, point)) return;
    const shape = shapeAt(CELLS[element], pointsOf(mesh, nodes), point);
    if (isInside(shape)) found = { nodes: [...nodes], shape };
  });
  if (!found) throw new InputError(`The point (${Array.from(point).join(', ')}) lies outside the body.`);
  const { nodes, shape } = found;
  return (field) => {
    const values = nodes.map((node) => block(field, mesh.dimension, node));
    return combine(shape, values);
  };
}
