// The dual problem with a count of the work that a method does on it, whichever way it reaches A.
import type { DualProblem } from '../formulations/dual/dual.js';

export interface CountedDual {
  readonly problem: DualProblem;
  /** Products with A or with its inverse, and solves with K. */
  readonly products: () => number;
}

/** The same object, with some of its methods replaced. */
function overriding<Whole extends object>(whole: Whole, methods: Partial<Whole>): Whole {
  return Object.assign(Object.create(whole) as Whole, methods);
}

export function countedDual(dual: DualProblem): CountedDual {
  const { A, matrix } = dual;
  let products = 0;
  /** Those added one at a time, as by Gauss–Seidel. All the columns of A make one product. */
  let columns = 0;
  function counting<Result>(action: (x: Float64Array) => Result): (x: Float64Array) => Result {
    return (x) => {
      products++;
      return action(x);
    };
  }
  function columnSum(): ReturnType<typeof matrix.columnSum> {
    const { sum, add } = matrix.columnSum();
    return {
      sum,
      add(column, factor) {
        columns++;
        add(column, factor);
      },
    };
  }
  return {
    problem: {
      ...dual,
      A: { size: A.size, apply: counting((x) => A.apply(x)) },
      displacements: counting((x) => dual.displacements(x)),
      matrix: overriding(matrix, { columnSum }),
      *condense() {
        const S = yield* dual.condense();
        return overriding(S, { apply: counting((x) => S.apply(x)) });
      },
    },
    products: () => products + Math.ceil(columns / (A.size || 1)),
  };
}
