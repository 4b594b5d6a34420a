// How the figures of tables mark a run that failed: by a symbol for its kind, and never at its cost.
import type { Row } from './rows.js';
import { label } from './theme.js';

/** By `stoppedBy`. Any other ending is a cross. */
const SYMBOLS: ReadonlyMap<string, string> = new Map([
  ['cycle', 'circle-open-dot'],
  ['stall', 'square-x-open'],
  ['divergence', 'triangle-up'],
  ['iteration limit', 'hourglass'],
  ['given up', 'line-ew-open'],
]);

/** A case that was bad input has no ending. */
function kindOf({ stoppedBy }: Row): string {
  return typeof stoppedBy === 'string' ? stoppedBy : 'failed';
}

/** Where a failure is marked, and in which colour. */
export interface FailureMark {
  readonly row: Row;
  readonly x: unknown;
  readonly y: unknown;
  readonly color: string;
}

/** One trace for each kind of failure. */
export function failureTraces(marks: readonly FailureMark[], more: object = {}): object[] {
  const kinds = [...new Set(marks.map(({ row }) => kindOf(row)))];
  return kinds.map((kind) => {
    const own = marks.filter(({ row }) => kindOf(row) === kind);
    const color = own.map((mark) => mark.color);
    return {
      type: 'scatter',
      mode: 'markers',
      name: label(kind),
      showlegend: true,
      hoverinfo: 'name',
      x: own.map(({ x }) => x),
      y: own.map(({ y }) => y),
      marker: { symbol: SYMBOLS.get(kind) ?? 'x', size: 10, color, line: { width: 1.5, color } },
      ...more,
    };
  });
}
