// Friction that differs between two directions. A node's tangents are turned into them, so that its ellipse is upright.
import { orthogonalize } from '../linalg/dense-small.js';
import { cross, dot, norm, normalize, type Numbers } from '../linalg/vector.js';
import { InputError } from '../runtime/errors.js';
import type { Frame } from './constraint-rows.js';
import type { Vector2 } from '../contact/ellipse.js';

export interface Orthotropy {
  /** F₁ and F₂. */
  readonly coefficients: Vector2;
  /** t₁ and t₂, unit vectors in the tangent plane. */
  readonly directions: readonly Float64Array[];
}

/** A direction with a smaller share than this in the tangent plane is normal to the surface, to rounding. */
const MIN_TANGENTIAL_SHARE = 1e-6;

/** t₁, the unit projection of `direction` onto the tangent plane, and t₂ at right angles to it. */
export function directionsOn(normal: Float64Array, direction: Numbers): Float64Array[] {
  const along = orthogonalize(direction, [normal]);
  if (!(norm(along) > MIN_TANGENTIAL_SHARE * norm(direction))) {
    throw new InputError('It is zero, or normal to the surface.');
  }
  const first = normalize(along);
  return [first, cross(first, normal)];
}

/**
 * The node's frame, and the factor on its slip bound along each tangent. If supports allow slip along one tangent e
 * alone, the frame stays: they take the force across e, and that along it reaches ‖F e‖ g.
 */
export function oriented(
  frame: Frame,
  { coefficients: [F1, F2], directions }: Orthotropy,
  isGuided: boolean,
): { frame: Frame; axes: Vector2 } {
  if (!isGuided) return { frame: [frame[0], ...directions], axes: [F1, F2] };
  const reach = (e: Numbers): number => Math.hypot(F1 * dot(e, directions[0]), F2 * dot(e, directions[1]));
  return { frame, axes: [reach(frame[1]), reach(frame[2])] };
}
