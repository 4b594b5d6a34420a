// Runs any method: limits, counts, history, progress, and the decision to stop.
import { type Certified, certify, contactResiduals } from '../contact/certificate.js';
import type { Decomposition } from '../formulations/feti/dual.js';
import type { Formulations } from '../formulations/index.js';
import { jumpOf } from '../contact/problem.js';
import { hasDrifted } from '../contact/rigid-modes/travel.js';
import { SingularMatrixError } from '../linalg/front.js';
import { add, maxNorm, relativeDistance, scale } from '../linalg/vector.js';
import { InputError } from '../runtime/errors.js';
import type { Task } from '../runtime/task.js';
import type { Ending } from './stop-reasons.js';
import { launch, type LaunchSettings, requireSize } from './start.js';
import { type AnyMethod, type Choices, hasDisplacements, type Iterate, type StepCounts } from '../solvers/method.js';
import { Watchdog } from './stall-detection.js';

export interface DriverSettings extends LaunchSettings {
  /** The bound on the certificate. Default 1e-8. */
  readonly tolerance?: number;
  /** Default: the method's own. */
  readonly maxIterations?: number;
  /** The `lambda` of a tight solution. The history then holds each iterate's true error. */
  readonly reference?: Float64Array;
  /** Keep every iterate's λ in the history. Default false. */
  readonly keepIterates?: boolean;
}

/** For the package's own use. */
export interface Observed {
  readonly observe?: (iterate: Iterate) => void;
}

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

export interface Run extends Certified {
  readonly stoppedBy: Ending;
  /** The last iterate if a stopping rule was met, and else the best one. */
  readonly lambda: Float64Array;
  readonly displacements: Float64Array[];
  readonly history: Step[];
  readonly decomposition?: Decomposition;
  readonly choices: Choices;
}

export const DEFAULT_TOLERANCE = 1e-8;

export function countSteps(history: readonly Pick<Step, 'kind' | 'innerSteps'>[]): StepCounts {
  const counts: StepCounts = {};
  for (const { kind, innerSteps } of history.filter((step) => step.kind !== 'start')) {
    for (const [name, count] of Object.entries({ [kind]: 1, ...innerSteps })) {
      counts[name] = (counts[name] ?? 0) + count;
    }
  }
  return counts;
}

function setsOf(
  { active }: Iterate,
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

export function* drive(forms: Formulations, method: AnyMethod, settings: DriverSettings & Observed): Task<Run> {
  const { tolerance = DEFAULT_TOLERANCE, maxIterations = method.maxIterations, paperTolerance, reference } = settings;
  const { problem } = forms;
  const size = problem.dimension * problem.gap.length;
  requireSize('reference', reference, size);
  const launched = yield* launch(forms, method, settings);
  const history: Step[] = [];
  const choices: Choices = { formulation: method.formulation, ...launched.choices };
  type Candidate = Pick<Iterate, 'lambda' | 'displacements'>;
  const examine = ({ lambda, displacements = launched.displacements(lambda) }: Candidate): Omit<Run, 'stoppedBy'> => ({
    lambda,
    displacements,
    history,
    choices,
    decomposition: launched.decomposition,
    ...certify(problem, displacements, lambda),
  });

  const unloaded = examine({ lambda: new Float64Array(size) });
  let { scales } = unloaded;
  let estimatesLength = true;
  if (!Number.isFinite(scales.length ** 2 + scales.force ** 2)) {
    throw new InputError('The displacements or forces overflow. Check the units of the loads and moduli.');
  }
  if (size === 0 && !hasDisplacements(method)) {
    return { ...unloaded, stoppedBy: unloaded.certificate.max <= tolerance ? 'certificate' : 'rounding' };
  }
  const unloadedJump = jumpOf(problem, unloaded.displacements);
  /** Without u, a full certificate costs a solve with K. Its contact part is free, given scales, and screens. */
  function screen({ lambda, gradient }: Iterate): number {
    // A λ, the part of the jump that the contact forces make, is a deformation.
    const length = Math.max(scales.length, estimatesLength ? maxNorm(add(unloadedJump, 1, gradient)) : 0);
    const force = Math.max(scales.force, maxNorm(lambda));
    return Math.max(...Object.values(contactResiduals(problem, lambda, scale(-1, gradient), { force, length })));
  }

  let best: Candidate & { violation: number } = { ...unloaded, violation: Infinity };
  let lastActive: Uint8Array | undefined;
  const giveUp = (stoppedBy: Ending): Run => ({ ...examine(best), stoppedBy });
  const watchdog = Watchdog.of(method);
  try {
    for (const iterate of launched.iterates) {
      const { kind, residual, trescaSolve, innerSteps, displacements } = iterate;
      const lambda = iterate.lambda.slice();
      let examined = displacements && examine({ lambda, displacements });
      const violation = examined?.certificate.max ?? screen(iterate);
      if (Number.isNaN(violation) || !Number.isFinite(maxNorm(lambda) ** 2 + maxNorm(iterate.gradient) ** 2)) {
        return giveUp('divergence');
      }
      if (violation < best.violation) best = { lambda, displacements, violation };

      const last = history.at(-1);
      const iteration = (last?.iteration ?? 0) + Number(kind !== 'start');
      history.push({
        iteration,
        kind,
        products: launched.products(),
        residual,
        violation,
        innerProducts: (last?.innerProducts ?? 0) + (iterate.innerProducts ?? 0),
        ...setsOf(iterate, lastActive, problem.dimension),
        ...(trescaSolve && { trescaSolve }),
        ...(innerSteps && { innerSteps }),
        ...(reference && { error: relativeDistance(reference, lambda) }),
        ...(settings.keepIterates && { lambda }),
      });
      settings.observe?.(iterate);
      lastActive = iterate.active;
      Object.assign(choices, iterate.choices);

      if (paperTolerance !== undefined) {
        if (residual <= paperTolerance) return { ...(examined ?? examine({ lambda })), stoppedBy: 'paper rule' };
      } else if (violation <= Math.max(tolerance, examined?.floor ?? 0)) {
        examined ??= examine({ lambda });
        const { certificate, floor } = examined;
        if (certificate.max <= tolerance) return { ...examined, stoppedBy: 'certificate' };
        // No further step would mend what travel rounds away, or an equilibrium that is the factorisation's doing.
        const isAtFloor = kind !== 'start' && certificate.max <= floor && !hasDrifted(problem, examined);
        if (isAtFloor || (!displacements && certificate.equilibrium === certificate.max)) {
          return { ...examined, stoppedBy: 'rounding' };
        }
        if (!displacements) {
          scales = examined.scales;
          estimatesLength = false;
          best = { lambda, violation: certificate.max };
        }
      }
      const trouble = iteration >= maxIterations ? 'iteration limit' : watchdog.verdict(lambda, best.violation);
      if (trouble) return giveUp(trouble);
      yield { stage: `${method.name}: step ${iteration}, residual ${violation.toExponential(1)}` };
    }
  } catch (error) {
    if (error instanceof SingularMatrixError) return giveUp('singular system');
    throw error;
  }
  return giveUp('stall');
}
