// Runs one method on a contact problem: starts it, drives it under the certificate, and keeps its history.
import type { Decomposition } from '../formulations/feti/operator.js';
import type { Formulations } from '../formulations/index.js';
import { relativeDistance } from '../linalg/vector.js';
import type { Task } from '../runtime/task.js';
import { type AnyMethod, type Choices, hasDisplacements, type Iterate } from '../solvers/method.js';
import { type Answer, CertificateJudge } from './certificate-judge.js';
import { DEFAULT_TOLERANCE, drive } from './driver.js';
import { setSizes, type Step } from './history.js';
import { Watchdog } from './stall-detection.js';
import { type LaunchSettings, requireSize, startMethod } from './start.js';
import type { Ending } from './stop-reasons.js';

export interface DriverSettings extends LaunchSettings {
  /** The bound on the certificate. Default: 1e-8. */
  readonly tolerance?: number;
  /** The limit on the number of steps. Default: the method's own. */
  readonly maxIterations?: number;
  /**
   * In the library, the `lambda` of a tight solution. The history then holds each iterate's true error. Default:
   * none.
   */
  readonly reference?: Float64Array;
  /** Whether the history keeps every iterate's λ. Default: `false`. */
  readonly keepIterates?: boolean;
}

/** For the package's own use. */
export interface Observed {
  /** Hears of each iterate, with its line of the history. The counts there begin anew with each run of a method. */
  readonly observe?: (iterate: Iterate, step: Step) => void;
}

/** Its answer is the last iterate if a stopping rule was met, and else the best one. */
export interface Run extends Answer {
  readonly stoppedBy: Ending;
  readonly history: Step[];
  readonly decomposition?: Decomposition;
  readonly choices: Choices;
}

export function* runMethod(forms: Formulations, method: AnyMethod, settings: DriverSettings & Observed): Task<Run> {
  const { tolerance = DEFAULT_TOLERANCE, maxIterations = method.maxIterations, paperTolerance, reference } = settings;
  const { problem } = forms;
  const size = problem.dimension * problem.gap.length;
  requireSize('reference', reference, size);
  const started = yield* startMethod(forms, method, settings);
  const judge = new CertificateJudge(problem, started.displacements, { tolerance, paperTolerance });
  const history: Step[] = [];
  const choices: Choices = { formulation: method.formulation, ...started.choices };
  const report = { history, choices, decomposition: started.decomposition };

  // Without contact nodes, a method that works on λ alone has nothing to do.
  if (size === 0 && !hasDisplacements(method)) {
    const answer = judge.withoutContact;
    return { ...answer, ...report, stoppedBy: answer.certificate.max <= tolerance ? 'certificate' : 'rounding' };
  }

  let lastActive: Uint8Array | undefined;
  function record(iterate: Iterate, iteration: number, violation: number): void {
    const { kind, residual, lambda, active, trescaSolve, innerSteps, innerProducts = 0 } = iterate;
    history.push({
      iteration,
      kind,
      products: started.products(),
      residual,
      violation,
      innerProducts: (history.at(-1)?.innerProducts ?? 0) + innerProducts,
      ...setSizes(active, lastActive, problem.dimension),
      ...(trescaSolve && { trescaSolve }),
      ...(innerSteps && { innerSteps }),
      ...(reference && { error: relativeDistance(reference, lambda) }),
      ...(settings.keepIterates && { lambda }),
    });
    settings.observe?.(iterate, history[history.length - 1]);
    lastActive = active;
    Object.assign(choices, iterate.choices);
  }

  const { ending, best } = yield* drive(started.iterates, {
    name: method.name,
    maxIterations,
    watchdog: Watchdog.of(method),
    judge: (iterate) => judge.verdict(iterate),
    record,
  });
  const answer = judge.accepted ?? (best ? judge.examine(best) : judge.withoutContact);
  return { ...answer, ...report, stoppedBy: ending };
}
