// Figures that hold results against theory: values beside closed forms, and errors beside the slopes that they should have.
import type { Table } from 'arquero';
import type { Data } from 'plotly.js-dist';
import { range } from '../linalg/vector.js';
import { InputError } from '../runtime/errors.js';
import type { Figure } from './figure.js';
import { lines, type LinesOptions, logAxis } from './lines.js';
import { checkTableFigure, tableRows } from './rows.js';
import { COLOURS, label, rounded } from './theme.js';

export interface AgainstTheoryOptions extends Omit<LinesOptions, 'log'> {
  /** The closed forms, by their names in the legend, as functions of x. */
  readonly theory: Readonly<Record<string, (x: number) => number>>;
}

export interface ErrorRatesOptions extends Omit<LinesOptions, 'log'> {
  /** Each gets a line along which the error is x to that power. */
  readonly slopes: readonly number[];
}

/** With so many points a curve looks smooth, also where its tangent is vertical. */
const SAMPLES = 400;
/** Hollow markers of different shapes leave each other, and the curve, in view. */
const SYMBOLS = ['circle-open', 'x-thin-open', 'square-open', 'diamond-open'];
const DASHES = ['solid', 'dash', 'dot'] as const;
/** A reference line runs this factor below the curves that are most nearly parallel to it. */
const BELOW = 2;
/** Curves whose slopes are no further than this from the best count as parallel too. */
const SAME_SLOPE = 0.3;

const KEYS = ['x', 'y', 'by', 'title', 'xTitle', 'yTitle'] as const;

interface Curve {
  readonly name: string;
  readonly x: readonly number[];
  readonly y: readonly number[];
}

/** The columns of a table as markers, over closed forms that are drawn as smooth curves. */
export function againstTheory(table: Table, options: AgainstTheoryOptions): Figure {
  const { theory, ...rest } = checkTableFigure('againstTheory', table, options, [...KEYS, 'theory']);
  if (typeof theory !== 'object' || !theory || Object.values(theory).some((form) => typeof form !== 'function')) {
    throw new InputError('theory: Give functions by name, such as { Hertz: (x) => Math.sqrt(1 - x * x) }.');
  }
  const plain = lines(table, rest);
  const along = tableRows(table, { x: rest.x }).map((row) => Number(row[rest.x]));
  const low = along.reduce((a, b) => Math.min(a, b), Infinity);
  const high = along.reduce((a, b) => Math.max(a, b), -Infinity);
  const x = range(SAMPLES + 1).map((k) => low + ((high - low) * k) / SAMPLES);
  const curves = Object.entries(theory).map(([name, form], k): Data => ({
    type: 'scatter',
    mode: 'lines',
    name: label(name),
    x: x.map((value) => rounded(value, 6)),
    y: x.map((value) => rounded(form(value))),
    line: { color: COLOURS.ink, width: 1, dash: DASHES[k % DASHES.length] },
  }));
  const markers = plain.data.map((trace, k) => {
    if (!('line' in trace)) return trace;
    const { color } = trace.line as { color: string };
    const marker = { symbol: SYMBOLS[k % SYMBOLS.length], size: 7, color, line: { width: 1.5 } };
    return { ...trace, mode: 'markers', marker, cliponaxis: false } as Data;
  });
  return { data: [...curves, ...markers], layout: { ...plain.layout, showlegend: true } };
}

/** The line of a given slope, below the curves whose own slopes are nearest. */
function referenceLine(slope: number, curves: readonly Curve[]): Curve {
  const slopeOf = ({ x, y }: Curve): number => Math.log(y[y.length - 1] / y[0]) / Math.log(x[x.length - 1] / x[0]);
  const misfit = (curve: Curve): number => Math.abs(slopeOf(curve) - slope);
  const least = Math.min(...curves.map(misfit));
  const parallel = curves.filter((curve) => misfit(curve) <= least + SAME_SLOPE);
  const factor = Math.min(...parallel.flatMap(({ x, y }) => y.map((error, k) => error / x[k] ** slope))) / BELOW;
  const along = parallel.flatMap(({ x }) => x);
  const x = [Math.min(...along), Math.max(...along)];
  return { name: `slope ${slope}`.replace('-', '−'), x, y: x.map((value) => rounded(factor * value ** slope)) };
}

/** Errors against the size of the cells or their number, on logarithmic axes, with lines of the slopes to compare with. */
export function errorRates(table: Table, options: ErrorRatesOptions): Figure {
  const { slopes, ...rest } = checkTableFigure('errorRates', table, options, [...KEYS, 'slopes']);
  if (!Array.isArray(slopes) || !slopes.every(Number.isFinite)) {
    throw new InputError('slopes: Give a list of numbers, such as [1, 2].');
  }
  const plain = lines(table, { ...rest, log: 'xy' });
  const curves = plain.data.filter((trace) => 'line' in trace) as unknown as Curve[];
  if (curves.length === 0 || curves.some(({ x, y }) => new Set(x).size < 2 || ![...x, ...y].every((v) => v > 0))) {
    throw new InputError('errorRates: Each curve needs two or more points, and all their values above 0.');
  }
  const references = slopes.map((slope: number) => referenceLine(slope, curves));
  const traces = references.map((reference, k) => ({
    ...reference,
    type: 'scatter',
    mode: 'lines',
    line: { color: COLOURS.ink, width: 1, dash: DASHES[(k + 1) % DASHES.length] },
  }));
  const yaxis = { ...plain.layout.yaxis, ...logAxis([...curves, ...references].flatMap(({ y }) => y)) };
  return { data: [...plain.data, ...(traces as Data[])], layout: { ...plain.layout, yaxis, showlegend: true } };
}
