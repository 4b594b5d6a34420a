// Which methods run on a prepared model, from where, and what is said of those that fail.
import { certify } from '../contact/certificate.js';
import { unbalancedMotion } from '../contact/rigid-modes/equilibrium-test.js';
import { centred } from '../contact/rigid-modes/unresisted-motions.js';
import { jumpOf } from '../contact/problem.js';
import type { Diagnostic } from '../runtime/diagnostic.js';
import type { Task } from '../runtime/task.js';
import { DEFAULT_TOLERANCE, type DriverSettings, type Observed, type Step } from '../driver/driver.js';
import { continued, driveFar, type FarRun } from '../driver/far-travel.js';
import { describeEnding } from '../driver/stop-reasons.js';
import { ignoredSettings } from '../driver/ignored-settings.js';
import type { AnyMethod } from '../solvers/method.js';
import { methodsFor } from '../driver/auto.js';
import { freeMotionsOf, noEquilibrium } from './free-motions.js';
import type { SolverSettings } from '../model/model.js';
import { interpolated } from './nested-start.js';
import type { Prepared } from './prepared.js';

export interface Attempt extends FarRun {
  readonly method: string;
  readonly diagnostics: Diagnostic[];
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
  function answerOf(run: FarRun & { method: AnyMethod }): Attempt {
    const ignored = ignoredSettings(prepared.forms, run.method, settings, run.choices);
    return { ...run, method: run.method.name, history, diagnostics: [...ignored, ...diagnostics] };
  }
  let [history, best]: [Step[], (FarRun & { method: AnyMethod })?] = [[]];
  for (let k = 0; ; k++) {
    const maxIterations = limit && limit - (history.at(-1)?.iteration ?? 0);
    const run = yield* driveFar(prepared.forms, methods[k], { ...settings, start, maxIterations });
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
function atRest({ problem, forms }: Prepared, settings: SolverSettings, diagnostic: Diagnostic): Attempt {
  const [{ name: method, formulation }] = methodsFor(forms, settings.method);
  const displacements = problem.bodies.map(({ prescribed }) => prescribed.slice());
  const lambda = new Float64Array(problem.dimension * problem.gap.length);
  return {
    ...certify(problem, displacements, lambda),
    method,
    choices: { formulation },
    stoppedBy: 'no equilibrium',
    history: [],
    diagnostics: [diagnostic],
    lambda,
    displacements,
    deformations: displacements,
    jump: jumpOf(problem, displacements),
  };
}

export function* attempt(prepared: Prepared, settings: SolverSettings): Task<Attempt> {
  const { problem, idle, forms } = prepared;
  const escaping = unbalancedMotion(problem);
  if (escaping) return atRest(prepared, settings, noEquilibrium(problem, escaping));

  const run = yield* tryInTurn(prepared, settings);
  const diagnostics = [...prepared.idleDiagnostics, ...run.diagnostics];
  const displacements = centred(problem, idle, run.displacements);
  if (run.certificate.max > (settings.tolerance ?? DEFAULT_TOLERANCE) && run.stoppedBy !== 'paper rule') {
    return { ...run, displacements, diagnostics };
  }

  const freed = freeMotionsOf(prepared, forms.problem, { ...run, displacements });
  const driven = freed.diagnostics.find(({ code }) => code === 'no-equilibrium');
  if (driven) return atRest(prepared, settings, driven);
  return { ...run, ...freed, diagnostics: [...freed.diagnostics, ...diagnostics] };
}
