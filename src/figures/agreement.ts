// The figure of a published table: its numbers and ours against the size of the mesh.
import type { Data } from 'plotly.js-dist';
import { InputError, requireKind, unknownName } from '../runtime/errors.js';
import { checkOptions } from '../runtime/options.js';
import { changesIn, numbersOf, type PaperTable, type TableNumber } from '../studies/paper-table.js';
import type { Figure } from './figure.js';
import { logAxis } from './lines.js';
import { FIGURE_KINDS } from './options.js';
import { axis, COLOURS, label, layout, lineStyles, rounded } from './theme.js';

export interface AgreementOptions {
  readonly title?: string;
  /** Default: the quantity. */
  readonly yTitle?: string;
  /** The logarithmic axes. Default: none. */
  readonly log?: 'x' | 'y' | 'xy';
}

/** A number of the table, with the size of its mesh. */
interface Point extends TableNumber {
  readonly size: number;
}

/** Up to so many meshes, each has a tick of its own. */
const MAX_TICKS = 8;

/** The markers of our numbers, by whether they are fitted and whether they are stored. */
const KEYS = {
  circle: 'ours, computed now',
  'circle-open': 'ours, stored',
  diamond: 'fitted, computed now',
  'diamond-open': 'fitted, stored',
};

function symbolOf({ fitted, stored }: TableNumber): keyof typeof KEYS {
  return `${fitted ? 'diamond' : 'circle'}${stored ? '-open' : ''}`;
}

/** The points whose quantity is `name` or ends with it, by the name of their curve. */
function curvesOf({ lines, columns, cells }: PaperTable, name: string): Map<string, Point[]> {
  const curves = new Map<string, Point[]>();
  for (const [i, line] of lines.entries()) {
    for (const [j, column] of columns.entries()) {
      const size = line.size ?? column.size;
      const { group, title, isOwn } = line.size === undefined ? line : column;
      const number = cells[i][j].find(({ quantity }) => ` ${quantity}`.endsWith(` ${name}`));
      if (size === undefined || !number) continue;
      // A curve is named after its run. A group that goes on from that name tells two readings of one run apart.
      const variant = number.quantity.slice(0, -name.length).trim();
      const curve = isOwn || !variant || group?.startsWith(variant) ? (group ?? title) : variant;
      const key = isOwn ? curve : curve.replaceAll('$', '');
      curves.set(key, [...(curves.get(key) ?? []), { ...number, size }]);
    }
  }
  return curves;
}

/** One quantity of a `paperTable`, such as `'n_K'`, against the mesh: the published values as lines, and ours as markers. */
export function agreement(table: PaperTable, quantity: string, options: AgreementOptions = {}): Figure {
  requireKind(table, 'cells', 'a published table, as paperTable(…) makes');
  options = checkOptions('agreement', options, ['title', 'yTitle', 'log'], FIGURE_KINDS);
  if ([...table.lines, ...table.columns].every(({ size }) => size === undefined)) {
    throw new InputError(`${table.name} does not run over meshes here, so there is nothing to plot it against.`);
  }
  const curves = curvesOf(table, quantity);
  if (curves.size === 0) {
    const known = numbersOf(table).map((number) => number.quantity.split(' ').at(-1) ?? '');
    throw unknownName('quantity', quantity, [...new Set(known)]);
  }

  // Markers have no dashes, so two variants of one method cannot share its colour.
  const byMethod = lineStyles([...curves.keys()]);
  const styles = byMethod.every(({ dash }) => dash === 'solid') ? byMethod : lineStyles(byMethod.map(() => ''));
  const data = [...curves].flatMap(([name, points], k): Data[] => {
    const common = {
      type: 'scatter',
      name: label(name),
      legendgroup: name,
      x: points.map(({ size }) => size),
    } as const;
    const isPublished = points.some(({ published }) => published !== undefined);
    const ours = points.map(({ ours, failure }) => (typeof ours === 'number' && !failure ? rounded(ours, 7) : null));
    const marker = { color: styles[k].color, size: 8, symbol: points.map(symbolOf) };
    const line = { ...styles[k], width: 1.2 };
    return [
      { ...common, mode: 'lines', line, y: points.map(({ published = null }) => published), showlegend: isPublished },
      { ...common, mode: 'markers', marker, y: ours, showlegend: !isPublished },
    ];
  });
  const points = [...curves.values()].flat();
  const keys = Object.entries(KEYS)
    .filter(([symbol]) => points.some((point) => symbolOf(point) === symbol))
    .map(([symbol, name]): Data => {
      const marker = { symbol: symbol as keyof typeof KEYS, color: COLOURS.ink, size: 8 };
      return { type: 'scatter', mode: 'markers', name, marker, x: [null], y: [null] };
    });

  const isReconstructed = points.some(({ verdict }) => verdict === 'reconstructed');
  const caveats = [...(isReconstructed ? ['reconstructed'] : []), ...changesIn(points)].join('; ');
  const { title = `${table.name}: published (lines) and ours (markers)`, yTitle = quantity, log } = options;
  const values = points.flatMap(({ published, ours }) => [published ?? NaN, ours ?? NaN]);
  const sizes = [...new Set(points.map(({ size }) => size))];
  const xScale = {
    ...(log?.includes('x') && { type: 'log' as const }),
    ...(sizes.length <= MAX_TICKS && { tickvals: sizes }),
  };
  return {
    data: [...data, ...keys],
    layout: layout(caveats ? `${title} (${caveats})` : title, 400, {
      xaxis: axis(label(table.sizeTitle), xScale),
      yaxis: axis(label(yTitle), log?.includes('y') ? logAxis(values) : { rangemode: 'tozero' }),
      legend: { tracegroupgap: 0 },
      showlegend: true,
    }),
  };
}
