// The one loop that runs every method, on a model, an FCLIB problem or a quadratic program: it counts the steps,
// keeps the best iterate, reports progress, and stops. What "solved" means is left to a judge.
import { SingularMatrixError } from '../linalg/front.js';
import type { Task } from '../runtime/task.js';
import type { Iterate } from '../solvers/method.js';
import type { Watchdog } from './stall-detection.js';
import type { Ending } from './stop-reasons.js';

/** What a judge says of one iterate. */
export interface Verdict {
  /** How far the iterate is from solving the problem. NaN means that the method has diverged. */
  readonly error: number;
  /** A reason to stop at this iterate. */
  readonly ending?: Ending;
  /** The true error, if `error` was an estimate that has proved too low. This iterate is then taken as the best. */
  readonly revisedError?: number;
}

export interface Rules {
  /** The method's name, for reports of progress. */
  readonly name: string;
  readonly maxIterations: number;
  /** Without one, neither cycles nor stalls end the run. */
  readonly watchdog?: Watchdog;
  readonly judge: (iterate: Iterate) => Verdict;
  /** Hears of each iterate that has not diverged. A start has the number of the step before it. */
  readonly record: (iterate: Iterate, iteration: number, error: number) => void;
}

export interface Outcome {
  readonly ending: Ending;
  readonly last?: Iterate;
  /** The iterate of the least error. */
  readonly best?: Iterate;
  readonly bestError: number;
}

export const DEFAULT_TOLERANCE = 1e-8;

export function* drive(iterates: Iterable<Iterate>, rules: Rules): Task<Outcome> {
  const { name, maxIterations, watchdog, judge, record } = rules;
  let iteration = 0;
  let last: Iterate | undefined;
  let best: Iterate | undefined;
  let bestError = Infinity;
  const outcome = (ending: Ending): Outcome => ({ ending, last, best, bestError });

  try {
    for (const iterate of iterates) {
      // A method may overwrite its λ in the next step.
      last = { ...iterate, lambda: iterate.lambda.slice() };
      const { error, ending, revisedError } = judge(last);
      if (Number.isNaN(error)) return outcome('divergence');

      if (iterate.kind !== 'start') iteration++;
      record(last, iteration, error);
      if (error < bestError || revisedError !== undefined) {
        best = last;
        bestError = revisedError ?? error;
      }

      if (revisedError !== undefined) watchdog?.revise(revisedError);

      if (ending) return outcome(ending);
      if (iteration >= maxIterations) return outcome('iteration limit');
      const trouble = watchdog?.verdict(last, bestError);
      if (trouble) return outcome(trouble);
      yield { stage: `${name}: step ${iteration}, residual ${error.toExponential(1)}` };
    }
  } catch (error) {
    if (error instanceof SingularMatrixError) return outcome('singular system');
    throw error;
  }
  // The method ended by itself, since it could do no better.
  return outcome('stall');
}
