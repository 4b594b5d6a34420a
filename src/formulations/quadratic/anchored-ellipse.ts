// An ellipse anywhere in the plane, in the coordinates of its unknowns. Subtracting a distant centre from a point would
// lose digits by cancellation. The level  φ(x) = Σ ((x_k − c_k) / a_k)² − 1  is therefore expanded about the anchor,
// which is the point of the ellipse that is nearest to the origin.
import { projectOntoEllipse } from '../../contact/ellipse.js';
import { add, dot, type Numbers, subtract, sum } from '../../linalg/vector.js';

/** A level below this share of the size of its terms may be rounding, so that the point counts as on the boundary. */
const BOUNDARY_TOLERANCE = 1e-14;
/** Newton's method needs a few steps for the projection, and some dozens near the tip of a very thin ellipse. */
const MAX_NEWTON_STEPS = 100;

export class AnchoredEllipse {
  private readonly anchor: Float64Array;
  private readonly levelAtAnchor: number;

  /** Both semi-axes are positive. */
  constructor(
    private readonly center: Float64Array,
    private readonly semiAxes: Float64Array,
  ) {
    const [a, b] = semiAxes;
    this.anchor = add(center, 1, projectOntoEllipse(-center[0], -center[1], a, b));
    // With u for the offsets over the semi-axes, φ = (u_k − 1)(u_k + 1) + u_other². The larger u is the one that cancels.
    const offset = subtract(this.anchor, center).map(Math.abs);
    const u = this.scaled(offset);
    const k = u[0] > u[1] ? 0 : 1;
    this.levelAtAnchor = ((offset[k] - semiAxes[k]) / semiAxes[k]) * (u[k] + 1) + u[1 - k] ** 2;
  }

  private scaled(vector: Numbers): Float64Array {
    return this.semiAxes.map((axis, k) => vector[k] / axis);
  }

  /** (x − c) / a, which has length 1 on the rim. */
  private radial(x: Numbers): Float64Array {
    return this.scaled(subtract(x, this.center));
  }

  /** φ(x) − φ(anchor), one term for each axis: u² − u₀² = (u − u₀)(u + u₀). */
  private levelIncrements(x: Numbers): Float64Array {
    const sums = add(this.radial(x), 1, this.radial(this.anchor));
    return this.scaled(subtract(x, this.anchor)).map((difference, k) => difference * sums[k]);
  }

  /** φ(x): negative inside, and 0 on the rim. */
  level(x: Numbers): number {
    return this.levelAtAnchor + sum(this.levelIncrements(x));
  }

  /** Whether x is inside by more than rounding. */
  isInterior(x: Numbers): boolean {
    const terms = Math.abs(this.levelAtAnchor) + sum(this.levelIncrements(x).map(Math.abs));
    const sensitivity = dot(this.scaled(x).map(Math.abs), this.radial(x).map(Math.abs));
    return this.level(x) < -BOUNDARY_TOLERANCE * (terms + sensitivity);
  }

  /** The nearest point to z is  x_k(t) = c_k + a_k² (z_k − c_k) / (a_k² + t),  for the least t ≥ 0 with φ ≤ 0. */
  project(z: Float64Array): Float64Array {
    const { center: c, semiAxes } = this;
    const squares = semiAxes.map((axis) => axis ** 2);
    let x = z;
    let t = 0;
    for (let step = 0; step < MAX_NEWTON_STEPS; step++) {
      // Newton's method on 1/‖u‖ = 1, which is concave in t, so that the steps never overshoot.
      const φ = this.level(x);
      const slope = sum(this.radial(x).map((u, k) => u ** 2 / (squares[k] + t)));
      const Δt = ((φ / (Math.sqrt(1 + φ) + 1)) * (1 + φ)) / slope;
      if (!(Δt > Number.EPSILON * t)) break;
      t += Δt;
      // The two forms are equal. The one that starts from the nearer of z and the centre loses fewer digits.
      x = squares.map((square, k) =>
        t < square ? z[k] - (t / (square + t)) * (z[k] - c[k]) : c[k] + (square / (square + t)) * (z[k] - c[k]),
      );
    }
    return x;
  }

  /** The largest t for which x + t p stays inside: the larger root of  speed t² + 2 outwards t − room = 0. */
  exit(x: Numbers, p: Numbers): number {
    const direction = this.scaled(p);
    const speed = dot(direction, direction);
    if (speed === 0) return Infinity;
    const room = Math.max(0, -this.level(x));
    const outwards = dot(this.radial(x), direction);
    const root = Math.sqrt(outwards ** 2 + speed * room);
    return outwards > 0 ? room / (outwards + root) : (root - outwards) / speed;
  }
}
