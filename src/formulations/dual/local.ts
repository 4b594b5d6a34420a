// The problem on the contact nodes alone, as FCLIB poses it too. A may be singular, and need not be quite symmetric.
import type { SymmetricMatrix } from '../../linalg/dense-symmetric.js';
import { dot, type Operator } from '../../linalg/vector.js';
import { projectOntoEllipse, slantOfEllipse } from '../../contact/ellipse.js';
import type { Friction } from '../../contact/problem.js';

/** A rigid motion R of a body that only contact holds. Its equilibrium says (B R)ᵀλ = Rᵀf, the `work`. */
export interface RigidMode {
  readonly BR: Float64Array;
  readonly work: number;
}

/** The gaps and, negated, the slips are  A λ − b − Σ α B R,  for the amplitudes α of the modes. */
export interface LocalProblem {
  readonly dimension: number;
  readonly A: Operator;
  readonly b: Float64Array;
  readonly friction: Friction;
  /** The largest eigenvalue of A. */
  readonly sigmaMax: number;
  /** @internal */
  readonly matrix: Pick<SymmetricMatrix, 'reader' | 'columnSum'>;
  /** @internal */
  readonly modes: readonly RigidMode[];
}

/** The semi-axes of node i's friction set under a normal force. In 2D the second is 0. */
export function semiAxesAt(
  { bound, coefficient, axes }: Friction,
  d: number,
  i: number,
  force: number,
): [number, number] {
  const g = bound[i] + coefficient[i] * force;
  return [g * (axes?.[2 * i] ?? 1), d === 2 ? 0 : g * (axes?.[2 * i + 1] ?? 1)];
}

/**
 * Alart and Curnier's map Π: the normal force is cut off at 0, and the friction force projected into the set that this
 * leaves. `slopes` holds its d × d derivative at each node, row by row. Entries after those of the nodes stay as they are.
 */
export function admissible(
  d: number,
  friction: Friction,
  z: Float64Array,
): { forces: Float64Array; slopes: Float64Array } {
  const forces = z.slice();
  const slopes = new Float64Array(d * d * friction.bound.length);
  friction.bound.forEach((bound, i) => {
    const n = d * i;
    forces[n] = Math.max(0, z[n]);
    slopes[d * n] = Number(z[n] > 0);
    const [a, b] = semiAxesAt(friction, d, i, forces[n]);
    const y = [z[n + 1], d === 2 ? 0 : z[n + 2]];
    const [xx, xy, yy] = slantOfEllipse(y[0], y[1], a, b);
    const projected = projectOntoEllipse(y[0], y[1], a, b);
    // The projection is homogeneous in y and g together, which gives its derivative in g.
    const growth = z[n] > 0 && a + b > 0 ? friction.coefficient[i] / (bound + friction.coefficient[i] * z[n]) : 0;
    for (let k = 0; k < d - 1; k++) {
      const row = k === 0 ? [xx, xy] : [xy, yy];
      forces[n + 1 + k] = projected[k];
      slopes.set([growth * (projected[k] - dot(row, y)), ...row.slice(0, d - 1)], d * (n + 1 + k));
    }
  });
  return { forces, slopes };
}
