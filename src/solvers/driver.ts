// Runs any method: limits, counts, history, progress, and the decision to stop.
import { type Certificate, certify, contactResiduals, type Scales, withContactScales } from '../contact/certificate.js';
import type { DualProblem } from '../contact/dual.js';
import { type ContactProblem, lawsOf } from '../contact/problem.js';
import { SingularMatrixError } from '../linalg/front.js';
import { maxNorm, relativeDistance, scale } from '../linalg/vector.js';
import { InputError } from '../runtime/errors.js';
import type { Task } from '../runtime/task.js';
import { leeGuess } from './lee.js';
import type { Iterate, Method, MethodSettings } from './method.js';
import { successiveApproximations } from './successive-approximations.js';
import { Watchdog } from './watchdog.js';

export interface DriverSettings extends MethodSettings {
  /** The bound on the certificate. Default 1e-8. */
  readonly tolerance?: number;
  /** Default: the method's own. */
  readonly maxIterations?: number;
  /** The first multipliers: zero (the default), Lee's guess, or the `lambda` of an earlier solution. */
  readonly start?: 'zero' | 'lee' | Float64Array;
  /** Under successive approximations, the factor by which each Tresca solve lowers its error. Default 1e-3. */
  readonly trescaReduction?: number;
  /** The `lambda` of a tight solution. The history then holds each iterate's true error. */
  readonly reference?: Float64Array;
  /** Keep every iterate's λ in the history. Default false. */
  readonly keepIterates?: boolean;
}

/** One line of the history. Line 0 is the start, and counts are running totals. */
export interface Step {
  readonly iteration: number;
  readonly kind: string;
  /** Every product with A, or solve with K, that the method took. */
  readonly products: number;
  /** Those of its inner solver alone. */
  readonly innerProducts: number;
  /** What the paper's stopping rule measures. */
  readonly residual: number;
  /** The largest of the certificate's four contact residuals, with estimated scales. */
  readonly violation: number;
  /** ‖λ − reference‖ / ‖reference‖ */
  readonly error?: number;
  /** The sizes of the step's active sets. */
  readonly closed?: number;
  readonly sticking?: number;
  readonly trescaSolve?: number;
  readonly lambda?: Float64Array;
}

export type Ending =
  'certificate' | 'paper rule' | 'iteration limit' | 'cycle' | 'stall' | 'divergence' | 'singular system';

export interface Run {
  readonly stoppedBy: Ending;
  /** The last iterate if a stopping rule was met, and else the best one. */
  readonly lambda: Float64Array;
  readonly displacements: Float64Array[];
  readonly certificate: Certificate;
  readonly scales: Scales;
  readonly history: Step[];
}

export const DEFAULT_TOLERANCE = 1e-8;

/** A method's iterates on a problem, with successive approximations around it if the law calls for them. */
export function iteratesOf(
  dual: DualProblem,
  method: Method,
  settings: DriverSettings,
): Generator<Iterate, void, void> {
  const { start = 'zero', trescaReduction = 1e-3 } = settings;
  for (const [name, vector] of Object.entries({ start, reference: settings.reference })) {
    if (typeof vector !== 'object' || vector.length === dual.b.length) continue;
    throw new InputError(
      `${name}: It has ${vector.length} entries, and this problem has ${dual.b.length} multipliers.`,
    );
  }
  const isFixedPoint = method.law === 'tresca' && lawsOf(dual.friction).includes('coulomb');
  const iterate = isFixedPoint ? successiveApproximations(method.iterate, trescaReduction) : method.iterate;
  return iterate(dual, settings, start === 'zero' ? undefined : start === 'lee' ? leeGuess(dual) : start);
}

/** The same problem, with a count of the work asked of it. */
function counting(dual: DualProblem): { counted: DualProblem; products: () => number } {
  let products = 0;
  const count =
    <Result>(action: (x: Float64Array) => Result) =>
    (x: Float64Array): Result => (products++, action(x));
  const A = { size: dual.A.size, apply: count((x) => dual.A.apply(x)) };
  return { counted: { ...dual, A, displacements: count((x) => dual.displacements(x)) }, products: () => products };
}

function setSizes({ active }: Iterate, d: number): Pick<Step, 'closed' | 'sticking'> {
  const count = (k: number): number | undefined => active?.reduce((sum, flag, j) => sum + (j % d === k ? flag : 0), 0);
  return { closed: count(0), sticking: count(1) };
}

export function* drive(
  problem: ContactProblem,
  dual: DualProblem,
  method: Method,
  settings: DriverSettings,
): Task<Run> {
  const { tolerance = DEFAULT_TOLERANCE, maxIterations = method.maxIterations, paperTolerance, reference } = settings;
  const history: Step[] = [];
  const examine = (lambda: Float64Array): Omit<Run, 'stoppedBy'> => {
    const displacements = dual.displacements(lambda);
    return { lambda, displacements, history, ...certify(problem, displacements, lambda) };
  };

  // A full certificate costs a solve with K. Its contact part costs nothing given its scales, and screens the iterates.
  const withoutContact = examine(new Float64Array(dual.b.length));
  if (
    !Number.isFinite(
      withoutContact.certificate.max + withoutContact.scales.length ** 2 + withoutContact.scales.force ** 2,
    )
  ) {
    throw new InputError('The displacements or forces overflow. Check the units of the loads and moduli.');
  }
  if (dual.b.length === 0) {
    return { ...withoutContact, stoppedBy: withoutContact.certificate.max <= tolerance ? 'certificate' : 'stall' };
  }
  let { scales } = withoutContact;
  let best = { lambda: withoutContact.lambda, violation: Infinity };
  const giveUp = (stoppedBy: Ending): Run => ({ ...examine(best.lambda), stoppedBy });

  const { counted, products } = counting(dual);
  const watchdog = new Watchdog(Math.max(25, method.maxIterations / 20));
  try {
    if (method.formulation === 'condensed') yield* dual.condense();
    for (const iterate of iteratesOf(counted, method, settings)) {
      const { kind, residual, trescaSolve } = iterate;
      const [lambda, jump] = [iterate.lambda.slice(), scale(-1, iterate.gradient)];
      if (!Number.isFinite(maxNorm(lambda) + maxNorm(jump))) return giveUp('divergence');
      const residuals = contactResiduals(problem, lambda, jump, withContactScales(problem, lambda, scales));
      const violation = Math.max(...Object.values(residuals));
      if (violation < best.violation) best = { lambda, violation };

      const last = history.at(-1);
      const iteration = (last?.iteration ?? 0) + Number(kind !== 'start');
      history.push({
        ...{ iteration, kind, products: products(), residual, violation },
        innerProducts: (last?.innerProducts ?? 0) + (iterate.innerProducts ?? 0),
        ...setSizes(iterate, problem.dimension),
        ...(trescaSolve && { trescaSolve }),
        ...(reference && { error: relativeDistance(reference, lambda) }),
        ...(settings.keepIterates && { lambda }),
      });

      if (paperTolerance !== undefined) {
        if (residual <= paperTolerance) return { ...examine(lambda), stoppedBy: 'paper rule' };
      } else if (violation <= tolerance) {
        const examined = examine(lambda);
        if (examined.certificate.max <= tolerance) return { ...examined, stoppedBy: 'certificate' };
        // Equilibrium is the factorisation's doing, and no further step would mend it.
        if (examined.certificate.equilibrium === examined.certificate.max) return { ...examined, stoppedBy: 'stall' };
        [scales, best] = [examined.scales, { lambda, violation: examined.certificate.max }];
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
