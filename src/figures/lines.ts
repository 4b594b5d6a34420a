// Figures of curves: the columns of a table, and the histories of iterations.
import type { Table } from 'arquero';
import type { Shape } from 'plotly.js-dist';
import { range } from '../linalg/vector.js';
import type { Solution } from '../solve/solution.js';
import { InputError, unknownName } from '../runtime/errors.js';
import { checkOptions, warnOfIgnored } from '../runtime/options.js';
import { failureTraces } from './failures.js';
import type { Figure } from './figure.js';
import { landmarkLine, landmarksIn } from './landmarks.js';
import { FIGURE_KINDS } from './options.js';
import { checkTableFigure, columnTitle, hasFailed, type Row, tableRows, withNumbersAlong } from './rows.js';
import { axis, label, layout, lineStyles, rounded } from './theme.js';

export interface LinesOptions {
  readonly title?: string;
  /** The columns along the axes. Each column in `y` is a curve. */
  readonly x: string;
  readonly y: string | readonly string[];
  /** A column whose values tell curves apart. */
  readonly by?: string;
  /** Default: the names of the columns. */
  readonly xTitle?: string;
  readonly yTitle?: string;
  /** The logarithmic axes. Default: `'x'` if its values are in equal ratios, as those of a `logRange` are. */
  readonly log?: 'x' | 'y' | 'xy';
}

/** On a curve with more points, the markers would hide the line. */
const MAX_MARKERS = 40;
/** A logarithmic axis over fewer decades than this has ticks at 1, 2 and 5. A longer one has at most so many ticks. */
const FEW_DECADES = 2.5;
const MAX_LOG_TICKS = 8;
/** Ratios whose logarithms differ by less than this share are equal but for rounding. */
const RATIO_TOLERANCE = 1e-6;
/** In pixels: the figure without its strip of failures, and one lane of that strip. */
const PLOT_HEIGHT = 380;
const LANE_HEIGHT = 14;
/** The room between the strip and the curves, as a share of the height. */
const STRIP_GAP = 0.02;

/** Over a few decades plotly would label its ticks with single digits. */
export function logAxis(values: readonly number[]): object {
  const exponents = values
    .filter((value) => value > 0)
    .map(Math.log10)
    .sort((a, b) => a - b);
  const low = Math.floor(exponents[0]);
  const span = exponents[exponents.length - 1] - exponents[0];
  if (!(span < FEW_DECADES)) return { type: 'log', dtick: Math.ceil(span / MAX_LOG_TICKS) || 1 };
  const tickvals = [0, 1, 2, 3].flatMap((decade) => [1, 2, 5].map((digit) => rounded(digit * 10 ** (low + decade))));
  return { type: 'log', tickvals, ticktext: tickvals.map(String) };
}

/** Any text or list is read by the letters x and y in it. */
function checkLog(name: string, log: unknown): void {
  if (log === undefined || log === null) return;
  const { message } = unknownName('axes', log as string, ['x', 'y', 'xy']);
  if (typeof log !== 'string' && !Array.isArray(log)) throw new InputError(`log: ${message}`);
  if (!/^[xy,]*$/.test(String(log))) warnOfIgnored(name, `log: ${message}`);
}

/** The axis of the strip of failures, its height, and the room that it leaves for the curves. */
function failureStrip(lanes: number): { axis: object; pixels: number; below: object } {
  const pixels = lanes && LANE_HEIGHT * (lanes + 1);
  const top = 1 - pixels / (PLOT_HEIGHT + pixels);
  const ticks = { tickvals: [(lanes - 1) / 2], ticktext: ['no answer'], range: [lanes - 0.3, -0.7] };
  return {
    axis: { ...ticks, domain: [top, 1], showgrid: false, zeroline: false, fixedrange: true, automargin: true },
    pixels,
    below: lanes > 0 ? { domain: [0, top - STRIP_GAP] } : {},
  };
}

/** A default that only one curve has is drawn in that curve's colour. */
function defaultLines(curves: readonly { values: number[]; color: string }[]): Partial<Shape>[] {
  return [...new Set(curves.flatMap(({ values }) => values))].map((value) => {
    const owners = curves.filter(({ values }) => values.includes(value));
    return landmarkLine('default', value, owners.length === 1 ? owners[0].color : undefined);
  });
}

export function curvesOf(rows: readonly Row[], { x, y, by, log, ...titles }: LinesOptions): Figure {
  const columns = [y].flat();
  const groups = [...new Set(rows.map((row) => by && row[by]))];
  const curveName = (group: unknown, column: string): string => {
    if (!by) return column;
    const parts = columns.length > 1 ? [String(group), column] : [String(group)];
    return parts.filter((part) => part !== '').join(', ');
  };
  const curves = groups.flatMap((group) => {
    const own = rows.filter((row) => !by || row[by] === group);
    return columns.map((column) => ({ name: curveName(group, column), column, rows: own }));
  });
  const styles = lineStyles(curves.map(({ name }) => name));
  const plotValue = (row: Row, column: string): unknown => {
    const value = row[column];
    if (typeof value === 'number') return rounded(value, 7);
    return typeof value === 'string' ? label(value) : null;
  };
  const data = curves.map(({ name, column, rows: own }, k): object => ({
    type: 'scatter',
    name: label(name),
    line: styles[k],
    mode: own.length > MAX_MARKERS ? 'lines' : 'lines+markers',
    x: own.map((row) => plotValue(row, x)),
    y: own.map((row) => (hasFailed(row) ? null : plotValue(row, column))),
  }));
  // A failed run has no cost to compare. It is marked in a strip above the plot, which has a lane for each curve.
  const failing = range(curves.length).filter((k) => curves[k].rows.some(hasFailed));
  const marks = failing.flatMap((k, lane) =>
    curves[k].rows.filter(hasFailed).map((row) => ({ row, x: plotValue(row, x), y: lane, color: styles[k].color })),
  );
  data.push(...failureTraces(marks, { yaxis: 'y2' }));
  const shapes = [
    ...defaultLines(curves.map(({ rows: own }, k) => ({ values: landmarksIn(own, x, 'default'), ...styles[k] }))),
    ...landmarksIn(rows, x, 'limit').map((value) => landmarkLine('limit', value)),
  ];

  const { xTitle = columnTitle(rows, x) } = titles;
  const { yTitle = columns.map((column) => columnTitle(rows, column)).join(', ') } = titles;
  const { title = `${titles.yTitle ?? columns.join(', ')} against ${titles.xTitle ?? x}` } = titles;
  const valuesIn = (own: readonly Row[], along: readonly string[]): number[] =>
    own.flatMap((row) => along.map((column) => Number(row[column])));
  const xValues = [...valuesIn(rows, [x]), ...shapes.map(({ x0 }) => Number(x0))];
  const yValues = valuesIn(
    rows.filter((row) => !hasFailed(row)),
    columns,
  );
  const strip = failureStrip(failing.length);
  return {
    data,
    layout: layout(title, PLOT_HEIGHT + strip.pixels, {
      xaxis: axis(label(xTitle), log?.includes('x') ? logAxis(xValues) : {}),
      yaxis: axis(label(yTitle), {
        ...(log?.includes('y') ? logAxis(yValues) : { rangemode: 'tozero' }),
        ...strip.below,
      }),
      ...(failing.length > 0 && { yaxis2: strip.axis }),
      ...(shapes.length > 0 && { shapes }),
      showlegend: data.length > 1,
    }),
  };
}

/** Whether the values are those of a `logRange`: three or more numbers in equal ratios. */
function hasEqualRatios(values: readonly unknown[]): boolean {
  const sorted = [...new Set(values)].map((value) => (typeof value === 'number' ? value : NaN)).sort((a, b) => a - b);
  const steps = sorted.slice(1).map((value, k) => Math.log(value / sorted[k]));
  return sorted[0] > 0 && steps.length >= 2 && steps.every((step) => Math.abs(step / steps[0] - 1) < RATIO_TOLERANCE);
}

/**
 * Curves from a table, such as a study's. A run that met no stopping rule is marked above them, by its kind. Over a
 * method's parameter, a sweep's curves show where the default is, and the limit of the theory.
 */
export function lines(table: Table, options: LinesOptions): Figure {
  options = checkTableFigure('lines', table, options, ['x', 'y', 'by', 'title', 'xTitle', 'yTitle', 'log']);
  checkLog('lines', options.log);
  const rows = tableRows(table, { x: options.x, y: options.y, by: options.by ?? [] });
  const measured = withNumbersAlong(options.x, rows);
  const isLogRange = hasEqualRatios(measured.map((row) => row[options.x]));
  return curvesOf(measured, { log: isLogRange ? 'x' : undefined, ...options });
}

const AXIS_TITLES = {
  iteration: 'step',
  products: 'products with A, all counted',
  error: 'true error ‖λ − λ*‖ / ‖λ*‖',
  residual: "residual of the paper's rule",
  violation: 'largest contact residual',
};

export interface ConvergenceOptions {
  readonly title?: string;
  /** Default `'iteration'`. */
  readonly x?: 'iteration' | 'products';
  /** Default: `'error'` if the runs were given a `reference`, else `'violation'`. */
  readonly y?: 'error' | 'residual' | 'violation';
  /** Default `'y'`. */
  readonly log?: 'y' | 'xy';
}

/** A run's name in the legend. */
function legendName(name: string, run: Pick<Solution, 'history'>): string {
  return hasFailed(run) ? `${name} (not converged)` : name;
}

/** The histories of some runs, by name. One that met no stopping rule is named as such. */
export function convergence(
  runs: Readonly<Record<string, Pick<Solution, 'history'>>>,
  options: ConvergenceOptions = {},
): Figure {
  if (Object.values(runs).some((run) => !Array.isArray(run?.history))) {
    throw new InputError('Name each run: convergence({ ssn: solution }).');
  }
  options = checkOptions('convergence', options, ['title', 'x', 'y', 'log'], FIGURE_KINDS);
  checkLog('convergence', options.log);
  const rows = Object.entries(runs).flatMap(([name, run]) =>
    run.history.map((step) => ({ ...step, name: legendName(name, run) })),
  );
  const hasErrors = rows.every(({ error }) => error !== undefined);
  const { title = 'Convergence', x = 'iteration', y = hasErrors ? 'error' : 'violation', log = 'y' } = options;
  if (y === 'error' && !hasErrors) {
    throw new InputError('True errors need the option reference: the lambda of a tight solution.');
  }
  for (const key of [x, y].filter((own) => !(own in AXIS_TITLES) && !rows.some((row) => own in row))) {
    warnOfIgnored('convergence', unknownName('quantity', key, Object.keys(AXIS_TITLES)).message);
  }
  const figure = curvesOf(rows, { title, x, y, by: 'name', log, xTitle: AXIS_TITLES[x], yTitle: AXIS_TITLES[y] });
  return { ...figure, layout: { ...figure.layout, showlegend: true } };
}
