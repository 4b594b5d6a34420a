// A body's travel is the rigid part of its displacement. A large travel leaves few digits of u for the deformation.
// If a run ends at that limit of rounding, the travel is subtracted from the problem, and the method runs again.
import type { Formulations } from '../formulations/index.js';
import { jumpOf } from '../contact/problem.js';
import { afterTravel, travelOf } from '../contact/rigid-modes/travel.js';
import { add, subtract } from '../linalg/vector.js';
import type { Task } from '../runtime/task.js';
import { DEFAULT_TOLERANCE } from './driver.js';
import { continued, stepsIn } from './history.js';
import { type DriverSettings, type Observed, type Run, runMethod } from './run-method.js';
import type { AnyMethod } from '../solvers/method.js';

/** Its certificate is that of u before the travel is added, and so are these. */
export interface FarRun extends Run {
  /** Each body's u without its rigid motion. */
  readonly deformations: Float64Array[];
  /** B u − c: penetration and slip. */
  readonly jump: Float64Array;
}

/** Each run finds the travel to the rounding of what was left of it. */
const MAX_RESTARTS = 3;

export function* withTravelRestarts(
  forms: Formulations,
  method: AnyMethod,
  settings: DriverSettings & Observed,
): Task<FarRun> {
  const { tolerance = DEFAULT_TOLERANCE, maxIterations = method.maxIterations } = settings;
  let { problem } = forms;
  let run = yield* runMethod(forms, method, settings);
  let { history } = run;
  let travel = run.displacements.map((u): Float64Array => new Float64Array(u.length));
  let rest = travelOf(problem, run.displacements);
  const deformationsOf = ({ displacements }: Run): Float64Array[] => displacements.map((u, b) => subtract(u, rest[b]));

  for (let restart = 0; restart < MAX_RESTARTS && run.stoppedBy === 'rounding' && run.floor > tolerance; restart++) {
    const stepsLeft = maxIterations - stepsIn(history);
    if (stepsLeft <= 0) break;
    const start = { lambda: run.lambda, bodies: deformationsOf(run).map((displacement) => ({ displacement })) };
    travel = travel.map((before, b) => add(before, 1, rest[b]));
    problem = afterTravel(problem, rest);
    const restartSettings = { ...settings, start, maxIterations: stepsLeft, observe: undefined };
    run = yield* runMethod(forms.withData(problem), method, restartSettings);
    history = continued(history, run.history);
    rest = travelOf(problem, run.displacements);
  }
  return {
    ...run,
    history,
    displacements: run.displacements.map((u, b) => add(u, 1, travel[b])),
    deformations: deformationsOf(run),
    jump: jumpOf(problem, run.displacements),
  };
}
