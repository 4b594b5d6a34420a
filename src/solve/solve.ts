import { InputError } from '../runtime/errors.js';
import { host } from '../runtime/host.js';
import { checkOptions, requireOptions } from '../runtime/options.js';
import { type Monitor, MONITOR_KEYS, run, type Task } from '../runtime/task.js';
import { withSettingNotes } from '../model/input-diagnostics.js';
import type { Model, SolverSettings } from '../model/model.js';
import type { Prepared } from './prepared.js';
import { preparing } from './prepare.js';
import { checkModel } from '../model/check-model.js';
import { checkSettings } from '../model/schema.js';
import { SETTING_NAMES } from '../model/settings.js';
import type { Solution } from './solution.js';
import { solvePrepared } from './solve-prepared.js';

export type SolveOptions = SolverSettings & Monitor;

function withWarningsShown<Result extends Pick<Solution, 'diagnostics'>>(result: Result): Result {
  host.showWarnings?.(result.diagnostics);
  return result;
}

/** Meshes and assembles a model for many solves, which then share one factorisation. */
export async function prepare(model: Model, monitor: Monitor = {}): Promise<Prepared> {
  checkOptions('prepare', monitor, MONITOR_KEYS);
  return withWarningsShown(await run(preparing(await checkModel(model)), monitor));
}

/**
 * Solves a model. The options override the model's own `solver` settings.
 * Bad input rejects with an InputError. A method that fails does not: see `status` and `warnings`.
 */
export async function solve(model: Model | Prepared, options: SolveOptions = {}): Promise<Solution> {
  if (typeof options !== 'object') throw new InputError(`Give the options as an object, such as { method: 'ssn' }.`);
  requireOptions(options, [...SETTING_NAMES, ...MONITOR_KEYS]);
  const { signal, onProgress, ...rest } = options;
  const { settings, notes } = await checkSettings(rest, model);
  if (typeof model === 'object' && model !== null && 'forms' in model) {
    return withWarningsShown(await run(solvePrepared(withSettingNotes(model, notes), settings), options));
  }
  const checked = await checkModel(model);
  function* fromScratch(): Task<Solution> {
    const prepared = yield* preparing(checked, settings.method ?? checked.solver.method);
    try {
      return yield* solvePrepared(withSettingNotes(prepared, notes), settings);
    } finally {
      prepared.release();
    }
  }
  return withWarningsShown(await run(fromScratch(), { signal, onProgress }));
}
