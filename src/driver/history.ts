// The history of a run: one line for each iterate.
import type { StepCounts } from '../solvers/method.js';

/** One line of the history. Line 0 is the start, and counts are running totals. */
export interface Step {
  readonly iteration: number;
  readonly kind: string;
  /** Every product with A, solve with K or multigrid cycle that the method took. */
  readonly products: number;
  /** Those of its inner solver alone. */
  readonly innerProducts: number;
  /** What the paper's stopping rule measures. */
  readonly residual: number;
  /** The certificate; for a method that works on λ alone, its four contact residuals with estimated scales. */
  readonly violation: number;
  /** ‖λ − reference‖ / ‖reference‖ */
  readonly error?: number;
  /** The sizes of the step's active sets. */
  readonly closed?: number;
  readonly sticking?: number;
  /** All that do not stick, whether they touch or not. */
  readonly slipping?: number;
  /** How many multipliers entered or left those sets. */
  readonly changed?: number;
  readonly trescaSolve?: number;
  /** The steps of each kind that this step's inner solver took. */
  readonly innerSteps?: StepCounts;
  readonly lambda?: Float64Array;
}

export function countSteps(history: readonly Pick<Step, 'kind' | 'innerSteps'>[]): StepCounts {
  const counts: StepCounts = {};
  for (const { kind, innerSteps } of history.filter((step) => step.kind !== 'start')) {
    for (const [name, count] of Object.entries({ [kind]: 1, ...innerSteps })) {
      counts[name] = (counts[name] ?? 0) + count;
    }
  }
  return counts;
}

/** The sizes of a step's active sets, for nodes of d multipliers, and how they differ from those before. */
export function setSizes(
  active: Uint8Array | undefined,
  before: Uint8Array | undefined,
  d: number,
): Pick<Step, 'closed' | 'sticking' | 'slipping' | 'changed'> {
  const count = (test: (flag: number, j: number) => unknown): number | undefined => active?.filter(test).length;
  return {
    closed: count((flag, j) => flag && j % d === 0),
    sticking: count((flag, j) => flag && j % d === 1),
    slipping: count((flag, j) => !flag && j % d === 1),
    changed: count((flag, j) => flag !== before?.[j]),
  };
}

/** The steps that a history has taken so far. */
export function stepsIn(history: readonly Step[]): number {
  return history.at(-1)?.iteration ?? 0;
}

/** Appends a run's history to that of the runs before it. */
export function continued(history: readonly Step[], more: readonly Step[]): Step[] {
  const { iteration = 0, products = 0, innerProducts = 0 } = history.at(-1) ?? {};
  const shifted = more.map((step) => ({
    ...step,
    iteration: iteration + step.iteration,
    products: products + step.products,
    innerProducts: innerProducts + step.innerProducts,
  }));
  return [...history, ...shifted];
}
