// A tuning, to read.
import { COST_NAMES, type Tuning, type TuningRow } from '../studies/tuning/tuning.js';
import { type Column, formatNumber, gridHtml, gridText } from './grid.js';
import type { Bundle } from './mime.js';
import { type Line, linesText } from './summary.js';

/** The length of the longest bar, in characters. */
const BAR_WIDTH = 30;

const short = (value: number): string => formatNumber(value, 3);

/** What goes into a problem file, in place of its `solver`. A method or a start of one's own has no such form. */
function lineToPaste(solver: object): string {
  const written = Object.entries(solver).filter(([, value]) => typeof value !== 'object');
  return `"solver": { ${written.map(([key, value]) => `"${key}": ${JSON.stringify(value)}`).join(', ')} }`;
}

export function tuningLines({ method, parameters, cost, solver, rows }: Tuning): Line[] {
  const costAt = (value: number | null, which: 'default' | 'best'): string => {
    const place = parameters.map((parameter) => `${parameter.key} ${short(Number(parameter[which]))}`).join(', ');
    const outcome = value === null ? `no convergence (${rows[0].stoppedBy})` : `${value} ${COST_NAMES[cost.measure]}`;
    return `${outcome}, at ${place}`;
  };
  // The default runs even if an interval leaves it out, and may then beat every value within.
  const isDefaultBetter = (cost.default ?? Infinity) < (cost.best ?? Infinity);
  const none = isDefaultBetter ? 'none: no run within the interval converged' : 'none: no run converged';
  const advice = isDefaultBetter ? '. The default, outside the interval, does better' : '';
  const ranges = parameters.flatMap(({ key, range, searched, limit }): Line[] => {
    if (!range) return [];
    // Where a range ends with the search, it may go on.
    const [low, high] = range.map((end, k) => short(end) + (end === searched[k] ? [' or less', ' or more'][k] : ''));
    const proof = limit ? `. Convergence is proved below ${limit}` : '';
    return [[key, `within twice the best from ${low} to ${high}${proof}`]];
  });
  return [
    ['method', `${method}, ${rows.length} ${rows.length === 1 ? 'run' : 'runs'}`],
    ['default', costAt(cost.default, 'default')],
    ['best', (solver ? costAt(cost.best, 'best') : none) + advice],
    ...ranges,
    ...(solver ? [['for the file', lineToPaste(solver)] satisfies Line] : []),
  ];
}

/** The runs in the order of their values, each with its cost as a bar or with how it failed. */
export function costBars({ parameters, cost, rows }: Tuning): string {
  const keys = parameters.map(({ key }) => key);
  const difference = (a: TuningRow, b: TuningRow): number =>
    keys.map((key) => Number(a[key]) - Number(b[key])).findLast(Boolean) ?? 0;
  const inOrder = rows.toSorted(difference);
  const highest = Math.max(1, ...rows.map((row) => Number(row.cost)));
  const column = (title: string, align: Column['align'], text: (row: TuningRow) => string): Column => ({
    title,
    align,
    entries: inOrder.map((row) => ({ text: text(row) })),
  });
  function barOf(row: TuningRow): string {
    const bar = row.cost === null ? row.stoppedBy : '█'.repeat(Math.ceil((BAR_WIDTH * row.cost) / highest));
    const marks = (['default', 'best'] as const).filter((which) => parameters.every((p) => p[which] === row[p.key]));
    return marks.length > 0 ? `${bar} ← ${marks.join(' and ')}` : bar;
  }
  return gridText([
    ...keys.map((key) => column(key, 'right', (row) => short(Number(row[key])))),
    column(COST_NAMES[cost.measure], 'right', (row) => String(row.cost ?? '')),
    column('', 'left', barOf),
  ]);
}

export function tuningBundle(tuning: Tuning): Bundle {
  const [head, ...lines] = tuningLines(tuning);
  const columns = head.map((title, k): Column => ({
    title,
    align: 'left',
    entries: lines.map((line) => ({ text: line[k] })),
  }));
  return { 'text/html': gridHtml(columns), 'text/plain': linesText([head, ...lines]) };
}
