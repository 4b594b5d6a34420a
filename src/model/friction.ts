// From a friction law to its numbers at one contact node.
import type { Vector2 } from '../contact/ellipse.js';
import { directionsOn, type Orthotropy } from '../pairing/orthotropic-frames.js';
import type { Pair } from '../pairing/gap.js';
import { at, InputError } from '../runtime/errors.js';
import { requireLength } from './bodies.js';
import type { CheckedContact } from './schema.js';

/** The slip bound is `bound + coefficient · λ_n`. Under orthotropy its two coefficients then scale that. */
export interface NodalFriction {
  readonly bound: number;
  readonly coefficient: number;
  readonly orthotropy?: Orthotropy;
}

interface Moment {
  readonly t: number;
  /** Whether two equal coefficients still count as orthotropy, because they may differ at another t. */
  readonly keepsAxes?: boolean;
}

export function frictionAt(
  friction: CheckedContact['friction'],
  pair: Pair,
  point: Float64Array,
  { t, keepsAxes }: Moment,
): NodalFriction {
  const { law, bound, nodalBound, coefficient, direction = [] } = friction ?? {};
  const given = bound
    ? Math.max(
        0,
        pair.integrate((place) => bound(place, t)),
      )
    : (nodalBound?.(point, t) ?? 0);
  const scaled = (factor: number): NodalFriction => ({
    bound: factor * given,
    coefficient: law === 'coulomb' ? factor : 0,
  });
  if (!Array.isArray(coefficient)) return scaled(coefficient?.(point, t) ?? 1);

  if (point.length === 2) throw new InputError('coefficient: In 2D there is one tangent. Give one coefficient.');
  at('direction', () => requireLength(direction, 3));
  const coefficients = coefficient.map((field) => field(point, t)) as Vector2;
  if (coefficients[0] === coefficients[1] && !keepsAxes) return scaled(coefficients[0]);
  const directions = at(`direction at (${point.join(', ')})`, () =>
    directionsOn(
      pair.normal,
      direction.map((component) => component(point, t)),
    ),
  );
  return { ...scaled(1), orthotropy: { coefficients, directions } };
}

/** The steepest slope on which friction holds a load. A given slip bound holds a small enough load on any slope. */
export function gripOf({ bound, coefficient, orthotropy }: NodalFriction): number {
  return bound > 0 ? Infinity : coefficient * Math.max(...(orthotropy?.coefficients ?? [1]));
}
