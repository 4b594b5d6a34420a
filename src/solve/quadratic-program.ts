// KPRGP for a quadratic program of the user's own, problem (2.1) of Haslinger, Kučera and Kozubek.
import { gradientAt } from '../formulations/dual/dual.js';
import { largestEigenvalue, seededRandom } from '../linalg/eigenvalue.js';
import { maxNorm, norm, type Numbers, type Operator, ratio } from '../linalg/vector.js';
import { at, InputError, requireKeys } from '../runtime/errors.js';
import { DEFAULT_TOLERANCE, drive, type Verdict } from '../driver/driver.js';
import { feasibleSetOf, finite, productWith, type QuadraticProgram } from '../formulations/quadratic/program.js';
import { finish } from '../runtime/task.js';
import { kprgpSteps } from '../solvers/kprgp.js';
import type { Iterate, MethodSettings, StepCounts } from '../solvers/method.js';
import { ROUNDING } from '../formulations/quadratic/separable-set.js';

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
const MAX_NOISE = 1e-8;

/** One run of KPRGP after another, each from the end of the last, for as long as their starts improve. */
function* withRestarts(
  kprgpFrom: (start: Float64Array) => Iterable<Iterate>,
  start: Float64Array,
  target: number,
): Generator<Iterate> {
  let x = start;
  let atStart = Infinity;
  for (;;) {
    for (const iterate of kprgpFrom(x)) {
      const { kind, lambda, residual } = iterate;
      if (kind !== 'start' && !Number.isFinite(residual + maxNorm(lambda))) break;
      x = lambda;
      yield iterate;
      if (kind === 'start') {
        if (!(residual < atStart)) return;
        atStart = residual;
      } else if (residual <= Math.max(target, GAIN_PER_RUN * atStart)) {
        break;
      }
    }
  }
}

/** Minimises a strictly convex quadratic function under bounds and separable ellipses, by KPRGP. */
export function minimizeQuadratic(program: QuadraticProgram, options: QuadraticOptions = {}): QuadraticResult {
  requireKeys(program, ['A', 'b', 'bounds', 'ellipses']);
  at('options', () =>
    requireKeys(options, ['tolerance', 'maxIterations', 'start', 'rho', 'rhoFactor', 'boundaryStep']),
  );
  const { tolerance = DEFAULT_TOLERANCE, maxIterations = 100_000 } = options;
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
  const maxNoise = MAX_NOISE * (norm(b) + norm(gradient));
  if (atNearest === 0) x = nearest; // it is the solution, and no relative error could fall

  function kprgpFrom(start: Float64Array): Generator<Iterate, void> {
    const noise = gradientNoise(uncounted, b, start).map((error) => Math.min(error, maxNoise));
    return kprgpSteps({ A, b, Lambda: feasible.withNoise(noise), sigmaMax }, options, start);
  }
  // Only a start has a true gradient, so only a start can show convergence.
  function judge({ kind, residual }: Iterate): Verdict {
    const error = ratio(residual, size);
    return { error, ending: kind === 'start' && error <= tolerance ? 'certificate' : undefined };
  }
  const stepCounts: StepCounts = { 'conjugate gradient': 0, expansion: 0, proportioning: 0 };
  function record({ kind }: Iterate): void {
    if (kind !== 'start') stepCounts[kind]++;
  }

  const iterates = withRestarts(kprgpFrom, x, tolerance * size);
  const { last } = finish(drive(iterates, { name: 'kprgp', maxIterations, judge, record }));
  const [final] = last?.kind === 'start' ? [last] : kprgpFrom(last?.lambda ?? x);
  const { error: residual, ending } = judge(final);
  return { status: ending ? 'converged' : 'not-converged', x: final.lambda, residual, products, stepCounts };
}
