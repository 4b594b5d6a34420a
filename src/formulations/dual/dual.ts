// The dual problem: eliminating u leaves  min q(λ) = ½ λᵀA λ − bᵀλ  over Λ,  with  A = B K⁻¹ Bᵀ,  b = B K⁻¹ f − c.
import { type Analysis, analyze } from '../../linalg/symbolic-cholesky.js';
import { type Cholesky, factorize } from '../../linalg/cholesky.js';
import { largestEigenvalue } from '../../linalg/eigenvalue.js';
import { SingularMatrixError } from '../../linalg/front.js';
import { decouple, multiply, multiplyTransposed } from '../../linalg/sparse.js';
import { SymmetricMatrix } from '../../linalg/dense-symmetric.js';
import { add, maxNorm, scale, subtract } from '../../linalg/vector.js';
import { InputError } from '../../runtime/errors.js';
import type { Cache } from '../../runtime/cache.js';
import { relabel, type Task } from '../../runtime/task.js';
import { addCompliance, contactNodes, fillEmptyRows, inverseOf, onlyRotates, rotatedSchur } from './condensation.js';
import { FeasibleSet } from '../../contact/feasible-set.js';
import { floatingModes, moveInPlace, pinned } from '../../contact/rigid-modes/floating-bodies.js';
import type { LocalProblem } from './local.js';
import { requireMemory } from '../memory-limits.js';
import { type ContactProblem, type ElasticBody, gapVector, jumpOf } from '../../contact/problem.js';

/** What a method sees. */
export interface DualProblem extends LocalProblem {
  /** The gaps, in the places of the normal components. */
  readonly c: Float64Array;
  /** The feasible set for the given slip bounds. Under Coulomb's law they move with λ: see `friction`. */
  readonly Lambda: FeasibleSet;
  /** The entries of A, for direct solves. @internal */
  readonly matrix: SymmetricMatrix;
  /** A⁻¹, the stiffness condensed onto the contact nodes. It is computed once. @internal */
  condense(): Task<SymmetricMatrix>;
  /** The way back: each body's u = K⁻¹(f − Bᵀλ) + Σ α R. */
  displacements(lambda: Float64Array, amplitudes?: Float64Array): Float64Array[];
  /** B u − c: penetration and slip. */
  jump(displacements: readonly Float64Array[]): Float64Array;
}

/** ∇q(λ) = A λ − b, which is also c − B u. At λ = 0 it takes no product. */
export function gradientAt({ A, b }: Pick<DualProblem, 'A' | 'b'>, lambda: Float64Array): Float64Array {
  return maxNorm(lambda) === 0 ? scale(-1, b) : subtract(A.apply(lambda), b);
}

function solverOf(body: ElasticBody, factor: Cholesky): (lambda: Float64Array) => Float64Array {
  const { stiffness, load, fixed, prescribed, coupling } = body;
  const lifted = subtract(load, multiply(stiffness, prescribed));
  return (lambda) => {
    const [u] = factor.solve([add(lifted, -1, multiplyTransposed(coupling, lambda))]);
    return u.map((value, i) => (fixed[i] ? prescribed[i] : value));
  };
}

export interface Dualized {
  readonly dual: DualProblem;
  /** Frees the dense matrices. The factors are the cache's. */
  release(): void;
}

/** Factors each body, in a memory of its own, and forms A densely. A floating body is pinned first. */
export function* dualize(problem: ContactProblem, cache: Cache, threads?: number): Task<Dualized> {
  const { dimension, gap, friction } = problem;
  const bodies = problem.bodies.map(pinned);
  const analyses: Analysis[] = [];
  for (const [k, body] of bodies.entries()) {
    yield { stage: `ordering ${body.name}` };
    const { stiffness, mesh } = body;
    const last = contactNodes(body);
    analyses.push(cache.getOrBuild(`analysis ${k}`, [mesh, last], () => analyze(stiffness, mesh.coordinates, last)));
  }
  requireMemory(problem, analyses);

  const A = new SymmetricMatrix(dimension * gap.length);
  const factors: Cholesky[] = [];
  const isRotated = bodies.length === 1 && onlyRotates(bodies[0]);
  for (const [k, body] of bodies.entries()) {
    const ofBody = <Result>(task: Task<Result>): Task<Result> =>
      relabel(task, (progress) => ({ ...progress, stage: `${body.name}: ${progress.stage}` }));
    try {
      factors.push(
        yield* cache.getOrRun(`factor ${k}`, [body.stiffness, body.fixed, contactNodes(body)], () =>
          ofBody(factorize(decouple(body.stiffness, body.fixed), analyses[k], threads)),
        ),
      );
      yield* ofBody(addCompliance(A, body, factors[k].schur, threads));
    } catch (error) {
      if (!(error instanceof SingularMatrixError)) throw error;
      throw new InputError(
        `The stiffness matrix of ${JSON.stringify(body.name)} is singular. Look for parts joined by a single node, and for extreme sizes.`,
      );
    }
  }

  const solvers = bodies.map((body, k) => solverOf(body, factors[k]));
  const c = gapVector(problem);
  const modes = floatingModes(problem);
  const displacements: DualProblem['displacements'] = (lambda, amplitudes) => {
    const u = solvers.map((solve) => solve(lambda));
    return amplitudes ? moveInPlace(u, modes, amplitudes) : u;
  };
  const jump: DualProblem['jump'] = (u) => jumpOf(problem, u);
  const b = jump(displacements(new Float64Array(A.size)));
  fillEmptyRows(A, b, dimension, modes);

  let inverse: SymmetricMatrix | undefined;
  function* condense(): Task<SymmetricMatrix> {
    return (inverse ??= isRotated ? rotatedSchur(bodies[0], factors[0].schur) : yield* inverseOf(A, threads));
  }

  const Lambda = new FeasibleSet(dimension, friction.bound, friction.axes);
  const sigmaMax = largestEigenvalue(A);
  return {
    dual: { dimension, A, b, c, Lambda, friction, sigmaMax, matrix: A, modes, condense, displacements, jump },
    release: () => [A, inverse].forEach((held) => held?.release()),
  };
}
