// The algebraic problem that every method solves:  K u + Bᵀλ = f,  with non-penetration and friction at each node.
//
// λ and B u hold one block per contact node: the normal component, then the one or two tangential ones.
// λ is a nodal force, and λ_n ≥ 0 is compression. (B u)_n ≤ gap keeps the bodies apart, and λ_t points along the slip.
import type { SparseMatrix } from '../linalg/sparse.js';

export interface ElasticBody {
  readonly name: string;
  readonly coordinates: Float64Array;
  /** K and f, before any support. */
  readonly stiffness: SparseMatrix;
  readonly load: Float64Array;
  /** 1 for each supported unknown, whose value is in `prescribed`. */
  readonly fixed: Uint8Array;
  readonly prescribed: Float64Array;
  /** The body's columns of B. */
  readonly coupling: SparseMatrix;
}

/** Node i slips at the force `bound[i] + coefficient[i] · λ_n`: Tresca's law has the first term, Coulomb's the second. */
export interface Friction {
  readonly bound: Float64Array;
  readonly coefficient: Float64Array;
}

export interface ContactProblem {
  readonly dimension: number;
  readonly bodies: readonly ElasticBody[];
  /** The initial gap of each contact node; an overlap is negative. */
  readonly gap: Float64Array;
  readonly friction: Friction;
}

export type Law = 'frictionless' | 'tresca' | 'coulomb';

/** The laws that occur at some node. */
export function lawsOf({ bound, coefficient }: Friction): Law[] {
  const laws: Law[] = [];
  if (bound.some((value) => value > 0)) laws.push('tresca');
  if (coefficient.some((value) => value > 0)) laws.push('coulomb');
  return laws.length > 0 ? laws : ['frictionless'];
}

/** The force at which each node slips under the normal forces in λ. */
export function slipBounds({ bound, coefficient }: Friction, lambda: Float64Array): Float64Array {
  const d = lambda.length / bound.length;
  return bound.map((given, i) => given + coefficient[i] * Math.max(0, lambda[d * i]));
}
