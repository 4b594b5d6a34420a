// An explorer's map of the cost over its first two sliders. The cell computes it once, and the page draws a slice of it.
import type { Data } from 'plotly.js-dist';
import type { Figure } from '../../figures/figure.js';
import { tilesOf } from '../../figures/heat-map.js';
import type { Row } from '../../figures/rows.js';
import { COLOURS } from '../../figures/theme.js';
import type { Axis } from '../../studies/grid.js';
import type { CostMeasure } from '../../studies/tuning/cost.js';
import { COST_NAMES } from '../../studies/tuning/tuning.js';

export interface CostMap {
  readonly measure: CostMeasure;
  /** Those of a sweep over all the sliders. */
  readonly rows: readonly Row[];
}

/** With one slider the map has one row, which this column names. */
const ONLY_ROW = ' ';

/** The map for the `places` of the further sliders, with a ring where the first two stand. */
export function costMapAt(
  { measure, rows }: CostMap,
  axes: readonly Axis[],
  places: readonly number[],
  title: string = 'The cost of every run. Click a tile to run it',
): Figure {
  const [across, up, ...further] = axes;
  const z = COST_NAMES[measure];
  const slice = rows
    .filter((row) => further.every(({ name, labels }, k) => row[name] === labels[places[k + 2]]))
    .map((row) => ({ ...row, [z]: row[measure], [ONLY_ROW]: '' }));
  const { data, layout } = tilesOf(slice, { x: across.name, y: up?.name ?? ONLY_ROW, z, title });
  const ring = {
    type: 'scatter',
    mode: 'markers',
    name: 'this run',
    hoverinfo: 'skip',
    x: [places[0]],
    y: [places[1] ?? 0],
    marker: { symbol: 'circle-open', size: 28, color: COLOURS.contact, line: { width: 3 } },
  };
  return { data: [...data, ring as Data], layout: { ...layout, dragmode: false } };
}
