// The two halves of a solve, as tasks: what depends on the model alone, and what depends on the method.
import { dualize } from '../contact/dual.js';
import type { ContactProblem } from '../contact/problem.js';
import { multiply } from '../linalg/sparse.js';
import { block, dot, norm, sum } from '../linalg/vector.js';
import type { Task } from '../runtime/task.js';
import { DEFAULT_TOLERANCE, drive, type Ending, type Run, type Step } from '../solvers/driver.js';
import type { Method, MethodSettings } from '../solvers/method.js';
import { METHODS, methodsFor } from '../solvers/methods.js';
import { contactResults } from './contact-results.js';
import { discretize } from './discretize.js';
import type { SolverSettings } from './model.js';
import type { Prepared } from './prepared.js';
import type { CheckedModel } from './schema.js';
import type { Solution } from './solution.js';

const secondsSince = (start: number): number => (performance.now() - start) / 1000;

const ENDINGS: Readonly<Record<Exclude<Ending, 'certificate'>, string>> = {
  'paper rule': "stopped by its paper's rule",
  'iteration limit': 'reached its limit',
  cycle: 'fell into a cycle',
  stall: 'stopped improving',
  divergence: 'diverged',
  'singular system': 'met a singular system',
};

/** `method` is refused before the factorisation if it does not fit. */
export function* preparing(model: CheckedModel, method: string | Method = 'auto'): Task<Prepared> {
  const start = performance.now();
  const discretization = yield* discretize(model);
  methodsFor(discretization.problem, method);
  const assembly = secondsSince(start);
  const dualized = yield* dualize(discretization.problem);
  const timings = { assembly, factorization: secondsSince(start) - assembly };
  return { ...discretization, ...dualized, settings: model.solver, timings };
}

/** The model's settings, with `overrides` on top. The two ways of giving ρ count as one. */
export function settingsOf(own: SolverSettings, overrides: SolverSettings): SolverSettings {
  const given = Object.fromEntries(Object.entries(overrides).filter(([, value]) => value !== undefined));
  const replacesRho = 'rho' in given || 'rhoFactor' in given;
  return { ...own, ...(replacesRho && { rho: undefined, rhoFactor: undefined }), ...given };
}

function ignoredSettings(method: Method, settings: MethodSettings): string[] {
  const known = new Set(METHODS.flatMap((each) => each.settings));
  const ignored = [...known].filter((key) => settings[key] !== undefined && !method.settings.includes(key));
  return ignored.map((key) => `${method.name} has no setting ${key}, and ignored it.`);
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

/** Tries the methods that the settings call for, in turn, until one succeeds or the steps run out. */
function* attempt(prepared: Prepared, settings: SolverSettings): Task<Run & { method: string; warnings: string[] }> {
  const { method: choice = 'auto', tolerance = DEFAULT_TOLERANCE, maxIterations: limit } = settings;
  const methods = methodsFor(prepared.problem, choice);
  const warnings = ignoredSettings(methods[0], settings);
  let [history, best]: [Step[], (Run & { method: string })?] = [[]];
  for (let k = 0; ; k++) {
    const maxIterations = limit && limit - (history.at(-1)?.iteration ?? 0);
    const run = yield* drive(prepared.problem, prepared.dual, methods[k], { ...settings, maxIterations });
    history = continued(history, run.history);
    if (!best || run.certificate.max < best.certificate.max) best = { ...run, method: methods[k].name };
    if (run.stoppedBy === 'certificate' || run.certificate.max <= tolerance) return { ...best, history, warnings };

    const steps = run.history.at(-1)?.iteration ?? 0;
    const next = run.stoppedBy === 'paper rule' || steps === maxIterations ? undefined : methods.at(k + 1);
    warnings.push(
      `${methods[k].name} ${ENDINGS[run.stoppedBy]} at step ${steps}, with a certificate of ` +
        `${run.certificate.max.toExponential(1)} against the tolerance ${tolerance.toExponential()}.` +
        (next ? ` ${next.name} took over.` : ''),
    );
    if (!next) return { ...best, history, warnings };
  }
}

function largestDisplacement({ dimension: d }: ContactProblem, displacements: readonly Float64Array[]): number {
  let largest = 0;
  for (const u of displacements)
    for (let i = 0; i < u.length / d; i++) largest = Math.max(largest, norm(block(u, d, i)));
  return largest;
}

export function* solving(prepared: Prepared, overrides: SolverSettings): Task<Solution> {
  const start = performance.now();
  const { problem, dual } = prepared;
  const settings = settingsOf(prepared.settings, overrides);
  const { lambda, displacements: u, certificate, scales, history, ...run } = yield* attempt(prepared, settings);
  const { iteration: iterations = 0, products = 0, innerProducts = 0 } = history.at(-1) ?? {};
  const unknowns = sum(u.map(({ length }) => length));
  const timings = { ...prepared.timings, iteration: secondsSince(start) };
  return {
    status: certificate.max <= (settings.tolerance ?? DEFAULT_TOLERANCE) ? 'converged' : 'not-converged',
    ...{ stoppedBy: run.stoppedBy, method: run.method, iterations, products, innerProducts, unknowns },
    freeUnknowns: unknowns - sum(problem.bodies.map(({ fixed }) => sum(fixed))),
    ...{ seconds: sum(Object.values(timings)), timings, certificate },
    strainEnergy: sum(problem.bodies.map(({ stiffness }, b) => dot(u[b], multiply(stiffness, u[b])) / 2)),
    maxDisplacement: largestDisplacement(problem, u),
    contacts: contactResults(prepared, lambda, dual.jump(u), scales),
    probes: prepared.probes.map((probe) => ({ body: probe.body, at: probe.at, displacement: [...probe.read(u)] })),
    warnings: [...prepared.warnings, ...run.warnings],
    bodies: prepared.bodies.map((body, b) => ({ ...body, displacement: u[b] })),
    ...{ lambda, history },
  };
}
