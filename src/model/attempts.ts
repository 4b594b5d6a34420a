// Which methods run on a prepared model, from where, and what is said of those that fail.
import { certify } from '../contact/certificate.js';
import { escape } from '../contact/equilibrium.js';
import { centred } from '../contact/idle.js';
import type { Diagnostic } from '../runtime/diagnostic.js';
import type { Task } from '../runtime/task.js';
import {
  DEFAULT_TOLERANCE,
  drive,
  type DriverSettings,
  type Observed,
  type Run,
  type Step,
} from '../solvers/driver.js';
import { describeEnding } from '../solvers/endings.js';
import { ignoredSettings } from '../solvers/ignored-settings.js';
import type { AnyMethod } from '../solvers/method.js';
import { methodsFor } from '../solvers/methods.js';
import type { SolverSettings } from './model.js';
import { interpolated } from './nested.js';
import type { Prepared } from './prepared.js';

export interface Attempt extends Run {
  readonly method: string;
  readonly diagnostics: Diagnostic[];
}

/** Appends a run's history to that of the runs before it. */
function continued(history: readonly Step[], more: readonly Step[]): Step[] {
  const { iteration = 0, products = 0, innerProducts = 0 } = history.at(-1) ?? {};
  const shifted = more.map((step) => ({
    ...step,
    iteration: iteration + step.iteration,
    products: products + step.products,
    innerProducts: innerProducts + step.innerProducts,
  }));
  return [...history, ...shifted];
}

export function* startOf(prepared: Prepared, settings: SolverSettings): Task<DriverSettings['start']> {
  if (settings.start !== 'nested') return settings.start;
  const coarser = yield* prepared.coarser();
  if (!coarser) return undefined;
  const run = yield* tryInTurn(coarser, {
    ...settings,
    reference: undefined,
    observe: undefined,
    linearSolver: undefined,
  });
  return interpolated(run, coarser, prepared);
}

/** Tries the methods that the settings call for, in turn, until one succeeds or the steps run out. */
function* tryInTurn(prepared: Prepared, settings: SolverSettings & Observed): Task<Attempt> {
  const { method: choice = 'auto', tolerance = DEFAULT_TOLERANCE, maxIterations: limit } = settings;
  const methods = methodsFor(prepared.forms, choice);
  const start = yield* startOf(prepared, settings);
  const diagnostics: Diagnostic[] = [];
  /** Settings are judged by the method that gave the answer. */
  function answerOf(run: Run & { method: AnyMethod }): Attempt {
    const ignored = ignoredSettings(prepared.forms, run.method, settings, run.choices);
    return { ...run, method: run.method.name, history, diagnostics: [...ignored, ...diagnostics] };
  }
  let [history, best]: [Step[], (Run & { method: AnyMethod })?] = [[]];
  for (let k = 0; ; k++) {
    const maxIterations = limit && limit - (history.at(-1)?.iteration ?? 0);
    const run = yield* drive(prepared.forms, methods[k], { ...settings, start, maxIterations });
    history = continued(history, run.history);
    if (!best || run.certificate.max < best.certificate.max) best = { ...run, method: methods[k] };
    if (run.stoppedBy === 'certificate' || run.certificate.max <= tolerance) return answerOf(best);

    const steps = run.history.at(-1)?.iteration ?? 0;
    const next =
      ['paper rule', 'rounding'].includes(run.stoppedBy) || steps === maxIterations ? undefined : methods.at(k + 1);
    const message =
      `${describeEnding(methods[k].name, run.stoppedBy, steps)}, with a certificate of ` +
      `${run.certificate.max.toExponential(1)} against the tolerance ${tolerance.toExponential()}.` +
      (next ? ` ${next.name} took over.` : '') +
      (run.stoppedBy === 'rounding' ? ' Slender bodies and very unequal stiffnesses need a looser tolerance.' : '');
    diagnostics.push({ code: next ? 'fallback' : 'not-converged', message });
    if (next) continue;
    const floating =
      run.stoppedBy === 'paper rule' ? [] : prepared.forms.problem.bodies.filter(({ motions }) => motions.length > 0);
    for (const { name } of floating) {
      diagnostics.push({
        code: 'not-converged',
        message: `Only contact holds ${JSON.stringify(name)}. It may have no equilibrium, as when it tips, rolls away or slips out of a clamp.`,
      });
    }
    return answerOf(best);
  }
}

/** A load that contact cannot balance is found before any method runs. The bodies then stay at rest. */
export function* attempt(prepared: Prepared, settings: SolverSettings): Task<Attempt> {
  const { problem, idle, forms } = prepared;
  const nameOf = (body: number): string => JSON.stringify(problem.bodies[body].name);
  const escaping = escape(problem);
  if (escaping) {
    const [{ name: method, formulation }] = methodsFor(forms, settings.method);
    const displacements = problem.bodies.map(({ prescribed }) => prescribed.slice());
    const lambda = new Float64Array(problem.dimension * problem.gap.length);
    const warning =
      `There is no equilibrium: the loads make ${nameOf(escaping.body)} ${escaping.name}, and contact cannot stop it. ` +
      'They pull it off, tip it or overcome friction. Add a support, or prescribe a displacement instead.';
    return {
      ...{ method, choices: { formulation }, stoppedBy: 'no equilibrium', history: [] },
      diagnostics: [{ code: 'no-equilibrium', message: warning }],
      ...{ lambda, displacements, ...certify(problem, displacements, lambda) },
    };
  }

  const run = yield* tryInTurn(prepared, settings);
  if (idle.length === 0) return run;
  const displacements = centred(problem, idle, run.displacements);
  const free = [...new Set(idle.map(({ body }) => body))].map((body): Diagnostic => {
    const names = idle.filter((motion) => motion.body === body).map(({ name }) => name);
    const message = `${nameOf(body)} is free to ${names.join(', ')}: nothing resists or drives that. The solution has none of it on average.`;
    return { code: 'free-motion', message };
  });
  return {
    ...run,
    displacements,
    ...certify(problem, displacements, run.lambda),
    diagnostics: [...free, ...run.diagnostics],
  };
}
