// The figure of a table's column as coloured tiles over two others.
import type { Table } from 'arquero';
import type { Data } from 'plotly.js-dist';
import { maxNorm, range } from '../linalg/vector.js';
import { warnOfIgnored } from '../runtime/options.js';
import type { Figure } from './figure.js';
import { checkTableFigure, columnTitle, hasFailed, tableRows } from './rows.js';
import { axis, COLOURS, label, layout, rounded } from './theme.js';

export interface HeatMapOptions {
  readonly title?: string;
  /** The columns along the axes, and the one in colour. */
  readonly x: string;
  readonly y: string;
  readonly z: string;
  /** Default: the names of the columns. */
  readonly xTitle?: string;
  readonly yTitle?: string;
  /** Whether the colours go by the logarithm of `z`. Default false. */
  readonly log?: boolean;
}

/** With more tiles, or more ticks on an axis, their labels would overlap. */
const MAX_NUMBERED_TILES = 200;
const MAX_TICKS = 20;

/** One tile for each pair of values in a table, such as a sweep's. A run that met no stopping rule is a cross. */
export function heatMap(table: Table, options: HeatMapOptions): Figure {
  options = checkTableFigure('heatMap', table, options, ['x', 'y', 'z', 'title', 'xTitle', 'yTitle', 'log']);
  const { x, y, z, title = z, log } = options;
  const rows = tableRows(table, { x, y, z });
  const { xTitle = columnTitle(rows, x), yTitle = columnTitle(rows, y) } = options;
  if (typeof log === 'string') warnOfIgnored('heatMap', 'log is true or false, and acts on the colours, not the axes.');
  const [across, up] = [x, y].map((column) => [...new Set(rows.map((row) => row[column]))]);
  const tiles = up.map(() => across.map((): number | null => null));
  for (const row of rows.filter((each) => !hasFailed(each))) {
    tiles[up.indexOf(row[y])][across.indexOf(row[x])] = rounded(Number(row[z]), Number.isInteger(row[z]) ? 7 : 3);
  }
  const failed = rows.filter(hasFailed);
  const tileAxis = (name: string, values: readonly unknown[]): object => {
    const tickvals = range(values.length).filter((k) => k % Math.ceil(values.length / MAX_TICKS) === 0);
    const text = (value: unknown): string => label(String(typeof value === 'number' ? rounded(value, 3) : value));
    const ticktext = tickvals.map((k) => text(values[k]));
    return axis(label(name), {
      tickvals,
      ticktext,
      range: [-0.5, values.length - 0.5],
      showgrid: false,
      automargin: true,
      zeroline: false,
    });
  };
  const decades = range(41).map((k) => k - 20); // the ticks of a logarithmic scale, from 1e-20 to 1e20
  const areCounts = !log && rows.every((row) => hasFailed(row) || Number.isInteger(row[z]));
  const heat = {
    type: 'heatmap',
    z: tiles,
    text: tiles.map((line) => line.map((value) => String(value ?? ''))),
    xgap: 1,
    ygap: 1,
    colorscale: 'Viridis',
    hoverinfo: 'text',
    hoverongaps: false,
    // The scale of counts starts at 0. Otherwise 39 and 40 could get the colours of its two ends.
    ...(areCounts && { zmin: 0, zauto: false, zmax: maxNorm(tiles.flat().map(Number)) }),
    ...(log && {
      z: tiles.map((line) => line.map((value) => (value && value > 0 ? rounded(Math.log10(value)) : null))),
    }),
    ...(rows.length <= MAX_NUMBERED_TILES && { texttemplate: '%{text}' }),
    colorbar: {
      title: { text: label(columnTitle(rows, z)), side: 'right' },
      thickness: 14,
      outlinewidth: 0,
      exponentformat: 'power',
      ...(log && { tickvals: decades, ticktext: decades.map((k) => String(Number(`1e${k}`))) }),
    },
  };
  const crosses = {
    type: 'scatter',
    mode: 'markers',
    name: 'no convergence',
    showlegend: failed.length > 0,
    hoverinfo: 'text',
    x: failed.map((row) => across.indexOf(row[x])),
    y: failed.map((row) => up.indexOf(row[y])),
    text: failed.map((row) => row.stoppedBy ?? row.status),
    marker: { symbol: 'x', size: 10, color: COLOURS.contact },
  };
  return {
    data: [heat, crosses] as Data[],
    layout: layout(title, Math.min(600, Math.max(400, 160 + 26 * up.length)), {
      xaxis: tileAxis(xTitle, across),
      yaxis: tileAxis(yTitle, up),
      legend: { orientation: 'h', x: 1, xanchor: 'right', y: 0, yref: 'container', yanchor: 'bottom' },
    }),
  };
}
