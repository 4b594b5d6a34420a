// Values to vary in a model or its settings, for sweeps and explorers.
import { range } from '../linalg/vector.js';
import type { Model, SolverSettings } from '../model/model.js';
import { SETTING_NAMES } from '../model/settings.js';
import { snapshot } from '../model/snapshot.js';
import { settingsOf } from '../solve/solve-prepared.js';
import { at, InputError, matchName } from '../runtime/errors.js';
import { checkOptions } from '../runtime/options.js';
import { isPlain } from '../runtime/plain-data.js';

/** New values by their keys. A key is a setting, such as `cTau`, or a path, such as `contacts.0.friction.coefficient`. */
export type Changes = Readonly<Record<string, unknown>>;

export interface Parameter {
  readonly values: readonly unknown[];
  /** What a value changes. Default: the key that is the parameter's name. */
  set?(value: never): Changes;
  /** Where an explorer's slider starts. Default: the middle. */
  readonly start?: unknown;
}

/** For each name, a list of values. */
export type Grid = Readonly<Record<string, readonly unknown[] | Parameter>>;

/** A parameter as plain data. */
export interface Axis {
  readonly name: string;
  readonly labels: readonly (string | number | boolean)[];
  readonly changes: readonly Changes[];
  readonly start: number;
}

export interface Variant {
  readonly model: Model;
  readonly settings: SolverSettings;
}

export const MAX_CASES = 100_000;

/** The values of a range are rounded to so many digits, so that a label reads 0.3 and not 0.30000000000000004. */
const RANGE_DIGITS = 12;
/** A value below this share of a range's width is the rounding of 0. */
const ZERO_TOLERANCE = 1e-14;

function spaced(count: number, at: (share: number) => number): number[] {
  if (!(Number.isInteger(count) && count >= 2 && count <= MAX_CASES)) {
    throw new InputError(`A range has 2 to ${MAX_CASES} values, not ${count}.`);
  }
  return range(count).map((k) => Number(at(k / (count - 1)).toPrecision(RANGE_DIGITS)));
}

/** `count` values at equal distances, both ends included. */
export function linearRange(from: number, to: number, count: number): number[] {
  if (!Number.isFinite(from + to)) throw new InputError('A range needs a number at each end.');
  const noise = ZERO_TOLERANCE * Math.abs(to - from);
  return spaced(count, (share) => from + share * (to - from)).map((value) => (Math.abs(value) < noise ? 0 : value));
}

/** `count` values in equal ratios, both ends included. */
export function logRange(from: number, to: number, count: number): number[] {
  if (!(from > 0 && to > 0 && from + to < Infinity)) throw new InputError('A logarithmic range needs positive ends.');
  return spaced(count, (share) => from * (to / from) ** share);
}

function labelOf(value: unknown): string | number | boolean {
  if (typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean') return value;
  // A method of one's own, or a function, goes by its name.
  return (value as { name?: string } | null)?.name || (JSON.stringify(snapshot(value)) ?? String(value));
}

export function axesOf(grid: Grid): Axis[] {
  const axes = Object.entries(grid ?? {}).map(([name, given]) => {
    const parameter = (isPlain(given) ? given : { values: given }) as Parameter;
    checkOptions(name, parameter, ['values', 'set', 'start']);
    const values = ArrayBuffer.isView(parameter.values) ? Array.from(parameter.values) : parameter.values;
    if (!Array.isArray(values) || values.length === 0) throw new InputError(`${name}: Give a list of values.`);
    const labels = at(name, () => values.map(labelOf));
    const start = 'start' in parameter ? labels.indexOf(labelOf(parameter.start)) : values.length >> 1;
    if (start < 0) throw new InputError(`${name}.start: It is not among the values.`);
    return {
      name,
      labels,
      start,
      changes: values.map((value: unknown) => parameter.set?.(value as never) ?? { [name]: value }),
    };
  });
  if (axes.length === 0) throw new InputError('Name something to vary, such as { cTauFactor: [0.1, 1, 10] }.');
  refuseOverlaps(axes);
  return axes;
}

/** The setting that a key stands for, if it is one. */
export function settingOf(key: string): string | undefined {
  const name = bareKey(key);
  return /^(bodies|contacts|probes|plane|increments)\b/i.test(name)
    ? undefined
    : matchName('setting', name, SETTING_NAMES);
}

/** A setting may be named by its path in the model, as `solver.rhoFactor`. */
export const bareKey = (key: string): string => key.trim().replace(/^solver\./i, '');

const pathOf = (key: string): string[] => key.trim().match(/[^.[\]]+/g) ?? [];

/** An axis that overwrites what an earlier one sets would leave that one's column without effect. */
function refuseOverlaps(axes: readonly Axis[]): void {
  const targetOf = (key: string): string =>
    `${settingOf(key)?.replace(/Factor$/, '') ?? pathOf(key).join('.')}.`.toLowerCase();
  const targets = axes.map(({ changes }) => Object.keys(changes[0]).map(targetOf));
  targets.forEach((later, k) => {
    const first = targets.findIndex((earlier) => earlier.some((part) => later.some((whole) => part.startsWith(whole))));
    if (first >= 0 && first < k) {
      throw new InputError(`${axes[k].name}: It overwrites what ${axes[first].name} varies.`);
    }
  });
}

/** A copy that shares all it can with the original. Only the last key of the path may be new. */
function changed(whole: unknown, [key, ...rest]: readonly string[], value: unknown): unknown {
  if (key === undefined) return value;
  if (Array.isArray(whole)) {
    const index = Number(matchName('entry', key, Object.keys(whole)));
    return whole.with(index, changed(whole[index], rest, value));
  }
  if (!isPlain(whole)) throw new InputError(`There is nothing here with a part ${JSON.stringify(key)}.`);
  const isNew = rest.length === 0 && !Object.keys(whole).some((own) => own.toLowerCase() === key.toLowerCase());
  const own = isNew ? key : matchName('key', key, Object.keys(whole));
  return { ...whole, [own]: changed(whole[own], rest, value) };
}

/** The variant with each axis at the value that `places` gives for it. */
export function variantAt(base: Variant, axes: readonly Axis[], places: readonly number[]): Variant {
  let { model, settings } = base;
  for (const [key, value] of axes.flatMap(({ changes }, k) => Object.entries(changes[places[k]]))) {
    const setting = settingOf(key);
    if (setting) settings = settingsOf(settings, { [setting]: value });
    else model = at(key, () => changed(model, pathOf(key), value) as Model);
  }
  return { model, settings };
}
