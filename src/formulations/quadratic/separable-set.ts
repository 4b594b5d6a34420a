// The feasible set of a user's quadratic program: intervals for single unknowns, and ellipses for pairs. It works on the
// unknowns as they are, without a shift, because shifting to a distant bound would lose digits of the answer.
import { add, norm, subtract } from '../../linalg/vector.js';
import type { AnchoredEllipse } from './anchored-ellipse.js';
import type { ConvexSet } from '../../contact/feasible-set.js';

export interface ConstrainedPair {
  readonly indices: readonly number[];
  readonly ellipse: AnchoredEllipse;
}

/** The relative error that a sum or a projection may carry. */
export const ROUNDING: number = 8 * Number.EPSILON;

function pairOf(x: Float64Array, indices: readonly number[]): Float64Array {
  return Float64Array.from(indices, (i) => x[i]);
}

function setPair(out: Float64Array | Uint8Array, indices: readonly number[], pair: ArrayLike<number>): void {
  indices.forEach((i, k) => (out[i] = pair[k]));
}

export class SeparableSet implements ConvexSet {
  /** `lower` and `upper` may be infinite. `noise` is the rounding error in each entry of a gradient. */
  constructor(
    private readonly lower: Float64Array,
    private readonly upper: Float64Array,
    private readonly pairs: readonly ConstrainedPair[],
    private readonly noise: Float64Array = new Float64Array(lower.length),
  ) {}

  withNoise(noise: Float64Array): SeparableSet {
    return new SeparableSet(this.lower, this.upper, this.pairs, noise);
  }

  project(z: Float64Array): Float64Array {
    const x = z.map((value, i) => Math.max(this.lower[i], Math.min(value, this.upper[i])));
    for (const { indices, ellipse } of this.pairs) setPair(x, indices, ellipse.project(pairOf(z, indices)));
    return x;
  }

  interiorAt(x: Float64Array): Uint8Array {
    const inside = Uint8Array.from(x, (value, i) => Number(this.lower[i] < value && value < this.upper[i]));
    for (const { indices, ellipse } of this.pairs) {
      if (!ellipse.isInterior(pairOf(x, indices))) setPair(inside, indices, [0, 0]);
    }
    return inside;
  }

  longestStep(x: Float64Array, p: Float64Array): number {
    let longest = Infinity;
    p.forEach((speed, i) => {
      const end = speed < 0 ? this.lower[i] : this.upper[i];
      if (speed !== 0) longest = Math.min(longest, (end - x[i]) / speed);
    });
    for (const { indices, ellipse } of this.pairs) {
      longest = Math.min(longest, ellipse.exit(pairOf(x, indices), pairOf(p, indices)));
    }
    return Math.max(0, longest);
  }

  /** (x − P(x − α r)) / α, which is r itself where P does nothing. What is only rounding is 0. */
  reducedGradient(x: Float64Array, r: Float64Array, α: number): Float64Array {
    const { lower, upper, noise } = this;
    const reduced = r
      .map((value, i) => Math.max((x[i] - upper[i]) / α, Math.min(value, (x[i] - lower[i]) / α)))
      .map((value, i) => (Math.abs(value) <= noise[i] ? 0 : value));
    for (const { indices, ellipse } of this.pairs) {
      const point = pairOf(x, indices);
      const trial = add(point, -α, pairOf(r, indices));
      if (ellipse.isInterior(trial)) continue;
      const step = subtract(point, ellipse.project(trial));
      // Projecting a point from far outside the ellipse shrinks its error by about 1 / √(1 + φ). Without this factor, a
      // large gradient would make true steps along the boundary pass for rounding.
      const damping = 1 / Math.sqrt(1 + Math.max(0, ellipse.level(trial)));
      const isRounding = norm(step) <= ROUNDING * norm(point) + damping * α * norm(pairOf(noise, indices));
      setPair(reduced, indices, isRounding ? [0, 0] : step.map((length) => length / α));
    }
    return reduced;
  }
}
