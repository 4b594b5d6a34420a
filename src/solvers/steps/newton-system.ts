// One Newton step on  Φ(x) = x − Π(z) = 0,  where z = x − ρ (H x − h + σ (x − anchor)):
//   (I − Π′) Δ + Π′ ρ (H + σ) Δ = −Φ.
import type { Balanced } from '../../formulations/dual/nodal-scaling.js';
import { gmres } from '../../linalg/gmres.js';
import { solveDense } from '../../linalg/dense-lu.js';
import { add, indicesWhere, scale, subtract } from '../../linalg/vector.js';

/** Between these numbers of unknowns GMRES is tried first, and LU if that fails. */
const LEAST_FOR_GMRES = 120;
const MOST_FOR_LU = 8000;

export interface Linearized {
  readonly Φ: Float64Array;
  /** Π′, as `admissible` gives it. */
  readonly slopes: Float64Array;
  /** ρ, row by row. */
  readonly weights: Float64Array;
  readonly σ: number;
}

export class NewtonSystems {
  /** What solved the latest system. */
  solver: 'LU' | 'GMRES' = 'LU';
  private gmresFailures = 0;

  constructor(private readonly problem: Balanced) {}

  /** Row j of Π′ times the vector with the entries `at`. */
  private slope(slopes: Float64Array, j: number, at: (row: number) => number): number {
    const { dimension: d } = this.problem;
    if (d * j >= slopes.length) return at(j);
    let sum = 0;
    for (let q = 0; q < d; q++) if (slopes[d * j + q] !== 0) sum += slopes[d * j + q] * at(j - (j % d) + q);
    return sum;
  }

  /** `reduction` is the precision that an iterative solve needs. */
  solve({ Φ, slopes, weights, σ }: Linearized, reduction: number): Float64Array {
    const { H, entries } = this.problem;
    const applied = (Δ: Float64Array): Float64Array => {
      const change = H(Δ).map((value, j) => weights[j] * (value + σ * Δ[j]) - Δ[j]);
      return Δ.map((value, j) => value + this.slope(slopes, j, (i) => change[i]));
    };
    // Where Π′ has a zero row, as at an open node, the step is known.
    const isUnknown = (j: number): boolean => this.slope(slopes, j, () => NaN) !== 0;
    const unknown = indicesWhere(Φ.length, isUnknown);
    const known = Φ.map((value, j) => (isUnknown(j) ? 0 : -value));
    const side = subtract(scale(-1, Φ), applied(known));

    const size = unknown.length;
    if (size > MOST_FOR_LU || (size >= LEAST_FOR_GMRES && this.gmresFailures < 2)) {
      // By then it has cost about as much as LU.
      const maxSteps = Math.min(500, Math.ceil(size / 3));
      const { x, isSolved } = gmres({ size: Φ.length, apply: applied }, side, { reduction, maxSteps });
      this.solver = 'GMRES';
      if (isSolved || size > MOST_FOR_LU) return add(known, 1, x);
      this.gmresFailures++;
    }
    this.solver = 'LU';
    const entry = entries();
    const Δ = solveDense(
      (p, q) => {
        const j = unknown[q];
        return (
          Number(p === q) +
          this.slope(slopes, unknown[p], (i) => weights[i] * entry(i, j) + (i === j ? weights[i] * σ - 1 : 0))
        );
      },
      Float64Array.from(unknown, (j) => side[j]),
    );
    unknown.forEach((j, p) => (known[j] = Δ[p]));
    return known;
  }
}
