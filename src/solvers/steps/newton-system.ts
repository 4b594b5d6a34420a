// The linear system of a step of proximal-newton. For  Φ(x) = x − Π(z)  with  z = x − ρ (H x − h + σ (x − anchor))  it is
//   (I − Π′) Δ + Π′ ρ (H + σ) Δ = −Φ.
import type { ScaledProblem } from '../../formulations/dual/nodal-scaling.js';
import { solveDense } from '../../linalg/dense-lu.js';
import { gmres } from '../../linalg/gmres.js';
import { add, indicesWhere, scale, subtract } from '../../linalg/vector.js';

/** Below this many unknowns LU is quicker than GMRES. */
const MIN_FOR_GMRES = 120;
/** Above this many, LU would take too much time and memory, and GMRES's answer is used however good it is. */
const MAX_FOR_LU = 8000;
/** After so many failures of GMRES, a problem is taken to be too ill-conditioned for it. */
const MAX_GMRES_FAILURES = 2;
/** GMRES keeps a vector for each step, so this bounds its memory. */
const MAX_GMRES_STEPS = 500;
/** GMRES lowers its residual by the relative error of the iterate, which keeps the convergence quadratic, within these. */
const REDUCTION = { loosest: 1e-3, tightest: 1e-7 };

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

  constructor(private readonly problem: ScaledProblem) {}

  /** Row j of Π′ times the vector with the entries `at`. For a rigid motion, Π is the identity. */
  private slope(slopes: Float64Array, j: number, at: (row: number) => number): number {
    const { dimension: d } = this.problem;
    if (d * j >= slopes.length) return at(j);
    let sum = 0;
    for (let q = 0; q < d; q++) {
      if (slopes[d * j + q] !== 0) sum += slopes[d * j + q] * at(j - (j % d) + q);
    }
    return sum;
  }

  private hasZeroRow(slopes: Float64Array, j: number): boolean {
    const { dimension: d } = this.problem;
    return d * j < slopes.length && slopes.subarray(d * j, d * (j + 1)).every((entry) => entry === 0);
  }

  /** The left side of the system, as Δ + Π′ (ρ (H + σ) Δ − Δ). */
  private apply({ slopes, weights, σ }: Linearized, Δ: Float64Array): Float64Array {
    const change = this.problem.H(Δ).map((value, j) => weights[j] * (value + σ * Δ[j]) - Δ[j]);
    return Δ.map((value, j) => value + this.slope(slopes, j, (i) => change[i]));
  }

  /** The entries of that matrix. */
  private entries({ slopes, weights, σ }: Linearized): (row: number, column: number) => number {
    const H = this.problem.entries();
    return (row, column) => {
      const change = (i: number): number => weights[i] * H(i, column) + (i === column ? weights[i] * σ - 1 : 0);
      return Number(row === column) + this.slope(slopes, row, change);
    };
  }

  /** `error` is the relative error of the iterate. */
  solve(system: Linearized, error: number): Float64Array {
    const { Φ, slopes } = system;
    // Where Π′ has a zero row, as at an open node, the step is known to be −Φ.
    const unknown = indicesWhere(Φ.length, (j) => !this.hasZeroRow(slopes, j));
    const Δ = Φ.map((value, j) => (this.hasZeroRow(slopes, j) ? -value : 0));
    const rhs = subtract(scale(-1, Φ), this.apply(system, Δ));

    const size = unknown.length;
    const isTooLargeForLu = size > MAX_FOR_LU;
    if (isTooLargeForLu || (size >= MIN_FOR_GMRES && this.gmresFailures < MAX_GMRES_FAILURES)) {
      const reduction = Math.max(REDUCTION.tightest, Math.min(REDUCTION.loosest, error));
      // After a third as many steps as there are unknowns, GMRES has cost about as much as LU.
      const maxSteps = Math.min(MAX_GMRES_STEPS, Math.ceil(size / 3));
      const matrix = { size: Φ.length, apply: (x: Float64Array) => this.apply(system, x) };
      const { x, isSolved } = gmres(matrix, rhs, { reduction, maxSteps });
      this.solver = 'GMRES';
      if (isSolved || isTooLargeForLu) return add(Δ, 1, x);
      this.gmresFailures++;
    }

    this.solver = 'LU';
    const entry = this.entries(system);
    const reducedRhs = Float64Array.from(unknown, (j) => rhs[j]);
    const solved = solveDense((p, q) => entry(unknown[p], unknown[q]), reducedRhs);
    for (const [p, j] of unknown.entries()) Δ[j] = solved[p];
    return Δ;
  }
}
