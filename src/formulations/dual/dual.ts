// The dual problem: eliminating u leaves  min q(λ) = ½ λᵀA λ − bᵀλ  over Λ,  with  A = B K⁻¹ Bᵀ,  b = B K⁻¹ f − c.
import { FeasibleSet } from '../../contact/feasible-set.js';
import { type ContactProblem, type ElasticBody, gapVector, jumpOf } from '../../contact/problem.js';
import { floatingModes, moveInPlace } from '../../contact/rigid-modes/floating-bodies.js';
import type { SymmetricMatrix } from '../../linalg/dense-symmetric.js';
import { multiply, multiplyTransposed } from '../../linalg/sparse.js';
import { add, maxNorm, scale, subtract } from '../../linalg/vector.js';
import type { Task } from '../../runtime/task.js';
import type { Compliance } from './compliance.js';
import type { FactoredBody } from './factors.js';
import type { LocalProblem } from './local.js';

/** What a method sees. */
export interface DualProblem extends LocalProblem {
  /** The gaps, in the places of the normal components. */
  readonly c: Float64Array;
  /** The feasible set for the given slip bounds. Under Coulomb's law they move with λ: see `friction`. */
  readonly Lambda: FeasibleSet;
  /** The entries of A, for direct solves. */
  readonly matrix: SymmetricMatrix;
  /** A⁻¹, the stiffness condensed onto the contact nodes. It is computed once. */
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

/** λ ↦ u = K⁻¹(f − Bᵀλ) for one body, with its supports at their prescribed values. */
function bodySolver({ load, prescribed }: ElasticBody, body: FactoredBody): (lambda: Float64Array) => Float64Array {
  const { stiffness, fixed, coupling, factor } = body;
  const lifted = subtract(load, multiply(stiffness, prescribed));
  return (lambda) => {
    const [u] = factor.solve([add(lifted, -1, multiplyTransposed(coupling, lambda))]);
    return u.map((value, i) => (fixed[i] ? prescribed[i] : value));
  };
}

/** The parts of the dual problem that change with the loads, the prescribed displacements and the gaps. @internal */
export type DualData = Pick<DualProblem, 'b' | 'c' | 'modes' | 'displacements' | 'jump'>;

/** It costs one solve with each factor. @internal */
export function dualData(problem: ContactProblem, factored: readonly FactoredBody[]): DualData {
  const solvers = problem.bodies.map((body, k) => bodySolver(body, factored[k]));
  const modes = floatingModes(problem);
  const c = gapVector(problem);

  const withoutContact = solvers.map((solve) => solve(new Float64Array(c.length)));

  function displacements(lambda: Float64Array, amplitudes?: Float64Array): Float64Array[] {
    const u =
      maxNorm(lambda) === 0 ? withoutContact.map((known) => known.slice()) : solvers.map((solve) => solve(lambda));
    return amplitudes ? moveInPlace(u, modes, amplitudes) : u;
  }
  // b is the jump B u − c without any contact force.
  const b = jumpOf(problem, withoutContact);
  return { b, c, modes, displacements, jump: (u) => jumpOf(problem, u) };
}

/** Joins the operator with its data. @internal */
export function dualProblem(
  problem: ContactProblem,
  { A, sigmaMax, condense }: Compliance,
  data: DualData,
): DualProblem {
  const { dimension, friction } = problem;
  const Lambda = new FeasibleSet(dimension, friction.bound, friction.axes);
  return { ...data, dimension, friction, Lambda, A, matrix: A, sigmaMax, condense };
}
