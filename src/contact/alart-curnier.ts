// Alart and Curnier's map Π. Forces λ meet contact and friction exactly if  λ = Π(λ + ρ (B u − c))  for some ρ > 0.
import { dot } from '../linalg/vector.js';
import { projectOntoEllipse, slantOfEllipse } from './ellipse.js';
import { type Friction, semiAxesOf } from './problem.js';

export interface Admissible {
  /** Π(z) */
  readonly forces: Float64Array;
  /** Its derivative: a d × d block for each node, row by row. */
  readonly slopes: Float64Array;
}

/** The semi-axes of node i's friction set under a normal force. In 2D the second is 0. */
export function semiAxesAt(friction: Friction, d: number, i: number, force: number): [number, number] {
  const g = friction.bound[i] + friction.coefficient[i] * force;
  return semiAxesOf(g, friction.axes, d, i);
}

/**
 * Π cuts the normal force off at 0, and projects the friction force into the set that this normal force allows.
 * Entries after those of the nodes stay as they are.
 */
export function admissible(d: number, friction: Friction, z: Float64Array): Admissible {
  const forces = z.slice();
  const slopes = new Float64Array(d * d * friction.bound.length);
  friction.bound.forEach((bound, i) => {
    const n = d * i;
    const touches = z[n] > 0;
    forces[n] = Math.max(0, z[n]);
    slopes[d * n] = Number(touches);

    const [a, b] = semiAxesAt(friction, d, i, forces[n]);
    const y = [z[n + 1], d === 2 ? 0 : z[n + 2]];
    const projected = projectOntoEllipse(y[0], y[1], a, b);
    const [xx, xy, yy] = slantOfEllipse(y[0], y[1], a, b);
    // The projection P is homogeneous in y and g together, so that  g ∂P/∂g = P − (∂P/∂y) y.  And ∂g/∂z_n = F.
    const F = friction.coefficient[i];
    const growth = touches && a + b > 0 ? F / (bound + F * z[n]) : 0;
    for (let k = 0; k < d - 1; k++) {
      const row = k === 0 ? [xx, xy] : [xy, yy];
      const byNormalForce = growth * (projected[k] - dot(row, y));
      forces[n + 1 + k] = projected[k];
      slopes.set([byNormalForce, ...row.slice(0, d - 1)], d * (n + 1 + k));
    }
  });
  return { forces, slopes };
}
