// A study over every combination of some values.
import type { ColumnTable } from 'arquero';
import { range } from '../linalg/vector.js';
import type { Model, SolverSettings } from '../model/model.js';
import { SETTING_NAMES } from '../model/settings.js';
import { snapshot } from '../model/snapshot.js';
import { isFinished } from '../solve/solution.js';
import { type Diagnostic, withWarnings } from '../runtime/diagnostic.js';
import { InputError, refusePromise } from '../runtime/errors.js';
import { host } from '../runtime/host.js';
import { requireOptions } from '../runtime/options.js';
import type { Case, Labels, Outcome, Report } from './case.js';
import { convertedColumn, landmarkColumn } from './columns.js';
import { type Axis, axesOf, type Grid, MAX_CASES, settingOf, variantAt } from './grid.js';
import { convertedLabels } from './quantities.js';
import { describe, warningsOfRows } from './study-warnings.js';
import { type Plan, reportsOf, STUDY_KEYS, type StudyOptions, tableOf } from './study.js';
import { PARAMETER_KEYS, type ParameterKey } from './tuning/parameters.js';

/** The settings are those of every case. */
export type SweepOptions = SolverSettings & StudyOptions;

interface SweepPlan extends Plan {
  /** What is doubtful in the grid, and so in every row. */
  readonly diagnostics?: readonly Diagnostic[];
}

const COUNTS = ['status', 'stoppedBy', 'method', 'iterations', 'products', 'certificate', 'seconds'] as const;
const ANSWERS = [
  'closed',
  'stick',
  'slip',
  'normalForce',
  'frictionForce',
  'dissipation',
  'maxPressure',
  'strainEnergy',
  'maxDisplacement',
] as const;

export const SWEPT_NUMBERS: readonly string[] = [...COUNTS.slice(3), ...ANSWERS];

/** One column for each component at each probe: `probe0x` and so on. */
function probeColumns({ probes }: Outcome): object {
  return Object.fromEntries(
    probes.flatMap(({ displacement }, p) => displacement.map((value, k) => [`probe${p}${'xyz'[k]}`, value])),
  );
}

/** The row of one case. Its answers are null unless the solve finished, so that they cannot pass for a solution's. */
function rowOf(labels: Labels, report: Report, ofGrid: readonly Diagnostic[] = []): object {
  const outcome = report.status === 'failed' ? undefined : report;
  const isSolved = outcome && isFinished(outcome);
  return {
    ...labels,
    ...Object.fromEntries(COUNTS.map((key) => [key, outcome?.[key] ?? null])),
    ...Object.fromEntries(ANSWERS.map((key) => [key, isSolved ? outcome[key] : null])),
    ...(isSolved && probeColumns(outcome)),
    ...(outcome?.lastHeld !== undefined && { lastHeld: outcome.lastHeld }),
    ...(report.status === 'failed' ? { status: report.status, message: report.message } : {}),
    ...(typeof outcome?.error === 'number' && { error: outcome.error }),
    ...(outcome?.lengthUnit && { lengthUnit: outcome.lengthUnit, forceUnit: outcome.forceUnit }),
    ...withWarnings([...ofGrid, ...(outcome?.diagnostics ?? [])]),
    ...labels,
  };
}

/** The parameter of the methods that an axis sets to its own values, if it does so. */
function parameterOf({ changes, labels }: Axis): ParameterKey | undefined {
  const keys = Object.keys(changes[0]).filter((key) => changes.every((change, k) => change[key] === labels[k]));
  return PARAMETER_KEYS.find((parameter) => keys.some((key) => settingOf(key) === parameter));
}

/** For each axis over such a parameter, the method's default and the limit of its theory, where it has them. */
function landmarkColumns(
  axes: readonly Axis[],
  parameters: readonly (ParameterKey | undefined)[],
  report: Report,
): object {
  const landmarks = report.status === 'failed' ? undefined : report.landmarks;
  const entries = parameters.flatMap((key, k): [string, number | undefined][] => [
    [landmarkColumn(axes[k].name, 'default'), key && landmarks?.defaults[key]],
    [landmarkColumn(axes[k].name, 'limit'), key && landmarks?.limits[key]],
  ]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

/** What must be built anew when a parameter changes, from the cheapest to the costliest. */
const REBUILDS = { nothing: 0, data: 1, factor: 2, mesh: 3 };

function rebuildFor(key: string): number {
  if (settingOf(key)) return REBUILDS.nothing;
  if (/mesh/i.test(key)) return REBUILDS.mesh;
  return /material|plane$/i.test(key) ? REBUILDS.factor : REBUILDS.data;
}

/** How much must be built anew when an axis moves. */
function rebuildCost({ changes }: Axis): number {
  return Math.max(REBUILDS.nothing, ...Object.keys(changes[0]).map(rebuildFor));
}

export async function sweepBy(
  model: Model,
  grid: Grid,
  settings: SolverSettings,
  plan: SweepPlan,
): Promise<ColumnTable> {
  refusePromise(model);
  if ('forms' in Object(model)) throw new InputError('A sweep takes the model itself, not the result of prepare.');
  const axes = axesOf(grid);
  const count = axes.reduce((product, { labels }) => product * labels.length, 1);
  if (count > MAX_CASES) throw new InputError(`The grid has ${count} cases, and the limit is ${MAX_CASES}.`);
  const points = axes.reduce<number[][]>(
    (list, { labels }) => list.flatMap((places) => range(labels.length).map((place) => [...places, place])),
    [[]],
  );
  // The costliest axis moves least often, so that neighbours share their factor.
  const slowestFirst = range(axes.length).sort((a, b) => rebuildCost(axes[b]) - rebuildCost(axes[a]));
  const order = points.toSorted((p, q) => slowestFirst.map((k) => p[k] - q[k]).find(Boolean) ?? 0);
  const labelsAt = (places: number[]): Labels =>
    Object.fromEntries(axes.map((axis, k) => [axis.name, axis.labels[places[k]]]));
  const parameters = axes.map(parameterOf);
  const caseAt = (places: number[]): Case => ({
    labels: labelsAt(places),
    ...variantAt({ model, settings }, axes, places),
    ...(parameters.some(Boolean) && { withLandmarks: true }),
  });
  const cases = snapshot(order.map(caseAt));

  const { trueError = false, workers = host.cores } = plan;
  // By default the first second's cases run in this thread, so that a short sweep does not wait for workers to start.
  const secondsHere = plan.workers || plan.delegate ? 0 : 1;
  const reports = await reportsOf(cases, { ...plan, trueError, workers, secondsHere, keepGoing: true });
  const [first] = reports;
  if (first.status === 'failed' && reports.every((report) => report.status === 'failed' && report.isBadInput)) {
    throw new InputError(`${describe(cases[0].labels)}: ${first.message}`);
  }
  const rowAt = (k: number): object => ({
    ...rowOf(cases[k].labels, reports[k], plan.diagnostics),
    ...landmarkColumns(axes, parameters, reports[k]),
  });
  const rows = new Map(order.map((places, k) => [places, rowAt(k)]));
  const converted = await Promise.all(axes.map((axis) => convertedLabels(axis, cases[0].model)));
  const convertedAt = (places: number[]): Labels =>
    Object.fromEntries(
      converted.flatMap((numbers, k) => (numbers ? [[convertedColumn(axes[k].name), numbers[places[k]]]] : [])),
    );
  const inGridOrder = points.map((places) => ({ ...rows.get(places), ...convertedAt(places) }));
  host.showWarnings?.(warningsOfRows(inGridOrder, Object.keys(grid)));
  return tableOf(inGridOrder);
}

/**
 * Solves a model for every combination of the values in `grid`, into one row each. A case that is bad input gets the
 * status `'failed'` and a `message`; only if all are does the sweep reject.
 */
export async function sweep(model: Model, grid: Grid, options: SweepOptions = {}): Promise<ColumnTable> {
  requireOptions(options, [...SETTING_NAMES, ...STUDY_KEYS]);
  const { signal, onProgress, trueError, records, workers, ...settings } = options;
  return sweepBy(model, grid, settings, { signal, onProgress, trueError, records, workers });
}
