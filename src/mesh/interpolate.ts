// The value of a nodal field at any point of a mesh.
import { block, type Numbers } from '../linalg/vector.js';
import { InputError } from '../runtime/errors.js';
import { CELLS } from './cells.js';
import { isInside, referencePoint } from './geometry.js';
import { combine, forEachCell, type Mesh, pointsOf } from './mesh.js';

/** A box reaches half of its width from its middle. The little more keeps a point on its border inside. */
const BOX_REACH = 0.501;
/** A curved cell may bulge out of the box of its nodes. */
const CURVED_BOX_REACH = 0.6;
/** A point on a true circle misses the parabola through three of its points by less than this share of a cell. */
const CURVED_BORDER = 1e-3;

/** Whether a point lies in the bounding box of some nodes, to rounding. */
function isNear({ coordinates, dimension, patches }: Mesh, nodes: Int32Array, point: Numbers): boolean {
  for (let k = 0; k < dimension; k++) {
    let low = Infinity;
    let high = -Infinity;
    for (let a = 0; a < nodes.length; a++) {
      low = Math.min(low, coordinates[dimension * nodes[a] + k]);
      high = Math.max(high, coordinates[dimension * nodes[a] + k]);
    }
    if (Math.abs(point[k] - (low + high) / 2) > (patches ? CURVED_BOX_REACH : BOX_REACH) * (high - low)) return false;
  }
  return true;
}

/** The function that gives any nodal vector field's value at `point`. */
export function interpolatorAt(mesh: Mesh, point: Numbers): (field: Float64Array) => Float64Array {
  let found: { nodes: number[]; shape: number[] } | undefined;
  let nearby: typeof found;
  forEachCell(mesh, (nodes, element) => {
    if (found || !isNear(mesh, nodes, point)) return;
    const type = CELLS[element];
    const at = referencePoint(type, pointsOf(mesh, nodes), point);
    const linearShape = CELLS[type.linear].shape(at);
    if (isInside(linearShape)) {
      found = { nodes: [...nodes], shape: type.shape(at) };
    } else if (mesh.patches && Math.min(...linearShape) > -CURVED_BORDER) {
      nearby ??= { nodes: [...nodes], shape: type.shape(at) };
    }
  });
  found ??= nearby;
  if (!found) throw new InputError(`The point (${Array.from(point).join(', ')}) lies outside the body.`);
  const { nodes, shape } = found;
  return (field) => {
    const values = nodes.map((node) => block(field, mesh.dimension, node));
    return combine(shape, values);
  };
}
