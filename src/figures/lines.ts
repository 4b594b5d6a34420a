// Figures of curves: the columns of a table, and the histories of iterations.
import type { Table } from 'arquero';
import { maxNorm } from '../linalg/vector.js';
import type { Solution } from '../solve/solution.js';
import { InputError, unknownName } from '../runtime/errors.js';
import { checkOptions, warnOfIgnored } from '../runtime/options.js';
import type { Figure } from './figure.js';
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
  /** The logarithmic axes. Default: none. */
  readonly log?: 'x' | 'y' | 'xy';
}

/** On a curve with more points, the markers would hide the line. */
const MAX_MARKERS = 40;
/** A logarithmic axis over fewer decades than this has ticks at 1, 2 and 5. A longer one has at most so many ticks. */
const FEW_DECADES = 2.5;
const MAX_LOG_TICKS = 8;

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

function plot(rows: readonly Row[], { x, y, by, log, ...titles }: LinesOptions): Figure {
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
  // A failure with no value of its own is marked along the top.
  const highest = (column: string): number => maxNorm(rows.map((row) => Number(row[column]) || 0));
  const failures = curves.flatMap(({ column, rows: own }, k) =>
    own.filter(hasFailed).map((row) => ({
      x: plotValue(row, x),
      y: plotValue(row, column) ?? highest(column),
      color: styles[k].color,
      text: row.stoppedBy ?? row.status,
    })),
  );
  if (failures.length > 0) {
    data.push({
      type: 'scatter',
      mode: 'markers',
      name: 'no convergence',
      x: failures.map((failure) => failure.x),
      y: failures.map((failure) => failure.y),
      text: failures.map((failure) => failure.text),
      marker: { symbol: 'x', size: 10, color: failures.map((failure) => failure.color) },
    });
  }

  const { xTitle = columnTitle(rows, x) } = titles;
  const { yTitle = columns.map((column) => columnTitle(rows, column)).join(', ') } = titles;
  const { title = `${titles.yTitle ?? columns.join(', ')} against ${titles.xTitle ?? x}` } = titles;
  const axisScale = (name: 'x' | 'y', along: readonly string[]): object => {
    if (log?.includes(name)) return logAxis(rows.flatMap((row) => along.map((column) => Number(row[column]))));
    return name === 'y' ? { rangemode: 'tozero' } : {};
  };
  return {
    data,
    layout: layout(title, 380, {
      xaxis: axis(label(xTitle), axisScale('x', [x])),
      yaxis: axis(label(yTitle), axisScale('y', columns)),
      showlegend: data.length > 1,
    }),
  };
}

/** Curves from a table, such as a study's. A run that met no stopping rule is marked by a cross. */
export function lines(table: Table, options: LinesOptions): Figure {
  options = checkTableFigure('lines', table, options, ['x', 'y', 'by', 'title', 'xTitle', 'yTitle', 'log']);
  checkLog('lines', options.log);
  const rows = tableRows(table, { x: options.x, y: options.y, by: options.by ?? [] });
  return plot(withNumbersAlong(options.x, rows), options);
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
  const figure = plot(rows, { title, x, y, by: 'name', log, xTitle: AXIS_TITLES[x], yTitle: AXIS_TITLES[y] });
  return { ...figure, layout: { ...figure.layout, showlegend: true } };
}
