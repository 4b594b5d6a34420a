// From a prepared model to its solution.
import type { ContactProblem } from '../contact/problem.js';
import { rounded } from '../model/wording.js';
import { diagnose } from './diagnostics/diagnose.js';
import { multiply } from '../linalg/sparse.js';
import { block, dot, maxNorm, norm, sum } from '../linalg/vector.js';
import { type Diagnostic, withWarnings } from '../runtime/diagnostic.js';
import type { Task } from '../runtime/task.js';
import { DEFAULT_TOLERANCE } from '../driver/driver.js';
import { countSteps } from '../driver/history.js';
import type { Observed } from '../driver/run-method.js';
import { FACTOR_OF } from '../solvers/method.js';
import { findEquilibrium } from './equilibrium.js';
import type { Attempt } from './fallback.js';
import { contactResults } from './contact-results.js';
import type { SolverSettings } from '../model/model.js';
import type { Prepared } from './prepared.js';
import { isFinished, type Solution } from './solution.js';

/** The model's settings, with `overrides` on top. The two ways of giving ρ, c_n or c_τ count as one. */
export function settingsOf(own: SolverSettings, overrides: SolverSettings): SolverSettings {
  const given = Object.fromEntries(Object.entries(overrides).filter(([, value]) => value !== undefined));
  const replaced = Object.entries(FACTOR_OF).filter((pair) => pair.some((key) => key in given));
  return { ...own, ...Object.fromEntries(replaced.flat().map((key) => [key, undefined])), ...given };
}

/** Stresses that are computed from u keep fewer digits than this share if a body travels far for its strain. */
const MAX_STRESS_ROUNDING = 1e-4;

function roundingDiagnostics({ excused, displacements, scales }: Attempt, tolerance: number): Diagnostic[] {
  const found: Diagnostic[] = [];
  if (excused > tolerance) {
    const message = `A body is so slender or stiff that doubles can show its equilibrium only to ${excused.toExponential(0)}.`;
    found.push({ code: 'rounding', message });
  }
  const travel = maxNorm(displacements.map(maxNorm));
  if (Number.EPSILON * travel > MAX_STRESS_ROUNDING * scales.length) {
    const message =
      `A body travels ${rounded(travel)} and deforms by ${rounded(scales.length)}, so that the rounding of its gaps and ` +
      'displacements shows in the pressures and stresses. Draw it where it touches.';
    found.push({ code: 'rounding', message });
  }
  return found;
}

function largestDisplacement({ dimension: d }: ContactProblem, displacements: readonly Float64Array[]): number {
  let largest = 0;
  for (const u of displacements) {
    for (let i = 0; i < u.length / d; i++) largest = Math.max(largest, norm(block(u, d, i)));
  }
  return largest;
}

function formUsedBy({ choices }: Attempt): 'torn' | 'multigrid' | 'dual' {
  if (choices.formulation === 'torn') return 'torn';
  return choices.linearSolver === 'multigrid' ? 'multigrid' : 'dual';
}

function statusOf({ stoppedBy, certificate }: Attempt, tolerance: number): Solution['status'] {
  if (stoppedBy === 'no equilibrium') return 'no-equilibrium';
  return certificate.max <= tolerance ? 'converged' : 'not-converged';
}

export function* solvePrepared(prepared: Prepared, overrides: SolverSettings & Observed): Task<Solution> {
  const { problem, forms } = prepared;
  const start = performance.now();
  const builtBefore = sum(Object.values(forms.seconds));
  const settings = settingsOf(prepared.settings, overrides);
  const run = yield* findEquilibrium(prepared, settings);
  const { lambda, displacements: u, deformations, jump, certificate, scales, history } = run;
  const { iteration: iterations = 0, products = 0, innerProducts = 0 } = history.at(-1) ?? {};
  const unknowns = sum(u.map(({ length }) => length));
  const builtNow = sum(Object.values(forms.seconds)) - builtBefore;
  const timings = {
    assembly: prepared.assemblySeconds,
    // A form that an earlier solve built counts too, but only the one that this solve needed.
    factorization: Math.max(builtNow, forms.seconds[formUsedBy(run)]),
    iteration: (performance.now() - start) / 1000 - builtNow,
  };
  const { tolerance = DEFAULT_TOLERANCE } = settings;
  const status = statusOf(run, tolerance);
  const contacts = contactResults(prepared, lambda, jump, scales);
  const isAnswer = isFinished({ status, stoppedBy: run.stoppedBy });
  const caveats = isAnswer ? [...diagnose({ ...prepared, ...run }), ...roundingDiagnostics(run, tolerance)] : [];
  return {
    status,
    stoppedBy: run.stoppedBy,
    method: run.method,
    choices: run.choices,
    iterations,
    products,
    innerProducts,
    unknowns,
    stepCounts: countSteps(history),
    ...(run.decomposition && { decomposition: run.decomposition }),
    freeUnknowns: unknowns - sum(problem.bodies.map(({ fixed }) => sum(fixed))),
    seconds: sum(Object.values(timings)),
    timings,
    certificate,
    ...(prepared.units && { units: prepared.units }),
    strainEnergy: sum(
      problem.bodies.map(({ stiffness }, b) => dot(deformations[b], multiply(stiffness, deformations[b])) / 2),
    ),
    maxDisplacement: largestDisplacement(problem, u),
    contacts,
    probes: prepared.probes.map((probe) => ({ body: probe.body, at: probe.at, displacement: [...probe.read(u)] })),
    ...withWarnings([...prepared.diagnostics, ...run.diagnostics, ...caveats]),
    bodies: prepared.bodies.map((body, b) => ({ ...body, displacement: u[b] })),
    lambda,
    jump,
    history,
  };
}
