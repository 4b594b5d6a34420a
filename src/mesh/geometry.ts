// Points on single cells and faces, which are given by their corners.
import { leastSquares } from '../linalg/small.js';
import { addInPlace, cross, maxNorm, norm, type Numbers, range, scale, subtract } from '../linalg/vector.js';
import { type CellType, centreOf, faceType } from './cells.js';
import { combine } from './mesh.js';

/** A quadrature point on a boundary face. */
export interface FacePoint {
  readonly shape: readonly number[];
  readonly point: Float64Array;
  /** The outward unit normal. */
  readonly normal: Float64Array;
  /** The length or area that the point stands for. */
  readonly area: number;
}

/** ∂x/∂ξ_k, for each reference axis k. */
function tangentsAt(type: CellType, corners: readonly Numbers[], at: Numbers): Float64Array[] {
  const gradients = type.gradients(at);
  const edges = corners.map((corner) => subtract(corner, corners[0]));
  const along = (k: number): number[] => gradients.map((gradient) => gradient[k]);
  return range(type.dimension).map((k) => combine(along(k), edges));
}

/** The outward normal of a face, with the length of its Jacobian. The default place is its centre. */
export function areaVector(corners: readonly Numbers[], at?: Numbers): Float64Array {
  const type = faceType({ length: corners.length });
  const [s, t] = tangentsAt(type, corners, at ?? centreOf(type));
  return t ? cross(s, t) : Float64Array.of(s[1], -s[0]);
}

export function facePoints(corners: readonly Numbers[]): FacePoint[] {
  const type = faceType({ length: corners.length });
  return type.quadrature.map(({ at, weight }) => {
    const [shape, vector] = [type.shape(at), areaVector(corners, at)];
    const length = norm(vector);
    return { shape, point: combine(shape, corners), normal: scale(1 / length, vector), area: weight * length };
  });
}

/**
 * The shape functions at the place in a cell that is nearest to `point`. With `direction`, the place is where the
 * line through `point` meets a face. Outside the cell, some of the values are negative.
 */
export function shapeAt(type: CellType, corners: readonly Numbers[], point: Numbers, direction?: Numbers): number[] {
  const at = Float64Array.from(centreOf(type));
  const offsets = corners.map((corner) => subtract(point, corner));
  for (let step = 0; step < 20; step++) {
    const axes = [...tangentsAt(type, corners, at), ...(direction ? [direction] : [])];
    const change = leastSquares(axes, combine(type.shape(at), offsets)).subarray(0, type.dimension);
    addInPlace(at, 1, change);
    if (!(maxNorm(change) > 1e-12)) break;
  }
  return type.shape(at);
}

/** Whether shape function values belong to a point of the cell, to rounding. */
export function isInside(shape: readonly number[]): boolean {
  return shape.every((value) => value >= -1e-9);
}
