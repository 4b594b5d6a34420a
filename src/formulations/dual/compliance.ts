// The operator of the dual problem: the compliance A = B K⁻¹ Bᵀ as a dense matrix, its largest eigenvalue and its inverse.
import type { ContactOperator } from '../../contact/problem.js';
import { SymmetricMatrix } from '../../linalg/dense-symmetric.js';
import { largestEigenvalue } from '../../linalg/eigenvalue.js';
import { forEachEntry, multiply } from '../../linalg/sparse.js';
import { indicesWhere, maxNorm, sum } from '../../linalg/vector.js';
import { InputError } from '../../runtime/errors.js';
import type { Task } from '../../runtime/task.js';
import { addCompliance, inverseOf, onlyRotates, rotatedSchur } from './condensation.js';
import { type FactoredBody, workOn } from './factors.js';

export interface Compliance {
  readonly A: SymmetricMatrix;
  readonly sigmaMax: number;
  /** A⁻¹, the stiffness condensed onto the contact nodes. It is computed once. */
  readonly condense: () => Task<SymmetricMatrix>;
  release(): void;
}

/** The entries of B are of order 1. One below this is the rounding of a direction that is 0. */
const NO_WEIGHT = 1e-10;
/** An entry of b below this share of the largest is rounding. */
const NO_MOTION = 1e-14;
/** Where supports impose a slip, the spring is this much stiffer than a node, so that the node slips at any force. */
const STIFF_SPRING = 1e-12;

/** The rows of B that only supported unknowns enter. A has zeros there. */
export function heldRows(operator: ContactOperator, factored: readonly FactoredBody[]): number[] {
  const isFree = new Uint8Array(operator.dimension * operator.slaves.length);
  for (const { coupling, fixed, motions } of factored) {
    forEachEntry(coupling, (row, column, at) => {
      if (!fixed[column] && Math.abs(coupling.values[at]) > NO_WEIGHT) isFree[row] = 1;
    });
    // A pin is no support: a rigid motion of its body still moves the row.
    for (const { displacement: R } of motions) {
      multiply(coupling, R).forEach((value, row) => {
        if (value !== 0) isFree[row] = 1;
      });
    }
  }
  return indicesWhere(isFree.length, (row) => !isFree[row]);
}

/** The held rows along which the supports impose a slip. An overlap that they impose is refused. */
export function slippingRows(held: readonly number[], b: Float64Array, d: number): number[] {
  const rounding = NO_MOTION * maxNorm(b);
  if (held.some((row) => row % d === 0 && b[row] > rounding)) {
    throw new InputError(
      'contacts: A support pushes a slave node into its master. Free the normal component, or lessen it.',
    );
  }
  return held.filter((row) => row % d > 0 && Math.abs(b[row]) > rounding);
}

/** A spring in each held row keeps A regular. It changes nothing, since the supports take its force. */
function addSprings(A: SymmetricMatrix, held: readonly number[], slipping: ReadonlySet<number>): void {
  const typical = sum(A.diagonal()) / A.size || 1;
  for (const row of held) A.add(row, row, slipping.has(row) ? STIFF_SPRING * typical : typical);
}

export function* formCompliance(
  { dimension, slaves }: ContactOperator,
  bodies: readonly FactoredBody[],
  rows: { readonly held: readonly number[]; readonly slipping: readonly number[] },
  threads?: number,
): Task<Compliance> {
  const A = new SymmetricMatrix(dimension * slaves.length);
  for (const body of bodies) yield* workOn(body, addCompliance(A, body, body.factor.schur, threads));
  addSprings(A, rows.held, new Set(rows.slipping));

  let inverse: SymmetricMatrix | undefined;
  return {
    A,
    sigmaMax: largestEigenvalue(A),
    *condense() {
      const [first] = bodies;
      if (bodies.length === 1 && onlyRotates(first)) inverse ??= rotatedSchur(first, first.factor.schur);
      inverse ??= yield* inverseOf(A, threads);
      return inverse;
    },
    release() {
      A.release();
      inverse?.release();
    },
  };
}
