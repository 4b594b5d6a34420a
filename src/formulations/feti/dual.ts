// Total FETI. With F = B K⁺ Bᵀ and d = B K⁺ f − c, the dual problem is  min ½ λᵀF λ − dᵀλ  over Λ, subject to G λ = e.
// On that affine set λ = P λ + λ₀, so that P F P may stand for F.
import { largestEigenvalue } from '../../linalg/eigenvalue.js';
import { forEachEntry, multiply, multiplyTransposed } from '../../linalg/sparse.js';
import { add, addInPlace, type Operator, scale, subtract } from '../../linalg/vector.js';
import { InputError } from '../../runtime/errors.js';
import type { Task } from '../../runtime/task.js';
import { stretchOf } from '../dual/ellipses-to-circles.js';
import { FeasibleSet } from '../../contact/feasible-set.js';
import { type ContactProblem, slipBounds } from '../../contact/problem.js';
import { coarseSpace } from './coarse-space.js';
import { factorAll } from './pseudoinverse.js';
import { rowsOf } from './constraints.js';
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

/** What a method sees. Its multipliers are scaled, and those of the contact nodes come first. */
export interface TornProblem {
  readonly F: Operator;
  readonly Q: (x: Float64Array) => Float64Array;
  /** P (d − F λ₀) */
  readonly b: Float64Array;
  /** The least multipliers that balance every subdomain. G λ = e says Q λ = λ₀. */
  readonly lambda0: Float64Array;
  /** The largest eigenvalue of P F P. */
  readonly sigmaMax: number;
  /** The feasible set, with the slip bounds that the normal forces in λ give. */
  readonly LambdaAt: (lambda: Float64Array) => FeasibleSet;
  /** Multipliers with these contact forces, and no others. */
  readonly fromForces: (forces: Float64Array) => Float64Array;
  /** The way back. The gradient of the Lagrangian, c − B u, settles the rigid motions. */
  readonly recover: (
    lambda: Float64Array,
    gradient: Float64Array,
  ) => { lambda: Float64Array; gradient: Float64Array; displacements: Float64Array[] };
}

export interface Torn {
  readonly problem: TornProblem;
  readonly decomposition: Decomposition;
  release(): void;
}

/** The dense coarse matrix grows with the square of their number, and each may need a WebAssembly memory. */
const MOST_SUBDOMAINS = 2000;

export function defaultSubdomainCells(dimension: number): number {
  return dimension === 3 ? 10 : 30;
}

/** Each copy of a node bears an equal part of its load. Gluing forces make up for any other division. */
function tornLoad({ dimension: d, bodies }: ContactProblem, { means, size }: Tearing): Float64Array {
  const f = new Float64Array(size);
  bodies.forEach(({ load }, b) =>
    forEachEntry(means[b], (node, copy, at) => {
      for (let q = 0; q < d; q++) f[d * copy + q] = means[b].values[at] * load[d * node + q];
    }),
  );
  return f;
}

function joined({ dimension: d, bodies }: ContactProblem, { means }: Tearing, torn: Float64Array): Float64Array[] {
  return bodies.map(({ fixed, prescribed }, b) => {
    const u = prescribed.slice();
    forEachEntry(means[b], (node, copy, at) => {
      for (let q = 0; q < d; q++) if (!fixed[d * node + q]) u[d * node + q] += means[b].values[at] * torn[d * copy + q];
    });
    return u;
  });
}

export function* tearAndGlue(problem: ContactProblem, options: TearingOptions): Task<Torn> {
  const { dimension, friction, bodies } = problem;
  const { subdomainCells = defaultSubdomainCells(dimension), circles = false } = options;
  yield { stage: 'tearing' };
  const tearing = tear(bodies, subdomainCells);
  const { length: subdomains } = tearing.subdomains;
  if (subdomains > MOST_SUBDOMAINS) {
    throw new InputError(`subdomainCells: That makes ${subdomains} subdomains, and the limit is ${MOST_SUBDOMAINS}.`);
  }
  const stretch = stretchOf(dimension, circles ? friction : { ...friction, axes: undefined });
  const { B, c, scales, counts } = rowsOf(problem, tearing, stretch);
  yield { stage: 'building the coarse space' };
  const coarse = coarseSpace(tearing, B);
  const inverses = yield* factorAll(tearing, options.threads);

  /** −u = K⁺(Bᵀλ − f), in the vector that the threads share. */
  function response(lambda: Float64Array, load?: Float64Array): Float64Array {
    const u = multiplyTransposed(B, lambda, inverses.vector.fill(0));
    if (load) addInPlace(u, -1, load);
    inverses.solveInPlace();
    return u;
  }
  const F = { size: c.length, apply: (x: Float64Array) => multiply(B, response(x)) };
  const P = (x: Float64Array): Float64Array => subtract(x, coarse.Q(x));
  const f = tornLoad(problem, tearing);
  const lambda0 = coarse.balancing(multiplyTransposed(coarse.R, f));
  const b = scale(-1, P(add(multiply(B, response(lambda0, f)), 1, c)));
  yield { stage: 'estimating the norm of the Hessian' };
  const sigmaMax = largestEigenvalue({ size: F.size, apply: (x) => P(F.apply(P(x))) }, 1e-3);

  const forcesOf = (lambda: Float64Array): Float64Array => scales.map((factor, j) => factor * lambda[j]);
  const torn: TornProblem = {
    F,
    Q: coarse.Q,
    b,
    lambda0,
    sigmaMax,
    LambdaAt(lambda) {
      const g = slipBounds(friction, forcesOf(lambda)).map((bound, i) => bound / scales[dimension * i]);
      return new FeasibleSet(dimension, g, circles ? undefined : friction.axes);
    },
    fromForces: (forces) => c.map((_, j) => (j < scales.length && scales[j] ? forces[j] / scales[j] : 0)),
    recover(lambda, gradient) {
      const u = scale(-1, response(add(P(lambda), 1, lambda0), f));
      const α = coarse.amplitudes(subtract(subtract(c, multiply(B, u)), gradient));
      return {
        lambda: forcesOf(lambda),
        gradient: scales.map((factor, j) => factor && gradient[j] / factor),
        displacements: joined(problem, tearing, addInPlace(u, 1, multiply(coarse.R, α))),
      };
    },
  };
  const { shapes, size: primal } = tearing;
  const sizes = { primal, dual: c.length, ...counts, equalities: coarse.size };
  return {
    problem: torn,
    decomposition: { subdomains, shapes, threads: inverses.threads, ...sizes },
    release: () => [inverses, coarse].forEach((held) => held.release()),
  };
}
