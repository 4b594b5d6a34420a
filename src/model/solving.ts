// From a prepared model to its solution.
import { type ContactProblem, jumpOf } from '../contact/problem.js';
import { multiply, type SparseMatrix } from '../linalg/sparse.js';
import { block, dot, norm, sum } from '../linalg/vector.js';
import { withWarnings } from '../runtime/diagnostic.js';
import type { Task } from '../runtime/task.js';
import { countSteps, DEFAULT_TOLERANCE, type Observed } from '../solvers/driver.js';
import { attempt } from './attempts.js';
import { contactResults } from './contact-results.js';
import { coarsenessWarnings } from './contact-warnings.js';
import type { SolverSettings } from './model.js';
import type { Prepared } from './prepared.js';
import type { Solution } from './solution.js';

/** The model's settings, with `overrides` on top. The two ways of giving ρ count as one. */
export function settingsOf(own: SolverSettings, overrides: SolverSettings): SolverSettings {
  const given = Object.fromEntries(Object.entries(overrides).filter(([, value]) => value !== undefined));
  const replacesRho = 'rho' in given || 'rhoFactor' in given;
  return { ...own, ...(replacesRho && { rho: undefined, rhoFactor: undefined }), ...given };
}

/** Measured from the first node, since a long rigid travel would drown it in rounding. */
function strainEnergy(K: SparseMatrix, u: Float64Array): number {
  const relative = u.map((value, i) => value - u[i % K.blockSize]);
  return dot(relative, multiply(K, relative)) / 2;
}

function largestDisplacement({ dimension: d }: ContactProblem, displacements: readonly Float64Array[]): number {
  let largest = 0;
  for (const u of displacements)
    for (let i = 0; i < u.length / d; i++) largest = Math.max(largest, norm(block(u, d, i)));
  return largest;
}

export function* solving(prepared: Prepared, overrides: SolverSettings & Observed): Task<Solution> {
  const { problem, forms } = prepared;
  const [start, builtBefore] = [performance.now(), sum(Object.values(forms.seconds))];
  const settings = settingsOf(prepared.settings, overrides);
  const { lambda, displacements: u, certificate, scales, history, ...run } = yield* attempt(prepared, settings);
  const { iteration: iterations = 0, products = 0, innerProducts = 0 } = history.at(-1) ?? {};
  const unknowns = sum(u.map(({ length }) => length));
  const builtNow = sum(Object.values(forms.seconds)) - builtBefore;
  const { formulation, linearSolver } = run.choices;
  const used = formulation === 'torn' ? 'torn' : linearSolver === 'multigrid' ? 'multigrid' : 'dual';
  const timings = {
    assembly: prepared.assemblySeconds,
    // A form that an earlier solve built counts too, but only the one that this solve needed.
    factorization: Math.max(builtNow, forms.seconds[used]),
    iteration: (performance.now() - start) / 1000 - builtNow,
  };
  const { tolerance = DEFAULT_TOLERANCE } = settings;
  const isConverged = certificate.max <= tolerance;
  const contacts = contactResults(prepared, lambda, jumpOf(problem, u), scales);
  const caveats = coarsenessWarnings(contacts);
  if (run.excused > tolerance) {
    caveats.push({
      code: 'rounding',
      message: `A stiff body moves far for its strain, so that doubles can show its equilibrium only to ${run.excused.toExponential(0)}.`,
    });
  }
  return {
    status: run.stoppedBy === 'no equilibrium' ? 'no-equilibrium' : isConverged ? 'converged' : 'not-converged',
    ...{
      stoppedBy: run.stoppedBy,
      method: run.method,
      choices: run.choices,
      iterations,
      products,
      innerProducts,
      unknowns,
    },
    stepCounts: countSteps(history),
    ...(run.decomposition && { decomposition: run.decomposition }),
    freeUnknowns: unknowns - sum(problem.bodies.map(({ fixed }) => sum(fixed))),
    ...{ seconds: sum(Object.values(timings)), timings, certificate },
    ...(prepared.units && { units: prepared.units }),
    strainEnergy: sum(problem.bodies.map(({ stiffness }, b) => strainEnergy(stiffness, u[b]))),
    maxDisplacement: largestDisplacement(problem, u),
    contacts,
    probes: prepared.probes.map((probe) => ({ body: probe.body, at: probe.at, displacement: [...probe.read(u)] })),
    ...withWarnings([...prepared.diagnostics, ...run.diagnostics, ...(isConverged ? caveats : [])]),
    bodies: prepared.bodies.map((body, b) => ({ ...body, displacement: u[b] })),
    ...{ lambda, history },
  };
}
