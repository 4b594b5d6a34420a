// What a tuning will vary, and what it holds fixed: the method, the settings, and the scale of each parameter.
import { methodsFor } from '../../driver/auto.js';
import { ignored } from '../../driver/ignored-settings.js';
import type { SolverSettings } from '../../model/model.js';
import type { Diagnostic } from '../../runtime/diagnostic.js';
import { at, findName, InputError } from '../../runtime/errors.js';
import { isPlain } from '../../runtime/plain-data.js';
import type { Task } from '../../runtime/task.js';
import type { Prepared } from '../../solve/prepared.js';
import { type AnyMethod, FACTOR_OF } from '../../solvers/method.js';
import { bareKey } from '../grid.js';
import { type CostMeasure, costMeasureOf } from './cost.js';
import { landmarksOf, PARAMETER_KEYS, parametersOf, type TunedKey } from './parameters.js';
import { NOTCHES_PER_OCTAVE, type Span, WIDEST_SPAN } from './search.js';

/** The least and the greatest value. */
export type Interval = readonly [number, number];

/** The names of parameters; or for each name the interval to search, which is null if the search is to find it. */
export type Varied = readonly string[] | Readonly<Record<string, Interval | null>>;

/** One parameter, as the search sees it. */
export interface Scale {
  readonly key: TunedKey;
  readonly default: number;
  readonly limit?: number;
  readonly span: Span;
  readonly valueAt: (notch: number) => number;
}

export interface TuningPlan {
  readonly method: AnyMethod;
  /** Those of every run. They give none of the varied parameters. */
  readonly settings: SolverSettings;
  readonly scales: readonly Scale[];
  readonly measure: CostMeasure;
  readonly diagnostics: readonly Diagnostic[];
}

/** A value is rounded before it is run, so that the number which is printed gives the cost which is printed. */
const VALUE_DIGITS = 3;
/** No method bears a factor beyond this or below its inverse, so that such a number is likely a stiffness. */
const MAX_FACTOR = 1e12;

function requireInterval(interval: unknown): void {
  const [low, high, ...more] = Array.isArray(interval) ? (interval as unknown[]) : [];
  const areNumbers = typeof low === 'number' && typeof high === 'number' && more.length === 0;
  if (!(areNumbers && 1 / MAX_FACTOR <= low && low < high && high <= MAX_FACTOR)) {
    throw new InputError('Give the least and then the greatest value to try, both between 1e-12 and 1e12.');
  }
}

/** The parameters to vary, each with its interval if one is given. `cTau` stands for `cTauFactor`, and so on. */
function chosenParameters(method: AnyMethod, own: readonly TunedKey[], vary: Varied): Map<TunedKey, Interval | null> {
  if (!Array.isArray(vary) && !isPlain(vary)) throw new InputError(`vary: Give a list, such as ['${own[0]}'].`);
  const entries = Array.isArray(vary) ? vary.map((name) => [String(name), null] as const) : Object.entries(vary);
  const chosen = new Map<TunedKey, Interval | null>();
  for (const [name, interval] of entries as [string, Interval | null][]) {
    at(`vary ${name}`, () => {
      const setting = findName(bareKey(name), PARAMETER_KEYS);
      const key = own.find((each) => each === setting || each === FACTOR_OF[setting as keyof typeof FACTOR_OF]);
      if (!key) {
        throw new InputError(
          `On this problem ${method.name} is tuned by ${own.join(' and ')}. A sweep varies any key.`,
        );
      }
      if (chosen.has(key)) throw new InputError('This parameter is varied twice.');
      if (interval && key !== setting) throw new InputError(`Give the interval for ${key}, which is free of units.`);
      if (interval !== null) requireInterval(interval);
      chosen.set(key, interval);
    });
  }
  if (chosen.size === 0) throw new InputError(`vary: Name a parameter, such as ${own[0]}.`);
  return chosen;
}

/** Notch 0 is the default, or the end of the interval that is nearest to it. */
function scaleOf(byDefault: number, interval: Interval | null): Pick<Scale, 'span' | 'valueAt'> {
  const [low, high] = interval ?? [0, Infinity];
  const clamped = (value: number): number => Math.max(low, Math.min(high, value));
  const origin = clamped(byDefault);
  const notchOf = (value: number): number => NOTCHES_PER_OCTAVE * Math.log2(value / origin);
  const rounded = (notch: number): number =>
    Number((origin * 2 ** (notch / NOTCHES_PER_OCTAVE)).toPrecision(VALUE_DIGITS));
  return {
    span: interval ? [Math.floor(notchOf(low)), Math.ceil(notchOf(high))] : WIDEST_SPAN,
    valueAt: (notch) => (notch === 0 ? origin : clamped(rounded(notch))),
  };
}

/** The settings that would override a varied parameter, or stop the runs at unequal accuracies. */
function settingsToDrop(keys: readonly TunedKey[]): Map<string, string> {
  const stiffnesses = Object.entries(FACTOR_OF).flatMap(([key, factor]) => (keys.includes(factor) ? [key] : []));
  const reason = "the search starts from the method's default";
  return new Map([
    ...[...keys, ...stiffnesses, 'rho', 'rhoFactor'].map((key) => [key, reason] as const),
    ['paperTolerance', 'costs are compared at one tolerance of the certificate'],
  ]);
}

/** Under `auto`, the method is the first that it would try. */
export function* planTuning(prepared: Prepared, given: SolverSettings, vary?: Varied): Task<TuningPlan> {
  const [method] = methodsFor(prepared.forms, given.method);
  if (prepared.problem.gap.length === 0) {
    throw new InputError('The model has no contact nodes, and so nothing to tune.');
  }
  const own = parametersOf(method, prepared);
  if (own.length === 0) {
    throw new InputError(`${method.name} has no parameter to tune. Name another method, such as ssn.`);
  }
  const chosen = chosenParameters(method, own, vary ?? own);
  const keys = own.filter((key) => chosen.has(key));

  const dropped = settingsToDrop(keys);
  const entries = Object.entries(given).filter(([, value]) => value !== undefined);
  const diagnostics = entries.flatMap(([key]) => (dropped.has(key) ? ignored('tune', key, `${dropped.get(key)}`) : []));
  const isAuto = (given.method ?? 'auto') === 'auto';
  const settings: SolverSettings = {
    ...(method.formulation === 'primal' && method.defaults),
    ...Object.fromEntries(entries.filter(([key]) => !dropped.has(key))),
    method: isAuto ? method.name : method,
  };

  const { defaults, limits, linearSolver } = yield* landmarksOf(prepared, method, settings);
  const scales = keys.map((key): Scale => {
    const byDefault = defaults[key];
    if (!byDefault) throw new InputError(`${method.name} must report its ${key} among the choices of its start.`);
    return { key, default: byDefault, limit: limits[key], ...scaleOf(byDefault, chosen.get(key) ?? null) };
  });
  return { method, settings, scales, measure: costMeasureOf(method, linearSolver), diagnostics };
}
