// Solves an FCLIB problem, and judges the answer by that community's residual.
import { type FclibProblem, fclibResidual, localProblem, velocitiesAt } from '../formulations/fclib/problem.js';
import { type Diagnostic, withWarnings } from '../runtime/diagnostic.js';
import { host } from '../runtime/host.js';
import { foreignSettings, ignored } from '../driver/ignored-settings.js';
import type { SolveOptions } from './solve.js';
import { checkSettings } from '../model/schema.js';
import { norm, ratio } from '../linalg/vector.js';
import { refusePromise } from '../runtime/errors.js';
import { run, type Task } from '../runtime/task.js';
import { DEFAULT_TOLERANCE, drive, type Rules, type Verdict } from '../driver/driver.js';
import { describeEnding, type Ending } from '../driver/stop-reasons.js';
import { gaussSeidel } from '../solvers/gauss-seidel.js';
import type { Iterate, LocalMethod } from '../solvers/method.js';
import { localMethodsFor } from '../driver/auto.js';
import { Watchdog } from '../driver/stall-detection.js';
import { reduced } from '../formulations/fclib/reduce.js';

export type FclibOptions = Pick<
  SolveOptions,
  | 'method'
  | 'tolerance'
  | 'maxIterations'
  | 'rho'
  | 'rhoFactor'
  | 'cN'
  | 'cTau'
  | 'cNFactor'
  | 'cTauFactor'
  | 'signal'
  | 'onProgress'
>;

export interface FclibSolution {
  readonly status: 'converged' | 'not-converged';
  readonly method: string;
  readonly iterations: number;
  /** ‖r − P(r − u − μ ‖u_t‖ e_n)‖ / ‖q‖, where P projects onto the friction cones. `tolerance` bounds it. */
  readonly residual: number;
  readonly seconds: number;
  /** r and u: for each contact, the normal component and then the tangential ones. */
  readonly reactions: Float64Array;
  readonly velocities: Float64Array;
  readonly history: { readonly iteration: number; readonly kind: string; readonly residual: number }[];
  readonly warnings: readonly string[];
  /** The same warnings, with their codes. */
  readonly diagnostics: readonly Diagnostic[];
}

/** Those of `solve` that need a model, or its driver. */
const MODEL_SETTINGS = [
  'start',
  'paperTolerance',
  'trescaReduction',
  'threads',
  'reference',
  'keepIterates',
  'keepFields',
] as const;

/** Sweeps are cheap, and beat Newton's steps for as long as so many of them halve the residual. */
const SWEEPS_TO_HALVE = 6;
/** The relative rounding error of forces that many steps have summed. */
const ROUNDING = 100 * Number.EPSILON;

/** The history has one start, at zero forces. A method that takes over adds only its steps. */
function* withoutStart(iterates: Iterable<Iterate>): Generator<Iterate> {
  for (const iterate of iterates) {
    if (iterate.kind !== 'start') yield iterate;
  }
}

function* runMethods(given: FclibProblem, methods: readonly LocalMethod[], options: SolveOptions): Task<FclibSolution> {
  const start = performance.now();
  const { tolerance = DEFAULT_TOLERANCE, maxIterations = Infinity } = options;
  const problem = given.kind === 'global' ? yield* reduced(given) : given;
  const local = localProblem(problem);
  const zero = new Float64Array(problem.q.length);
  let best = {
    reactions: zero as Float64Array,
    residual: fclibResidual(problem, zero, problem.q),
    method: methods[0],
  };
  const history: FclibSolution['history'] = [{ iteration: 0, kind: 'start', residual: best.residual }];
  const diagnostics: Diagnostic[] = [];

  function judge({ lambda, gradient }: Iterate): Verdict {
    // The method's own velocities serve until they claim success. Then they are computed afresh.
    const claimed = fclibResidual(problem, lambda, gradient);
    const error = claimed <= tolerance ? fclibResidual(problem, lambda) : claimed;
    if (!Number.isFinite(error)) return { error: NaN };
    return { error, ending: error <= tolerance ? 'certificate' : undefined };
  }

  function judgeSweeps(iterate: Iterate): Verdict {
    const { error, ending } = judge(iterate);
    const isSlow = error > (history.at(-SWEEPS_TO_HALVE)?.residual ?? Infinity) / 2;
    return { error, ending: ending ?? (isSlow ? 'stall' : undefined) };
  }

  /** Runs a method from the best forces so far. */
  function* improve(method: LocalMethod, judge: Rules['judge']): Task<Ending> {
    const stepsTaken = history.length - 1;
    const outcome = yield* drive(withoutStart(method.iterate(local, options, best.reactions)), {
      name: method.name,
      maxIterations: options.maxIterations ? options.maxIterations - stepsTaken : method.maxIterations,
      watchdog: Watchdog.of(method),
      judge,
      record: ({ kind }, iteration, residual) => history.push({ iteration: stepsTaken + iteration, kind, residual }),
    });
    if (outcome.best && outcome.bestError < best.residual) {
      best = { reactions: outcome.best.lambda, residual: outcome.bestError, method };
    }
    return outcome.ending;
  }

  if (methods.length > 1 && best.residual > tolerance) yield* improve(gaussSeidel, judgeSweeps);
  for (const method of methods) {
    if (best.residual <= tolerance || history.length > maxIterations) break;
    const ending = yield* improve(method, judge);
    if (ending === 'certificate') break;
    const isLast = method === methods.at(-1) || history.length > maxIterations;
    diagnostics.push({
      code: isLast ? 'not-converged' : 'fallback',
      message: `${describeEnding(method.name, ending, history.length - 1)}, with a residual of ${best.residual.toExponential(1)}.`,
    });
  }
  const velocities = velocitiesAt(problem, best.reactions);
  const residual = fclibResidual(problem, best.reactions, velocities);
  const imbalance = ratio(norm(best.reactions), norm(problem.q));
  if (residual > tolerance && residual < ROUNDING * imbalance) {
    diagnostics.push({
      code: 'rounding',
      message:
        `This is the limit of rounding: FCLIB's residual divides forces by ‖q‖, which is ${imbalance.toExponential(0)} times ` +
        'smaller here. Loosen the tolerance, or choose units in which the moduli are near 1.',
    });
  }
  const idle = MODEL_SETTINGS.filter((key) => options[key] !== undefined).map((key) =>
    ignored('solveFclib', key, 'an FCLIB problem takes none'),
  );
  return {
    status: residual <= tolerance ? 'converged' : 'not-converged',
    method: best.method.name,
    iterations: history.length - 1,
    residual,
    seconds: (performance.now() - start) / 1000,
    reactions: best.reactions,
    velocities,
    history,
    ...withWarnings([...foreignSettings(best.method, options), ...idle, ...diagnostics]),
  };
}

/** By default block Gauss–Seidel while it is quick, then Newton's method in a proximal loop, and sweeps again if that fails. */
export async function solveFclib(problem: FclibProblem, options: FclibOptions = {}): Promise<FclibSolution> {
  refusePromise(problem);
  const { signal, onProgress, ...rest } = options;
  const { settings } = await checkSettings(rest);
  const methods = localMethodsFor(settings.method);
  const solution = await run(runMethods(problem, methods, settings), { signal, onProgress });
  host.showWarnings?.(solution.diagnostics);
  return solution;
}
