// The operator of Total FETI: the subdomains, their constraints B, the coarse space, and F = B K⁺ Bᵀ.
import type { ContactOperator } from '../../contact/problem.js';
import { largestEigenvalue } from '../../linalg/eigenvalue.js';
import { multiply, multiplyTransposed } from '../../linalg/sparse.js';
import { addInPlace, type Operator, subtract } from '../../linalg/vector.js';
import { InputError } from '../../runtime/errors.js';
import type { Task } from '../../runtime/task.js';
import { type CoarseSpace, coarseSpace } from './coarse-space.js';
import { type Constraints, constraintsOf } from './constraints.js';
import { factorAll } from './pseudoinverse.js';
import { type Tearing, tear } from './subdomains.js';

export interface TearingOptions {
  readonly subdomainCells?: number;
  readonly circles?: boolean;
  readonly threads?: number;
}

/** The sizes of the matrices that were built. */
export interface Decomposition {
  readonly subdomains: number;
  /** How many different ones there are, each with a factor. */
  readonly shapes: number;
  readonly threads: number;
  /** The columns of B; its rows; and of those, how many are of each kind. */
  readonly primal: number;
  readonly dual: number;
  readonly contact: number;
  readonly gluing: number;
  readonly supports: number;
  /** The rows of G. */
  readonly equalities: number;
}

export interface TornOperator {
  readonly tearing: Tearing;
  readonly constraints: Constraints;
  readonly coarse: CoarseSpace;
  readonly F: Operator;
  /** P = I − Q projects onto the multipliers that leave every subdomain in balance. */
  readonly P: (x: Float64Array) => Float64Array;
  /** −u = K⁺(Bᵀλ − f), in the vector that the threads share. The next call overwrites it. */
  readonly response: (lambda: Float64Array, load?: Float64Array) => Float64Array;
  /** The largest eigenvalue of P F P. */
  readonly sigmaMax: number;
  readonly decomposition: Decomposition;
  release(): void;
}

/** The dense coarse matrix grows with the square of their number, and each may need a WebAssembly memory. */
const MAX_SUBDOMAINS = 2000;
/** σ_max only sets a step length and a penalty, for which three digits do. Each further one costs solves with K. */
const EIGENVALUE_TOLERANCE = 1e-3;

export function defaultSubdomainCells(dimension: number): number {
  return dimension === 3 ? 10 : 30;
}

/** `stretch` multiplies the contact rows of B. */
export function* tearAndGlue(
  operator: ContactOperator,
  stretch: Float64Array,
  { subdomainCells = defaultSubdomainCells(operator.dimension), threads }: TearingOptions,
): Task<TornOperator> {
  yield { stage: 'tearing' };
  const tearing = tear(operator.bodies, subdomainCells);
  const subdomains = tearing.subdomains.length;
  if (subdomains > MAX_SUBDOMAINS) {
    throw new InputError(`subdomainCells: That makes ${subdomains} subdomains, and the limit is ${MAX_SUBDOMAINS}.`);
  }
  const constraints = constraintsOf(operator, tearing, stretch);
  const { B, counts } = constraints;

  yield { stage: 'building the coarse space' };
  const coarse = coarseSpace(tearing, B);
  const inverses = yield* factorAll(tearing, threads);

  function response(lambda: Float64Array, load?: Float64Array): Float64Array {
    const u = multiplyTransposed(B, lambda, inverses.vector.fill(0));
    if (load) addInPlace(u, -1, load);
    inverses.solveInPlace();
    return u;
  }
  const size = B.rowStart.length - 1;
  const F = { size, apply: (x: Float64Array) => multiply(B, response(x)) };
  const P = (x: Float64Array): Float64Array => subtract(x, coarse.Q(x));

  yield { stage: 'estimating the norm of the Hessian' };
  const sigmaMax = largestEigenvalue({ size, apply: (x) => P(F.apply(P(x))) }, EIGENVALUE_TOLERANCE);
  return {
    tearing,
    constraints,
    coarse,
    F,
    P,
    response,
    sigmaMax,
    decomposition: {
      subdomains,
      shapes: tearing.shapes,
      threads: inverses.threads,
      primal: tearing.size,
      dual: size,
      ...counts,
      equalities: coarse.size,
    },
    release() {
      inverses.release();
      coarse.release();
    },
  };
}
