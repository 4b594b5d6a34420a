// Marks where a parameter has its default, and up to where theory proves convergence.
import type { Shape } from 'plotly.js-dist';
import { landmarkColumn, type LandmarkKind } from '../studies/columns.js';
import type { Row } from './rows.js';
import { COLOURS, rounded } from './theme.js';

/** The defaults or the limits of a column that the rows have, each once. */
export function landmarksIn(rows: readonly Row[], column: string, kind: LandmarkKind): number[] {
  const values = rows.map((row) => row[landmarkColumn(column, kind)]).filter((value) => typeof value === 'number');
  return [...new Set(values.map((value) => rounded(value)))];
}

/** A default and a limit may lie close together, so their words stand at opposite ends of their lines. */
const LOOKS = {
  default: { dash: 'dash', text: 'default', place: { textposition: 'start', xanchor: 'right', yanchor: 'bottom' } },
  limit: { dash: 'solid', text: 'proven limit', place: { textposition: 'end', xanchor: 'left', yanchor: 'top' } },
} as const;

/** A line across the whole height of a plot. */
export function landmarkLine(kind: LandmarkKind, x: number, color: string = COLOURS.ink): Partial<Shape> {
  const { dash, text, place } = LOOKS[kind];
  return {
    type: 'line',
    name: text,
    x0: x,
    x1: x,
    yref: 'y domain',
    y0: 0,
    y1: 1,
    line: { color, dash, width: 1 },
    label: { text, ...place, textangle: 0, padding: 3, font: { size: 11, color } },
  };
}
