// Solves an FCLIB problem, and judges the answer by that community's residual.
import { type FclibProblem, fclibResidual, localProblem, velocitiesAt } from '../formulations/fclib/problem.js';
import { type Diagnostic, withWarnings } from '../runtime/diagnostic.js';
import { host } from '../runtime/host.js';
import { foreignSettings, ignored } from '../driver/ignored-settings.js';
import type { SolveOptions } from './solve.js';
import { checkSettings } from '../model/schema.js';
import { norm, ratio } from '../linalg/vector.js';
import { InputError, refusePromise } from '../runtime/errors.js';
import { run, type Task } from '../runtime/task.js';
import { DEFAULT_TOLERANCE } from '../driver/driver.js';
import { describeEnding, type Ending } from '../driver/stop-reasons.js';
import { gaussSeidel } from '../solvers/gauss-seidel.js';
import type { LocalMethod } from '../solvers/method.js';
import { METHODS } from '../driver/auto.js';
import { Watchdog } from '../driver/stall-detection.js';
import { reduced } from '../formulations/fclib/reduce.js';

export type FclibOptions = Pick<
  SolveOptions,
  'method' | 'tolerance' | 'maxIterations' | 'rho' | 'rhoFactor' | 'cN' | 'cTau' | 'signal' | 'onProgress'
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
const MODEL_SETTINGS = ['start', 'paperTolerance', 'trescaReduction', 'threads', 'reference', 'keepIterates'] as const;

const LOCAL_METHODS = METHODS.filter((method): method is LocalMethod => method.formulation === 'local');

/** Sweeps are cheap, and beat Newton's steps for as long as so many of them halve the residual. */
const SWEEPS_TO_HALVE = 6;

function* solving(given: FclibProblem, methods: readonly LocalMethod[], options: SolveOptions): Task<FclibSolution> {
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

  function* follow(method: LocalMethod, whileQuick = false): Task<Ending> {
    const watchdog = Watchdog.of(method);
    const last = Math.min(maxIterations, history.length - 1 + (options.maxIterations ?? method.maxIterations));
    for (const { lambda: reactions, gradient, kind } of method.iterate(local, options, best.reactions)) {
      if (kind === 'start') continue;
      // The method's own velocities serve until they claim success.
      const claimed = fclibResidual(problem, reactions, gradient);
      const residual = claimed <= tolerance ? fclibResidual(problem, reactions) : claimed;
      if (!Number.isFinite(residual)) return 'divergence';
      const iteration = history.push({ iteration: history.length, kind, residual }) - 1;
      if (residual < best.residual) best = { reactions, residual, method };
      const ending =
        residual <= tolerance
          ? 'certificate'
          : iteration >= last
            ? 'iteration limit'
            : watchdog.verdict(reactions, residual);
      if (ending) return ending;
      if (whileQuick && residual > (history[iteration - SWEEPS_TO_HALVE]?.residual ?? Infinity) / 2) break;
      yield { stage: `${method.name}: step ${iteration}, residual ${residual.toExponential(1)}` };
    }
    return 'stall';
  }
  if (methods.length > 1 && best.residual > tolerance) yield* follow(gaussSeidel, true);
  for (const method of methods) {
    if (best.residual <= tolerance || history.length > maxIterations) break;
    const ending = yield* follow(method);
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
  if (residual > tolerance && residual < 100 * Number.EPSILON * imbalance) {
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
  const { method = 'auto' } = settings;
  if (typeof method !== 'string' && method.formulation !== 'local') {
    const names = LOCAL_METHODS.map(({ name }) => name).join(', ');
    throw new InputError(`${method.name} does not handle FCLIB problems. These do: auto, ${names}.`);
  }
  const methods = typeof method === 'string' ? LOCAL_METHODS : [method];
  const solution = await run(solving(problem, methods, settings), { signal, onProgress });
  host.showWarnings?.(solution.diagnostics);
  return solution;
}
