// What a run costs, and a solve that is given up once it has cost too much.
import type { Step } from '../../driver/history.js';
import type { SolverSettings } from '../../model/model.js';
import type { Task } from '../../runtime/task.js';
import type { Prepared } from '../../solve/prepared.js';
import type { Solution } from '../../solve/solution.js';
import { solvePrepared } from '../../solve/solve-prepared.js';
import type { AnyMethod } from '../../solvers/method.js';

/** The number of a solution that stands for its work. Unlike the time, it is the same on every computer. */
export type CostMeasure = 'iterations' | 'products';

/** `products` leave out factorisations. Where each step has one, that is nearly all the work, and the steps count. */
export function costMeasureOf({ formulation }: AnyMethod, linearSolver?: string): CostMeasure {
  const factorsInEachStep = ['primal-dual', 'condensed', 'local'].includes(formulation) || linearSolver === 'LU';
  return factorsInEachStep ? 'iterations' : 'products';
}

class OverBudget extends Error {}

/** The solution, or nothing if its cost passed the `budget` before it was found. */
export function* solveWithin(
  prepared: Prepared,
  settings: SolverSettings,
  measure: CostMeasure,
  budget: number,
): Task<Solution | undefined> {
  let ofEarlierRuns = 0;
  let ofThisRun = 0;
  function observe(_: unknown, { iteration, products }: Step): void {
    // A solve may run its method several times, as it does once for each load increment.
    if (iteration === 0) ofEarlierRuns += ofThisRun;
    ofThisRun = measure === 'iterations' ? iteration : products;
    if (ofEarlierRuns + ofThisRun > budget) throw new OverBudget();
  }
  try {
    return yield* solvePrepared(prepared, { ...settings, observe });
  } catch (error) {
    if (error instanceof OverBudget) return undefined;
    throw error;
  }
}
