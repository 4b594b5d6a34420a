import { InputError } from '../runtime/errors.js';
import { host } from '../runtime/host.js';
import { finish, type Monitor, run, type Task } from '../runtime/task.js';
import { launch } from '../solvers/launch.js';
import type { Iterate } from '../solvers/method.js';
import { methodsFor } from '../solvers/methods.js';
import { startOf } from './attempts.js';
import type { Model, SolverSettings } from './model.js';
import { type Prepared, requirePrepared } from './prepared.js';
import { preparing } from './preparing.js';
import { checkModel, checkSettings } from './schema.js';
import type { Solution } from './solution.js';
import { settingsOf, solving } from './solving.js';

export type SolveOptions = SolverSettings & Monitor;

function withWarningsShown<Result extends Pick<Solution, 'diagnostics'>>(result: Result): Result {
  host.showWarnings?.(result.diagnostics);
  return result;
}

/** Meshes and assembles a model for many solves, which then share one factorisation. */
export async function prepare(model: Model, monitor: Monitor = {}): Promise<Prepared> {
  return withWarningsShown(await run(preparing(await checkModel(model)), monitor));
}

/**
 * Solves a model. The options override the model's own `solver` settings.
 * Bad input rejects with an InputError. A method that fails does not: see `status` and `warnings`.
 */
export async function solve(model: Model | Prepared, options: SolveOptions = {}): Promise<Solution> {
  if (typeof options !== 'object') throw new InputError(`Give the options as an object, such as { method: 'ssn' }.`);
  const { signal, onProgress, ...rest } = options;
  const settings = await checkSettings(rest, model);
  if (typeof model === 'object' && model !== null && 'forms' in model)
    return withWarningsShown(await run(solving(model, settings), options));
  const checked = await checkModel(model);
  function* fromScratch(): Task<Solution> {
    const prepared = yield* preparing(checked, settings.method ?? checked.solver.method);
    try {
      return yield* solving(prepared, settings);
    } finally {
      prepared.release();
    }
  }
  return withWarningsShown(await run(fromScratch(), { signal, onProgress }));
}

/** The iterates of a method, to step through with `next()`: first the start, then one per step. Nothing stops it. */
export function* steps(prepared: Prepared, options: SolverSettings = {}): Generator<Iterate, undefined, void> {
  requirePrepared(prepared);
  const settings = settingsOf(prepared.settings, options);
  const [method] = methodsFor(prepared.forms, settings.method);
  yield* finish(launch(prepared.forms, method, { ...settings, start: finish(startOf(prepared, settings)) })).iterates;
}
