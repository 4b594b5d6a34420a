// Finds the parameters with which a method solves a model at the least cost.
import { checkModel } from '../../model/check-model.js';
import { withSettingNotes } from '../../model/input-diagnostics.js';
import type { Model, SolverSettings } from '../../model/model.js';
import { checkSettings } from '../../model/schema.js';
import { SETTING_NAMES } from '../../model/settings.js';
import { type Diagnostic, withWarnings } from '../../runtime/diagnostic.js';
import { InputError, refusePromise } from '../../runtime/errors.js';
import { host } from '../../runtime/host.js';
import { requireOptions } from '../../runtime/options.js';
import { type Monitor, MONITOR_KEYS, relabel, run, type Task } from '../../runtime/task.js';
import { preparing } from '../../solve/prepare.js';
import type { Prepared } from '../../solve/prepared.js';
import { settingsOf } from '../../solve/solve-prepared.js';
import { METHODS } from '../../solvers/index.js';
import { solveWithin } from './cost.js';
import type { ParameterValues } from './parameters.js';
import { planTuning, type Scale, type Varied } from './plan.js';
import { type Point, Search } from './search.js';
import type { TunedParameter, Tuning, TuningRow } from './tuning.js';

/** The settings are those of every run. */
export interface TuneOptions extends SolverSettings, Monitor {
  /** What to tune, as `['cTauFactor']`, or with an interval, as `{ cTauFactor: [0.1, 100] }`. Default: all there is. */
  readonly vary?: Varied;
}

/** A run that has lost, within so many notches of the best, makes that a value not to rely on. They are 9 %. */
const NEAR_NOTCHES = 2;

function parameterOf({ key, span, valueAt, limit, ...scale }: Scale, axis: number, search: Search): TunedParameter {
  const isFound = Number.isFinite(search.best.cost);
  const end = (direction: number): number => valueAt(search.edge(axis, direction).inside);
  return {
    key,
    default: scale.default,
    best: isFound ? valueAt(search.best.point[axis]) : null,
    range: isFound ? [end(-1), end(1)] : null,
    searched: [valueAt(span[0]), valueAt(span[1])],
    ...(limit && { limit }),
  };
}

/** Says if the best value of a parameter is a lucky one: beside a failure, or where no proof holds. */
function doubtsOn({ key, valueAt, limit = Infinity }: Scale, axis: number, search: Search): Diagnostic[] {
  const notch = search.best.point[axis];
  const best = valueAt(notch);
  const lost = [-1, 1]
    .flatMap((direction) => search.edge(axis, direction).outside ?? [])
    .filter((outside) => Math.abs(outside - notch) <= NEAR_NOTCHES);
  const messages: string[] = [];
  if (lost.length > 0) {
    messages.push(
      `The best ${key}, ${best}, may be luck: at ${lost.map(valueAt).join(' and ')} the run fails or costs over twice ` +
        'as much. For any other mesh or load, take a value well inside the range.',
    );
  }
  if (best > limit) {
    messages.push(
      `The best ${key}, ${best}, is above ${limit}, up to which convergence is proved. It may fail elsewhere.`,
    );
  }
  return messages.map((message) => ({ code: 'fragile-best', message }));
}

/** The settings as a problem file has them, with a method of ours by its name. */
function asWritten({ method, ...others }: SolverSettings): SolverSettings {
  return { method: METHODS.find((known) => known === method)?.name ?? method, ...others };
}

export function* tuning(given: Prepared, overrides: SolverSettings, vary?: Varied): Task<Tuning> {
  const plan = yield* planTuning(given, settingsOf(given.settings, overrides), vary);
  const { method, settings, scales, measure } = plan;
  const prepared = { ...given, settings };
  const rows: TuningRow[] = [];
  /** Those of the best run, or else of the default's. */
  let ofSolution: readonly Diagnostic[] = [];
  let least = Infinity;

  function* costOf(values: ParameterValues, budget: number): Task<number> {
    const place = Object.entries(values).map(([key, value]) => `${key} ${value}`);
    const solution = yield* relabel(solveWithin(prepared, values, measure, budget), ({ stage }) => ({
      stage: `run ${rows.length + 1}, ${place.join(', ')}: ${stage}`,
    }));
    const { status = 'not-converged', stoppedBy = 'given up' } = solution ?? {};
    const cost = solution?.status === 'converged' ? (solution.totals ?? solution)[measure] : Infinity;
    if (solution && (cost < least || rows.length === 0)) ofSolution = solution.diagnostics;
    least = Math.min(least, cost);
    rows.push({ ...values, status, stoppedBy, cost: Number.isFinite(cost) ? cost : null });
    return cost;
  }

  const defaults = Object.fromEntries(scales.map((scale) => [scale.key, scale.default]));
  const valuesAt = (point: Point): ParameterValues =>
    Object.fromEntries(scales.map(({ key, valueAt }, axis) => [key, valueAt(point[axis])]));
  const defaultCost = yield* costOf(defaults, Infinity);
  const search = new Search(
    scales.map(({ span }) => span),
    function* (point, budget) {
      const isDefault = scales.every((scale, axis) => scale.valueAt(point[axis]) === scale.default);
      return isDefault ? defaultCost : yield* costOf(valuesAt(point), budget);
    },
  );
  // No parameter can balance a load that contact cannot bear.
  if (rows[0].status !== 'no-equilibrium') yield* search.run();

  const isFound = Number.isFinite(search.best.cost);
  const doubts = isFound ? scales.flatMap((scale, axis) => doubtsOn(scale, axis, search)) : [];
  return {
    method: method.name,
    parameters: scales.map((scale, axis) => parameterOf(scale, axis, search)),
    cost: { measure, default: rows[0].cost, best: isFound ? search.best.cost : null },
    solver: isFound ? asWritten({ ...settings, ...valuesAt(search.best.point) }) : null,
    rows,
    ...withWarnings([...plan.diagnostics, ...ofSolution, ...doubts]),
  };
}

/**
 * Searches for the ρ, or the c_n and c_τ, with which a method reaches the certificate's tolerance at the least cost. It
 * starts from the method's default, and all its runs share one factorisation.
 */
export async function tune(model: Model | Prepared, options: TuneOptions = {}): Promise<Tuning> {
  refusePromise(model);
  if (typeof options !== 'object' || !options) {
    throw new InputError(`Give the options as an object, such as { method: 'ssn' }.`);
  }
  requireOptions(options, [...SETTING_NAMES, ...MONITOR_KEYS, 'vary']);
  const { signal, onProgress, vary, ...rest } = options;
  const monitor = { signal, onProgress };
  const { settings, notes } = await checkSettings(rest, model);
  const isPrepared = 'forms' in Object(model);
  const prepared = isPrepared ? (model as Prepared) : await run(preparing(await checkModel(model)), monitor);
  try {
    const result = await run(tuning(withSettingNotes(prepared, notes), settings, vary), monitor);
    host.showWarnings?.(result.diagnostics);
    return result;
  } finally {
    if (!isPrepared) prepared.release();
  }
}
