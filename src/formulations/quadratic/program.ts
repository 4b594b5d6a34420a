// A quadratic program as its user writes it, checked and turned into an operator and a feasible set.
import { dot, type Numbers } from '../../linalg/vector.js';
import { at, InputError, requireKeys } from '../../runtime/errors.js';
import { AnchoredEllipse } from './anchored-ellipse.js';
import { type ConstrainedPair, SeparableSet } from './separable-set.js';

/** A_ij and A_ji may differ by this share of √(A_ii A_jj), which allows for rounding in the user's assembly. */
const SYMMETRY_TOLERANCE = 1e-10;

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

export function finite(values: Numbers | undefined, length: number): Float64Array {
  if (values?.length !== length || !Array.from(values).every(Number.isFinite)) {
    throw new InputError(`Give ${length} finite numbers.`);
  }
  return Float64Array.from(values);
}

export function productWith(A: QuadraticProgram['A'], n: number): (x: Float64Array) => Numbers {
  if (typeof A === 'function') return (x) => at('A x', () => finite(A(x), n));
  if (A?.length !== n) throw new InputError(`A: Give ${n} rows, or a function.`);
  const rows = A.map((row, i) => at(`A[${i}]`, () => finite(row, n)));
  rows.forEach((row, i) => {
    const j = row.findIndex(
      (entry, j) => Math.abs(entry - rows[j][i]) > SYMMETRY_TOLERANCE * Math.sqrt(row[i] * rows[j][j]),
    );
    if (j >= 0) throw new InputError(`A[${i}][${j}]: It differs from A[${j}][${i}]. A must be symmetric.`);
  });
  return (x) => rows.map((row) => dot(row, x));
}

export function feasibleSetOf({ b, bounds = [], ellipses = [] }: QuadraticProgram): SeparableSet {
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
