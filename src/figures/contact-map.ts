// Maps of a contact surface in 3D: a field in colour, the nodes' states, or arrows and ellipses.
import type { Data } from 'plotly.js-dist';
import { add, maxNorm, norm, type Numbers, scale, subtract, sum } from '../linalg/vector.js';
import { boxAround } from '../mesh/box-tree.js';
import { type Box, diameterOf } from '../mesh/mesh.js';
import type { ContactPoint } from '../solve/contact-results.js';
import type { Solution } from '../solve/solution.js';
import { InputError, unknownName } from '../runtime/errors.js';
import { chosenContact, type ContactOptions } from './contact-view.js';
import type { Figure } from './figure.js';
import { planeLayout } from './frames.js';
import { figureOptions } from './options.js';
import { colourScale, rasterTrace } from './raster.js';
import { arrow, traceCoordinates, ellipsePath, pathsTrace, thinned } from './shapes.js';
import { withStatus } from './status.js';
import { COLOURS, MARKERS, unitFor } from './theme.js';

const TITLES = {
  pressure: 'Contact pressure',
  friction: 'Size of the friction stress',
  scaled: 'Friction stress over its coefficients',
  slip: 'Size of the slip',
  ellipses: 'Friction stress within its bounds',
  state: 'Open, sticking and slipping nodes',
  arrows: 'Slip of the slave, and the friction stress on it',
};
/** The maps of one number at each node: its name, its kind of unit, and its value. */
const FIELDS: Readonly<Record<string, [string, 'stress' | 'length', (point: ContactPoint) => number]>> = {
  pressure: ['pressure', 'stress', ({ pressure }) => Math.max(0, pressure)],
  friction: ['friction stress', 'stress', ({ traction }) => norm(traction)],
  scaled: ['‖F⁻¹ t‖', 'stress', ({ scaledFriction }) => scaledFriction],
  slip: ['slip', 'length', ({ slip }) => norm(slip)],
};
/** With more nodes than this, arrows would hide each other. They are then thinned to so many across the surface. */
const MAX_ARROWS = 400;
const ARROWS_ACROSS = 24;
/** The pixels of a coloured map. More would make the page heavy. */
const MAX_PIXELS = 10_000;
/** The map is drawn smoothly, so that on a coarse mesh more pixels would show nothing more. */
const PIXELS_PER_NODE = 12;
const MIN_PIXELS = 2000;
/** The semi-axis of a large ellipse, and the length of the longest arrow, as shares of the distance between nodes. */
const ELLIPSE_SIZE = 0.6;
const ARROW_LENGTH = 0.65;
/** This quantile of the bounds counts as large, so that a few singular ones do not shrink all the others. */
const LARGE_QUANTILE = 0.9;
/** An ellipse or an arrow below this share of the usual size would be a dot, and is left out. */
const MIN_VISIBLE_SHARE = 0.01;
/** A slip bound below this share of the largest is rounding. */
const ROUNDING = 1e-9;

export interface MapOptions extends ContactOptions {
  /** Unroll a surface that goes round the z axis, such as a bore. Default false. */
  readonly unroll?: boolean;
  /** Draw only the nodes within this rectangle of the map. Default: all. */
  readonly cutout?: { readonly min: readonly number[]; readonly max: readonly number[] };
}

/** The points with their places and vectors in the plane of the map. */
function flattened(points: readonly ContactPoint[], axes: readonly number[], unroll?: boolean): ContactPoint[] {
  const radius = sum(points.map(({ at: [x, y] }) => Math.hypot(x, y))) / points.length;
  return points.map((point) => {
    const [x, y, z] = point.at;
    const flat = (v: readonly number[]): number[] =>
      unroll ? [(x * v[1] - y * v[0]) / Math.hypot(x, y), v[2]] : axes.map((k) => v[k]);
    const at = unroll ? [radius * Math.atan2(y, x), z] : flat(point.at);
    return {
      ...point,
      at,
      slip: flat(point.slip),
      traction: flat(point.traction),
      semiAxes: point.semiAxes?.map(flat),
    };
  });
}

function withinCutout(points: ContactPoint[], cutout: MapOptions['cutout']): ContactPoint[] {
  if (cutout === undefined) return points;
  const { min, max } = cutout ?? {};
  const inside = points.filter(({ at }) => at.every((x, k) => min?.[k] <= x && x <= max?.[k]));
  if ([0, 1].every((k) => inside.some(({ at }) => at[k] !== inside[0].at[k]))) return inside;
  throw new InputError('cutout: Give { min: [x, y], max: [x, y] } around at least two rows and two columns of nodes.');
}

/** Under Tresca's law an open node sticks or slips too, and gets that marker, hollow. */
function stateMarkers(points: readonly ContactPoint[], size: number): Data[] {
  const largestBound = maxNorm(points.map(({ bound }) => bound));
  const markerName = ({ state, bound, slipping }: ContactPoint): string => {
    if (state === 'open' && bound > ROUNDING * largestBound) return slipping ? 'open, slip' : 'open, stick';
    return state;
  };
  return Object.entries(MARKERS).flatMap(([name, marker]) => {
    const places = points.filter((point) => markerName(point) === name).map(({ at }) => at);
    const trace = { type: 'scatter', mode: 'markers', name, marker: { ...marker, size }, showlegend: true };
    return places.length > 0 ? [{ ...trace, ...traceCoordinates(places) } as Data] : [];
  });
}

/** As many nodes as there is room for, and the distance between them. */
function spread(points: readonly ContactPoint[], box: Box): { few: readonly ContactPoint[]; spacing: number } {
  const size = diameterOf(box);
  const few = points.length <= MAX_ARROWS ? points : thinned(points, ({ at }) => at, size / ARROWS_ACROSS);
  const [width, height] = subtract(box.max, box.min);
  return { few, spacing: Math.sqrt((width * height) / few.length) };
}

/** All on one scale. The few largest ellipses, at singular edges, may overlap their neighbours. */
function ellipses(points: readonly ContactPoint[], box: Box): Data[] {
  const { few, spacing } = spread(points, box);
  const bounds = Float64Array.from(few, ({ bound }) => bound).sort();
  const largeBound = bounds[Math.floor(LARGE_QUANTILE * bounds.length)] || maxNorm(bounds) || 1;
  const factor = (ELLIPSE_SIZE * spacing) / largeBound;
  const held = few.filter(({ bound }) => factor * bound > MIN_VISIBLE_SHARE * spacing);
  const rims = held.map(({ at, bound, semiAxes }) => {
    const first = semiAxes?.[0] ?? [bound, 0];
    const second = semiAxes?.[1] ?? [0, bound];
    return ellipsePath(at, scale(factor, first), scale(factor, second), 20);
  });
  const tractions = held.flatMap(({ at, traction }) => arrow(at, scale(factor, traction)));
  return [
    pathsTrace(rims, COLOURS.obstacle, 1, { name: 'slip bounds' }),
    ...stateMarkers(few, 3),
    pathsTrace(tractions, COLOURS.friction, 1.3, { name: 'friction stress' }),
  ];
}

/** Each kind of arrow has its own scale, on which the longest stops short of the next node shown. */
function arrows(points: readonly ContactPoint[], box: Box): Data[] {
  const { few, spacing } = spread(points, box);
  const reach = ARROW_LENGTH * spacing;
  const arrowTrace = (key: 'slip' | 'traction', colour: string, name: string): Data => {
    const longest = maxNorm(few.map((point) => norm(point[key])));
    const visible = few.filter(
      (point) => norm(point[key]) > MIN_VISIBLE_SHARE * longest && (key === 'traction' || point.slipping),
    );
    const paths = visible.flatMap((point) => arrow(point.at, scale(reach / longest, point[key])));
    return pathsTrace(paths, colour, 1.3, { name });
  };
  const markers = stateMarkers(few, 4);
  return [
    ...markers,
    arrowTrace('traction', COLOURS.friction, 'friction stress'),
    arrowTrace('slip', COLOURS.ink, 'slip vector'),
  ];
}

/** In 3D: a map of the slave surface, seen along the coordinate axis nearest to its normal. */
export function contactMap(solution: Solution, what: keyof typeof TITLES, options: MapOptions = {}): Figure {
  if (!Object.hasOwn(TITLES, what)) throw unknownName('map', what, Object.keys(TITLES));
  options = figureOptions('contactMap', solution, options, ['contact', 'unroll', 'cutout']);
  const { points: inSpace, slave, axes } = chosenContact(solution, options, 3);
  const points = withinCutout(flattened(inSpace, axes, options.unroll), options.cutout);
  const box = boxAround(points.map(({ at }) => at));
  const size = diameterOf(box);
  const room = what === 'arrows' || what === 'ellipses' ? ARROW_LENGTH * spread(points, box).spacing : 0;
  const frame = { min: add(box.min, -room, [1, 1]), max: add(box.max, room, [1, 1]) };
  const axisNames = options.unroll ? ['arc length', 'z'] : axes.map((k) => 'xyz'[k]);
  const plane = planeLayout(options.title ?? TITLES[what], frame, options, axisNames);
  const layout = withStatus(solution, plane);
  if (what === 'arrows') return { data: arrows(points, box), layout };
  if (what === 'ellipses') return { data: ellipses(points, box), layout };
  if (what === 'state') return { data: stateMarkers(points, Math.min(12, 220 / Math.sqrt(points.length))), layout };

  const [name, kind, valueOf] = FIELDS[what];
  const place = new Map(points.map(({ node }, p) => [node, p]));
  const values = inSpace.filter(({ node }) => place.has(node)).map(valueOf);
  const unit = unitFor(values, options.units?.[kind]);
  // A face across the cut of an unrolled surface would stretch over the whole map.
  const isOnSeam = (face: number[]): boolean =>
    !!options.unroll && diameterOf(boxAround(face.map((p) => points[p].at))) > size / 2;
  const isDrawn = (face: number[]): boolean => !face.includes(-1) && !isOnSeam(face);
  const field = {
    cells: slave.faces.map((face) => face.map((node) => place.get(node) ?? -1)).filter(isDrawn),
    pointAt: (p: number): Numbers => points[p].at,
    valueAt: (p: number): number => unit.convert(values[p]),
  };
  const pixels = Math.min(MAX_PIXELS, Math.max(MIN_PIXELS, PIXELS_PER_NODE * points.length));
  return {
    data: [{ ...rasterTrace([field], box, pixels), zsmooth: 'fast' }],
    layout: {
      ...layout,
      ...colourScale(unit.title(name), unit.convert(maxNorm(values))),
    },
  };
}
