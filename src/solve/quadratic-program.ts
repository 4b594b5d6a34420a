// KPRGP for a quadratic program of the user's own, problem (2.1) of Haslinger, Kučera and Kozubek.
import { gradientAt } from '../formulations/dual/dual.js';
import { largestEigenvalue, seededRandom } from '../linalg/eigenvalue.js';
import { dot, maxNorm, norm, type Numbers, type Operator, ratio } from '../linalg/vector.js';
import { at, InputError, requireKeys } from '../runtime/errors.js';
import { AnchoredEllipse } from '../formulations/quadratic/anchored-ellipse.js';
import { kprgpSteps } from '../solvers/kprgp.js';
import type { Iterate, MethodSettings, StepCounts } from '../solvers/method.js';
import { type ConstrainedPair, ROUNDING, SeparableSet } from '../formulations/quadratic/separable-set.js';

/** Minimise ½ xᵀA x − bᵀx. Each unknown may be in one constraint at most; the others are free. */
export interface QuadraticProgram {
  /** Symmetric and positive definite: its rows, or a function that gives A x. */
  readonly A: readonly Numbers[] | ((x: Float64Array) => Numbers);
  readonly b: Numbers;
  /** x[index] ≥ lower. Default `lower`: 0. −Infinity is no bound. */
  readonly bounds?: readonly { readonly index: number; readonly lower?: number }[];
  /** Two unknowns lie in an ellipse with axes along them. A semi-axis may be 0. Default `center`: the origin. */
  readonly ellipses?: readonly {
    readonly indices: readonly number[];
    readonly semiAxes: readonly number[];
    readonly center?: readonly number[];
  }[];
}

export interface QuadraticOptions extends Pick<MethodSettings, 'rho' | 'rhoFactor' | 'boundaryStep'> {
  /** The bound on `residual`. Default 1e-8. */
  readonly tolerance?: number;
  /** Default 100,000. */
  readonly maxIterations?: number;
  /** It is projected first. Default: 0. */
  readonly start?: Numbers;
}

export interface QuadraticResult {
  readonly status: 'converged' | 'not-converged';
  readonly x: Float64Array;
  /**
   * The norm of the reduced gradient, over ‖b‖ or, if that is less, over its norm at the feasible point nearest to 0.
   * Entries that are only rounding do not count.
   */
  readonly residual: number;
  /** With A, apart from those that estimate its norm and its rounding. */
  readonly products: number;
  /** The conjugate gradient, expansion and proportioning steps. */
  readonly stepCounts: StepCounts;
}

function finite(values: Numbers | undefined, length: number): Float64Array {
  if (values?.length !== length || !Array.from(values).every(Number.isFinite)) {
    throw new InputError(`Give ${length} finite numbers.`);
  }
  return Float64Array.from(values);
}

function productWith(A: QuadraticProgram['A'], n: number): (x: Float64Array) => Numbers {
  if (typeof A === 'function') return (x) => at('A x', () => finite(A(x), n));
  if (A?.length !== n) throw new InputError(`A: Give ${n} rows, or a function.`);
  const rows = A.map((row, i) => at(`A[${i}]`, () => finite(row, n)));
  rows.forEach((row, i) => {
    const j = row.findIndex((entry, j) => Math.abs(entry - rows[j][i]) > 1e-10 * Math.sqrt(row[i] * rows[j][j]));
    if (j >= 0) throw new InputError(`A[${i}][${j}]: It differs from A[${j}][${i}]. A must be symmetric.`);
  });
  return (x) => rows.map((row) => dot(row, x));
}

function feasibleSetOf({ b, bounds = [], ellipses = [] }: QuadraticProgram): SeparableSet {
  const lower = new Float64Array(b.length).fill(-Infinity);
  const upper = new Float64Array(b.length).fill(Infinity);
  const pairs: ConstrainedPair[] = [];
  const isTaken = new Uint8Array(b.length);
  function take(index: number): void {
    if (isTaken[index] !== 0) throw new InputError(`There is no unknown ${index}, or another constraint has it.`);
    isTaken[index] = 1;
  }
  bounds.forEach(({ index, lower: least = 0 }, i) =>
    at(`bounds[${i}]`, () => {
      requireKeys(bounds[i], ['index', 'lower']);
      take(index);
      if (!Number.isFinite(least) && least !== -Infinity) throw new InputError('lower: Give a number, or -Infinity.');
      lower[index] = least;
    }),
  );
  ellipses.forEach((given, i) =>
    at(`ellipses[${i}]`, () => {
      requireKeys(given, ['indices', 'semiAxes', 'center']);
      const center = at('center', () => finite(given.center ?? [0, 0], 2));
      const indices = [...at('indices', () => finite(given.indices, 2))];
      indices.forEach(take);
      const semiAxes = at('semiAxes', () => finite(given.semiAxes, 2));
      if (Math.min(...semiAxes) < 0) throw new InputError('semiAxes: They must not be negative.');
      if (Math.min(...semiAxes) > 0) {
        pairs.push({ indices, ellipse: new AnchoredEllipse(center, semiAxes) });
        return;
      }
      // A flat ellipse is an interval for each of its unknowns.
      indices.forEach((index, k) => {
        lower[index] = center[k] - semiAxes[k];
        upper[index] = center[k] + semiAxes[k];
      });
    }),
  );
  return new SeparableSet(lower, upper, pairs);
}

/** Products with random multiples of the entries of x, of which at least one is unlikely to cancel in a row. */
const PROBES = 3;

/** The rounding error in each entry of A x − b, which is about ε (|A| |x| + |b|). A may be a function, so |A| is probed. */
function gradientNoise(A: Operator, b: Float64Array, x: Float64Array): Float64Array {
  const random = seededRandom(1);
  const probes = Array.from({ length: PROBES }, () => A.apply(x.map((value) => value * (4 * random() - 2))));
  return b.map((value, i) => ROUNDING * (Math.abs(value) + maxNorm(probes.map((probe) => probe[i]))));
}

/** KPRGP updates its gradient by recurrence, which drifts. After this gain it starts again from a true gradient. */
const GAIN_PER_RUN = 1e-10;
/** Rounding excuses no more than this share of the data. Otherwise an x that a singular A lets run away would pass. */
const MOST_NOISE = 1e-8;

/** Minimises a strictly convex quadratic function under bounds and separable ellipses, by KPRGP. */
export function minimizeQuadratic(program: QuadraticProgram, options: QuadraticOptions = {}): QuadraticResult {
  requireKeys(program, ['A', 'b', 'bounds', 'ellipses']);
  at('options', () =>
    requireKeys(options, ['tolerance', 'maxIterations', 'start', 'rho', 'rhoFactor', 'boundaryStep']),
  );
  const { tolerance = 1e-8, maxIterations = 100_000 } = options;
  const b = at('b', () => finite(program.b, program.b?.length ?? 1));
  const times = productWith(program.A, b.length);
  const feasible = feasibleSetOf(program);
  const zero = new Float64Array(b.length);
  let x = feasible.project(at('start', () => finite(options.start ?? zero, b.length)));

  const uncounted: Operator = { size: b.length, apply: (y) => Float64Array.from(times(y.slice())) };
  const sigmaMax = largestEigenvalue(uncounted);
  if (!(sigmaMax > 0)) throw new InputError('A: It must be positive definite.');
  let products = 0;
  const A: Operator = {
    size: b.length,
    apply(y) {
      products++;
      return uncounted.apply(y);
    },
  };

  // The residual's scale depends neither on the start, nor on how far away a constraint is.
  const nearest = feasible.project(zero);
  const gradient = gradientAt({ A, b }, nearest);
  const atNearest = norm(feasible.reducedGradient(nearest, gradient, 1 / sigmaMax));
  const size = Math.min(atNearest, norm(b) || Infinity);
  const mostNoise = MOST_NOISE * (norm(b) + norm(gradient));
  if (atNearest === 0) x = nearest; // it is the solution, and no relative error could fall

  const stepCounts: StepCounts = { 'conjugate gradient': 0, expansion: 0, proportioning: 0 };
  let steps = 0;
  for (let before = Infinity; ;) {
    const noise = gradientNoise(uncounted, b, x).map((error) => Math.min(error, mostNoise));
    const run = kprgpSteps({ A, b, Lambda: feasible.withNoise(noise), sigmaMax }, options, x);
    const first = run.next().value as Iterate;
    x = first.lambda;
    const residual = ratio(first.residual, size);
    if (residual <= tolerance) return { status: 'converged', x, residual, products, stepCounts };
    if (!(residual < before) || steps >= maxIterations) {
      return { status: 'not-converged', x, residual, products, stepCounts };
    }
    before = residual;

    for (const step of run) {
      if (!Number.isFinite(step.residual + maxNorm(step.lambda))) break;
      x = step.lambda;
      stepCounts[step.kind]++;
      steps++;
      if (step.residual <= Math.max(tolerance * size, GAIN_PER_RUN * first.residual) || steps >= maxIterations) break;
    }
  }
}
