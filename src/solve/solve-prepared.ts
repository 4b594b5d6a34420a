// From a prepared model to its solution.
import { DEFAULT_TOLERANCE } from '../driver/driver.js';
import type { Observed } from '../driver/run-method.js';
import { sum } from '../linalg/vector.js';
import type { SolverSettings } from '../model/model.js';
import { withWarnings } from '../runtime/diagnostic.js';
import type { Task } from '../runtime/task.js';
import { type Choices, FACTOR_OF } from '../solvers/method.js';
import { caveatsOf, describeState } from './describe-state.js';
import { followHistory, type Untimed } from './load-history.js';
import type { Prepared } from './prepared.js';
import type { Solution } from './solution.js';
import { takeStep } from './state.js';

/** The model's settings, with `overrides` on top. The two ways of giving ρ, c_n or c_τ count as one. */
export function settingsOf(own: SolverSettings, overrides: SolverSettings): SolverSettings {
  const given = Object.fromEntries(Object.entries(overrides).filter(([, value]) => value !== undefined));
  const replaced = Object.entries(FACTOR_OF).filter((pair) => pair.some((key) => key in given));
  return { ...own, ...Object.fromEntries(replaced.flat().map((key) => [key, undefined])), ...given };
}

function formUsedBy({ formulation, linearSolver }: Choices): 'torn' | 'multigrid' | 'dual' {
  if (formulation === 'torn') return 'torn';
  return linearSolver === 'multigrid' ? 'multigrid' : 'dual';
}

function* solveStatic(prepared: Prepared, settings: SolverSettings & Observed): Task<Untimed> {
  const { tolerance = DEFAULT_TOLERANCE } = settings;
  const state = yield* takeStep(prepared, settings);
  return {
    ...describeState(state, tolerance),
    diagnostics: [...state.run.diagnostics, ...caveatsOf(state, tolerance)],
  };
}

export function* solvePrepared(prepared: Prepared, overrides: SolverSettings & Observed): Task<Solution> {
  const { forms, increments } = prepared;
  const start = performance.now();
  const builtBefore = sum(Object.values(forms.seconds));
  const settings = settingsOf(prepared.settings, overrides);
  const solution = yield* increments ? followHistory(prepared, increments, settings) : solveStatic(prepared, settings);

  const builtNow = sum(Object.values(forms.seconds)) - builtBefore;
  const timings = {
    assembly: prepared.assemblySeconds,
    // A form that an earlier solve built counts too, but only the one that this solve needed.
    factorization: Math.max(builtNow, forms.seconds[formUsedBy(solution.choices)]),
    iteration: (performance.now() - start) / 1000 - builtNow,
  };
  const warnings = withWarnings([...prepared.diagnostics, ...solution.diagnostics]);
  return { ...solution, seconds: sum(Object.values(timings)), timings, ...warnings };
}
