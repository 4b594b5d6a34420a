// The figure of a table's column as coloured tiles over two others.
import type { Table } from 'arquero';
import type { Data, Layout, Shape } from 'plotly.js-dist';
import { maxNorm, range } from '../linalg/vector.js';
import { warnOfIgnored } from '../runtime/options.js';
import { failureTraces } from './failures.js';
import type { Figure } from './figure.js';
import { landmarksIn } from './landmarks.js';
import { checkTableFigure, columnTitle, hasFailed, type Row, tableRows } from './rows.js';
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

/** The place of a number among the tiles of an axis, on a logarithmic scale, unless it lies beyond them. */
function placeAmong(values: readonly unknown[], value: number): number | undefined {
  const distances = values.map((own) => Math.log(rounded(Number(own)) / value));
  if (distances.includes(0)) return distances.indexOf(0);
  const k = distances.findIndex((distance, i) => distance * distances[i + 1] < 0);
  return k < 0 ? undefined : k + distances[k] / (distances[k] - distances[k + 1]);
}

/** Frames the tiles nearest to the default, and draws the limit. A default that lies off the map is named instead. */
function landmarksOn(rows: readonly Row[], columns: readonly string[], values: readonly unknown[][]): Partial<Layout> {
  const defaultsOf = (own: readonly Row[], k: number): number[] => landmarksIn(own, columns[k], 'default');
  const varied = [0, 1].filter((k) => defaultsOf(rows, k).length > 0);
  const tileOf = (row: Row): number[] => columns.map((column, k) => values[k].indexOf(row[column]));
  const isNearest = (row: Row, k: number): boolean =>
    Math.round(placeAmong(values[k], defaultsOf([row], k)[0]) ?? NaN) === tileOf(row)[k];
  const frames = rows
    .filter((row) => varied.length > 0 && varied.every((k) => isNearest(row, k)))
    .map(tileOf)
    .map(([i, j], k): Partial<Shape> => {
      const tile = { x0: i - 0.5, x1: i + 0.5, y0: j - 0.5, y1: j + 0.5 };
      const line = { color: COLOURS.slip, width: 3 };
      return { type: 'rect', name: 'nearest to the default', showlegend: k === 0, line, ...tile };
    });
  // A limit is drawn only along the rows of the methods that have it.
  const limits = [0, 1].flatMap((k) =>
    rows
      .filter((row) => tileOf(row)[k] === 0)
      .flatMap((row) => {
        const at = placeAmong(values[k], landmarksIn([row], columns[k], 'limit')[0]);
        if (at === undefined) return [];
        const [from, to] = [-0.5, 0.5].map((half) => tileOf(row)[1 - k] + half);
        return [k === 0 ? { x0: at, x1: at, y0: from, y1: to } : { x0: from, x1: to, y0: at, y1: at }];
      }),
  );
  const line = { color: COLOURS.contact, width: 2, dash: 'dot' } as const;
  const limitLines = limits.map((ends, k): Partial<Shape> => ({
    type: 'line',
    name: 'proven limit',
    showlegend: k === 0,
    line,
    ...ends,
  }));
  const beyond = varied.flatMap((k) => {
    const [value] = defaultsOf(rows, k).filter((own) => placeAmong(values[k], own) === undefined);
    return value ? [`${columns[k]} ${rounded(value, 2).toExponential()}`] : [];
  });
  const text = label(`The default lies off this map, at ${beyond.join(' and ')}`);
  const note = { text, xref: 'paper', yref: 'paper', x: 1, y: 1, xanchor: 'right', yanchor: 'bottom' } as const;
  return { shapes: [...frames, ...limitLines], annotations: beyond.length > 0 ? [{ ...note, showarrow: false }] : [] };
}

export function tilesOf(rows: readonly Row[], options: HeatMapOptions): Figure {
  const { x, y, z, title = z, log } = options;
  const { xTitle = columnTitle(rows, x), yTitle = columnTitle(rows, y) } = options;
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
  const marks = failed.map((row) => ({
    row,
    x: across.indexOf(row[x]),
    y: up.indexOf(row[y]),
    color: COLOURS.contact,
  }));
  return {
    data: [heat, ...failureTraces(marks)] as Data[],
    layout: layout(title, Math.min(600, Math.max(400, 160 + 26 * up.length)), {
      xaxis: tileAxis(xTitle, across),
      yaxis: tileAxis(yTitle, up),
      legend: { orientation: 'h', x: 1, xanchor: 'right', y: 0, yref: 'container', yanchor: 'bottom' },
      showlegend: true,
      ...landmarksOn(rows, [x, y], [across, up]),
    }),
  };
}

/**
 * One tile for each pair of values in a table, such as a sweep's. A run that met no stopping rule has the symbol of its
 * kind in place of a colour. Over a method's parameters, the tile nearest to the default has a frame.
 */
export function heatMap(table: Table, options: HeatMapOptions): Figure {
  options = checkTableFigure('heatMap', table, options, ['x', 'y', 'z', 'title', 'xTitle', 'yTitle', 'log']);
  const { x, y, z, log } = options;
  const rows = tableRows(table, { x, y, z });
  if (typeof log === 'string') warnOfIgnored('heatMap', 'log is true or false, and acts on the colours, not the axes.');
  return tilesOf(rows, options);
}
