import { add, addInPlace, dot, norm, scale, subtract } from '../linalg/vector.js';

/** Λ, the forces that Tresca's law admits: λ_n ≥ 0 and ‖λ_t‖ ≤ g at every node. With one tangent a disc is an interval. */
export class FeasibleSet {
  constructor(
    readonly dimension: number,
    /** g, the slip bound of each node. */
    readonly bounds: Float64Array,
  ) {}

  /** Node i's tangential part of a vector, as a view. */
  tangential(x: Float64Array, i: number): Float64Array {
    return x.subarray(this.dimension * i + 1, this.dimension * (i + 1));
  }

  private tangentialDot(x: Float64Array, y: Float64Array, i: number): number {
    let sum = 0;
    for (let j = this.dimension * i + 1; j < this.dimension * (i + 1); j++) sum += x[j] * y[j];
    return sum;
  }

  /** P_Λ(z), the nearest point of the set. */
  project(z: Float64Array): Float64Array {
    const x = z.slice();
    this.bounds.forEach((g, i) => {
      x[this.dimension * i] = Math.max(0, z[this.dimension * i]);
      const y = this.tangential(x, i);
      const length = norm(y);
      if (length > g) for (let k = 0; k < y.length; k++) y[k] = g * (y[k] / length);
    });
    return x;
  }

  /**
   * The active set at z: 1 where projection leaves z alone, that is at nodes in contact and at nodes that stick.
   * These are the multipliers that a Newton step solves for. `ties` says where z_n = 0 belongs.
   */
  activeAt(z: Float64Array, ties: 'open' | 'closed'): Uint8Array {
    const d = this.dimension;
    const active = new Uint8Array(z.length);
    this.bounds.forEach((g, i) => {
      if (z[d * i] > 0 || (z[d * i] === 0 && ties === 'closed')) active[d * i] = 1;
      if (g > 0 && norm(this.tangential(z, i)) <= g) active.fill(1, d * i + 1, d * (i + 1));
    });
    return active;
  }

  /** P°(z), the slanting function of the projection, as a map. Outside a disc it is g/‖y‖ (I − y yᵀ/‖y‖²). */
  slantAt(z: Float64Array): (x: Float64Array) => Float64Array {
    const active = this.activeAt(z, 'closed');
    return (x) => {
      const image = x.map((value, j) => active[j] * value);
      this.bounds.forEach((g, i) => {
        if (g === 0 || active[this.dimension * i + 1]) return;
        const [y, v] = [this.tangential(z, i), this.tangential(x, i)];
        addInPlace(this.tangential(image, i), g / norm(y), add(v, -dot(y, v) / dot(y, y), y));
      });
      return image;
    };
  }

  /** The largest t for which the feasible x + t p stays in the set. */
  longestStep(x: Float64Array, p: Float64Array): number {
    let longest = Infinity;
    this.bounds.forEach((g, i) => {
      const n = this.dimension * i;
      if (p[n] < 0) longest = Math.min(longest, -x[n] / p[n]);
      // The larger root of ‖x_t + t p_t‖² = g², in the form that does not cancel.
      const [a, b] = [this.tangentialDot(p, p, i), this.tangentialDot(x, p, i)];
      const room = Math.max(0, g * g - this.tangentialDot(x, x, i));
      const root = Math.sqrt(b * b + a * room);
      if (a > 0) longest = Math.min(longest, b > 0 ? room / (b + root) : (root - b) / a);
    });
    return Math.max(0, longest);
  }

  /** (λ − P_Λ(λ − ρ r)) / ρ, which vanishes only at the solution. */
  reducedGradient(lambda: Float64Array, gradient: Float64Array, rho: number): Float64Array {
    return scale(1 / rho, subtract(lambda, this.project(add(lambda, -rho, gradient))));
  }
}
