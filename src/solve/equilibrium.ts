// Finds the equilibrium of a prepared model, or shows that it has none.
import { certify } from '../contact/certificate.js';
import { jumpOf } from '../contact/problem.js';
import { unbalancedMotion } from '../contact/rigid-modes/equilibrium-test.js';
import { centred } from '../contact/rigid-modes/unresisted-motions.js';
import { methodsFor } from '../driver/auto.js';
import { DEFAULT_TOLERANCE } from '../driver/driver.js';
import { add, subtract } from '../linalg/vector.js';
import type { SolverSettings } from '../model/model.js';
import type { Diagnostic } from '../runtime/diagnostic.js';
import type { Task } from '../runtime/task.js';
import { type Attempt, withFallback } from './fallback.js';
import { freeMotionsOf, noEquilibrium } from './free-motions.js';
import type { Prepared } from './prepared.js';

/** A load that contact cannot balance is found before any method runs. The bodies then stay at rest. */
function atRest({ problem, forms, increments }: Prepared, settings: SolverSettings, diagnostic: Diagnostic): Attempt {
  const [{ name: method, formulation }] = methodsFor(forms, settings.method, increments?.length);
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

export function* findEquilibrium(prepared: Prepared, settings: SolverSettings): Task<Attempt> {
  const { problem, idle, forms } = prepared;
  const unbalanced = unbalancedMotion(problem);
  if (unbalanced) return atRest(prepared, settings, noEquilibrium(problem, unbalanced));

  const run = yield* withFallback(prepared, settings);
  const diagnostics = [...prepared.idleDiagnostics, ...run.diagnostics];
  const displacements = centred(problem, idle, run.displacements);
  // The methods saw the idle motions pinned. Taking those out of u changes the slips too.
  const jump =
    idle.length > 0
      ? add(run.jump, 1, subtract(jumpOf(problem, displacements), jumpOf(problem, run.displacements)))
      : run.jump;
  if (run.certificate.max > (settings.tolerance ?? DEFAULT_TOLERANCE) && run.stoppedBy !== 'paper rule') {
    return { ...run, displacements, jump, diagnostics };
  }

  const freed = freeMotionsOf(prepared, forms.problem, { ...run, displacements, jump });
  const driven = freed.diagnostics.find(({ code }) => code === 'no-equilibrium');
  if (driven) return atRest(prepared, settings, driven);
  return { ...run, ...freed, diagnostics: [...freed.diagnostics, ...diagnostics] };
}
