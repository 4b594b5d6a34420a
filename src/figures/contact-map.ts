import type { Data } from 'plotly.js-dist';
import { add, maxNorm, norm, type Numbers, scale } from '../linalg/vector.js';
import { boxAround } from '../mesh/box-tree.js';
import { diameterOf } from '../mesh/mesh.js';
import type { ContactPoint } from '../model/contact-results.js';
import type { Solution } from '../model/solution.js';
import { unknownName } from '../runtime/errors.js';
import { contactOf, type ContactOptions } from './contact-view.js';
import type { Figure } from './figure.js';
import { planeLayout } from './frames.js';
import { colourScale, heatmapOf } from './raster.js';
import { arrow, columnsOf, pathsTrace, thinned } from './shapes.js';
import { COLOURS, unitFor } from './theme.js';

const TITLES = {
  pressure: 'Contact pressure',
  friction: 'Size of the friction stress',
  state: 'Open, sticking and slipping nodes',
  arrows: 'Slip of the slave, and the friction stress on it',
};
const MARKERS = {
  stick: { symbol: 'square', color: COLOURS.stick },
  slip: { symbol: 'diamond', color: COLOURS.slip },
  open: { symbol: 'circle-open', color: COLOURS.obstacle },
  'open, stick': { symbol: 'square-open', color: COLOURS.stick },
  'open, slip': { symbol: 'diamond-open', color: COLOURS.slip },
};
const MOST_ARROWS = 300;
const PIXELS = 10_000;
const ARROWS_ACROSS = 16;

type Flatten = (vector: Numbers) => number[];

/** Under Tresca's law an open node sticks or slips too, and gets that marker, hollow. */
function stateMarkers(points: readonly ContactPoint[], flat: Flatten, size: number): Data[] {
  const nameOf = ({ state, bound, slipping }: ContactPoint): string =>
    state === 'open' && bound > 1e-9 * largestBound ? `open, ${slipping ? 'slip' : 'stick'}` : state;
  const largestBound = maxNorm(points.map(({ bound }) => bound));
  return Object.entries(MARKERS).flatMap(([name, marker]) => {
    const places = points.filter((point) => nameOf(point) === name).map(({ at }) => flat(at));
    const trace = { type: 'scatter', mode: 'markers', name, marker: { ...marker, size }, showlegend: true };
    return places.length > 0 ? [{ ...trace, ...columnsOf(places) } as Data] : [];
  });
}

/** Each kind of arrow has its own scale, on which the longest stops short of the next node shown. */
function arrows(points: readonly ContactPoint[], flat: Flatten, size: number): Data[] {
  const few = points.length <= MOST_ARROWS ? points : thinned(points, ({ at }) => flat(at), size / ARROWS_ACROSS);
  const reach = (0.42 * size) / Math.sqrt(few.length);
  const traceOf = (key: 'slip' | 'traction', colour: string, name: string): Data => {
    const longest = maxNorm(few.map((point) => norm(point[key])));
    const visible = few.filter((point) => norm(point[key]) > 0.01 * longest && (key === 'traction' || point.slipping));
    const paths = visible.flatMap((point) => arrow(flat(point.at), scale(reach / longest, flat(point[key]))));
    return pathsTrace(paths, colour, 1.3, { name });
  };
  const markers = stateMarkers(few, flat, 4);
  return [
    ...markers,
    traceOf('traction', COLOURS.friction, 'friction stress'),
    traceOf('slip', COLOURS.ink, 'slip vector'),
  ];
}

/** In 3D: a map of the slave surface, seen along the coordinate axis nearest to its normal. */
export function contactMap(solution: Solution, what: keyof typeof TITLES, options: ContactOptions = {}): Figure {
  if (!Object.hasOwn(TITLES, what)) throw unknownName('map', what, Object.keys(TITLES));
  const { points, slave, axes } = contactOf(solution, options, 3);
  const flat: Flatten = (vector) => axes.map((k) => vector[k]);
  const box = boxAround(points.map(({ at }) => flat(at)));
  const size = diameterOf(box);
  const room = what === 'arrows' ? size / ARROWS_ACROSS / 4 : 0;
  const frame = { min: add(box.min, -room, [1, 1]), max: add(box.max, room, [1, 1]) };
  const layout = planeLayout(options.title ?? TITLES[what], frame, options, axes);
  if (what === 'arrows') return { data: arrows(points, flat, size), layout };
  if (what === 'state')
    return { data: stateMarkers(points, flat, Math.min(12, 220 / Math.sqrt(points.length))), layout };

  const values = points.map(({ pressure, traction }) => (what === 'pressure' ? Math.max(0, pressure) : norm(traction)));
  const unit = unitFor(values, options.units?.stress);
  const place = new Map(points.map(({ node }, p) => [node, p]));
  const field = {
    cells: slave.faces.map((face) => face.map((node) => place.get(node) ?? -1)).filter((face) => !face.includes(-1)),
    pointAt: (p: number): Numbers => flat(points[p].at),
    valueAt: (p: number): number => unit.convert(values[p]),
  };
  return {
    data: [{ ...heatmapOf([field], box, PIXELS), zsmooth: 'fast' }],
    layout: {
      ...layout,
      ...colourScale(unit.title(what === 'pressure' ? what : 'friction stress'), unit.convert(maxNorm(values))),
    },
  };
}
