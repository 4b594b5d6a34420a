// The problem on the contact nodes alone, as FCLIB poses it too. A may be singular, and need not be quite symmetric.
import type { Friction } from '../../contact/problem.js';
import type { RigidMode } from '../../contact/rigid-modes/floating-bodies.js';
import type { SymmetricMatrix } from '../../linalg/dense-symmetric.js';
import type { Operator } from '../../linalg/vector.js';

/** The gaps and, negated, the slips are  A λ − b − Σ α B R,  for the amplitudes α of the modes. */
export interface LocalProblem {
  readonly dimension: number;
  readonly A: Operator;
  readonly b: Float64Array;
  readonly friction: Friction;
  /** The largest eigenvalue of A. */
  readonly sigmaMax: number;
  /** @internal */
  readonly matrix: Pick<SymmetricMatrix, 'reader' | 'columnSum'>;
  /** @internal */
  readonly modes: readonly RigidMode[];
}
