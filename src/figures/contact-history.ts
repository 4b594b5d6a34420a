// A contact over a load history: its zones against t, and its stresses with a slider over t.
import type { Data, Layout } from 'plotly.js-dist';
import { maxNorm, norm, sum } from '../linalg/vector.js';
import { boxAround } from '../mesh/box-tree.js';
import { startTime } from '../model/increments.js';
import { InputError } from '../runtime/errors.js';
import { chosenWord } from '../runtime/options.js';
import type { ContactPoint } from '../solve/contact-results.js';
import { fromTrace } from '../solve/contact-trace.js';
import { heldIncrements } from '../solve/increment-rows.js';
import { requireSolution, type Solution } from '../solve/solution.js';
import { chooseAbscissa, stressCurves } from './contact-stress.js';
import { chosenContact, type ContactOptions } from './contact-view.js';
import type { Figure } from './figure.js';
import { planeLayout } from './frames.js';
import { figureOptions } from './options.js';
import { colourScale } from './raster.js';
import { withStatus } from './status.js';
import { axis, COLOURS, layout, MARKERS, rounded, STATES, unitFor } from './theme.js';

export interface StressHistoryOptions extends ContactOptions {
  /** In 3D, the stress that is shown in colour. Default `'friction'`. */
  readonly stress?: 'friction' | 'pressure';
}

/** A longer history is shown at evenly spread increments, the last among them, to keep the page light. */
const MAX_SLIDER_STOPS = 60;
const MAX_ZONE_COLUMNS = 500;
/** The pixels that the slider adds below the figure. */
const SLIDER_HEIGHT = 80;

interface Moment {
  readonly t: number;
  readonly points: ContactPoint[];
}

function momentsOf(solution: Solution, options: ContactOptions, limit: number): { moments: Moment[]; axes: number[] } {
  requireSolution(solution);
  const increments = heldIncrements(solution);
  if (increments.length === 0) throw new InputError('No increment of this load history has a solution to draw.');
  const { contact = 0 } = options;
  const { points, axes } = chosenContact(solution, options, solution.bodies[0].mesh.dimension);
  const stride = Math.ceil(increments.length / limit);
  const shown = increments.filter((_, k) => (increments.length - 1 - k) % stride === 0);
  return {
    axes,
    moments: shown.map(({ t, traces }) => ({ t, points: fromTrace(traces.at(contact) as Float32Array, points) })),
  };
}

/** The moment of the largest normal force. Its pressure says where a round surface is cut open. */
function hardestPressed(moments: readonly Moment[]): Moment {
  const force = ({ points }: Moment): number => sum(points.map(({ pressure, area }) => pressure * area));
  return moments.reduce((hardest, moment) => (force(moment) > force(hardest) ? moment : hardest));
}

/** Each node's state fills a cell that reaches half-way to its neighbours, and back to the increment before. */
function zoneMap(moments: readonly Moment[], start: number, place: (point: ContactPoint) => number): Data[] {
  const places = moments[0].points.map(place);
  const order = places.map((_, i) => i).sort((a, b) => places[a] - places[b]);
  const sorted = order.map((i) => places[i]);
  const middles = sorted.slice(1).map((value, k) => (value + sorted[k]) / 2);
  const map = {
    type: 'heatmap',
    x: [start, ...moments.map(({ t }) => t)],
    y: [sorted[0], ...middles, sorted[sorted.length - 1]].map((value) => rounded(value, 7)),
    z: order.map((i) => moments.map(({ points }) => STATES.indexOf(points[i].state))),
    zmin: -0.5,
    zmax: STATES.length - 0.5,
    colorscale: STATES.flatMap((state, k) => [k, k + 1].map((edge) => [edge / STATES.length, COLOURS[state]])),
    showscale: false,
    hoverinfo: 'x+y',
  };
  const legend = STATES.map((state) => ({
    type: 'scatter',
    mode: 'markers',
    name: state,
    x: [null],
    y: [null],
    marker: { symbol: 'square', size: 12, color: COLOURS[state] },
  }));
  return [map, ...legend] as Data[];
}

function zoneShares(moments: readonly Moment[]): Data[] {
  const areaOf = (points: readonly ContactPoint[]): number => sum(points.map(({ area }) => area));
  return (['stick', 'slip', 'open'] as const).map((state) => ({
    type: 'scatter',
    mode: 'lines',
    name: state,
    stackgroup: 'zones',
    line: { width: 0, shape: 'vh' },
    fillcolor: COLOURS[state],
    x: moments.map(({ t }) => t),
    y: moments.map(({ points }) =>
      rounded((100 * areaOf(points.filter((point) => point.state === state))) / areaOf(points)),
    ),
  }));
}

/** The open, stick and slip zones over a load history. In 2D it maps them along the contact; in 3D it stacks their areas. */
export function contactZones(solution: Solution, options: ContactOptions = {}): Figure {
  options = figureOptions('contactZones', solution, options, ['contact']);
  const { title = 'Open, stick and slip zones', units } = options;
  const { moments, axes } = momentsOf(solution, options, MAX_ZONE_COLUMNS);
  const figureOf = (data: Data[], yaxis: Layout['yaxis']): Figure => ({
    data,
    layout: withStatus(solution, layout(title, 380, { xaxis: axis('t'), yaxis, showlegend: true }), 'history'),
  });
  if (axes.length === 2) return figureOf(zoneShares(moments), axis('share of the area (%)', { range: [0, 100] }));
  const abscissa = chooseAbscissa(hardestPressed(moments).points, axes[0], units?.length);
  return figureOf(zoneMap(moments, startTime([moments[0].t]), abscissa.of), axis(abscissa.title));
}

/** What the slider shows at one of its stops: new values for attributes of the traces, and a new layout. */
interface Stop {
  readonly traces: Readonly<Record<string, unknown[]>>;
  readonly layout?: Partial<Layout>;
}

/** The slider starts at the last stop, which `figure` shows. */
function withSlider(figure: Figure, moments: readonly Moment[], stops: readonly Stop[]): Figure {
  const steps = stops.map(({ traces, layout = {} }, k) => ({
    method: 'update',
    label: String(rounded(moments[k].t)),
    args: [traces, layout],
  }));
  const slider = { active: steps.length - 1, currentvalue: { prefix: 't = ' }, pad: { t: 45 }, steps };
  const { height = 0 } = figure.layout;
  return {
    ...figure,
    layout: { ...figure.layout, height: height + SLIDER_HEIGHT, sliders: [slider] as Layout['sliders'] },
  };
}

/** The axes hold the stresses of all increments, so that they stay still. */
function curvesWithSlider(moments: readonly Moment[], k: number, options: ContactOptions): Figure {
  const abscissa = chooseAbscissa(hardestPressed(moments).points, k, options.units?.length);
  const largest = (value: (point: ContactPoint) => number): number =>
    maxNorm(moments.map(({ points }) => maxNorm(points.map(value))));
  const bound = largest((point) => point.bound);
  const top = Math.max(
    bound,
    largest((point) => point.pressure),
  );
  const unit = unitFor([top], options.units?.stress);
  const figures = moments.map(({ points }) =>
    stressCurves(points, abscissa, unit, options.title ?? 'Contact stresses'),
  );
  const stops = figures.map(({ data, layout: { shapes } }) => ({
    traces: { y: data.map((curve) => (curve as { y: number[] }).y) },
    layout: { shapes },
  }));
  const { data, layout: last } = figures[figures.length - 1];
  const range: [number, number] = [unit.convert(-bound - top / 20), unit.convert(top + top / 20)];
  return withSlider({ data, layout: { ...last, yaxis: { ...last.yaxis, range } } }, moments, stops);
}

/** Each node is a marker, whose shape is its state and whose colour is its stress. */
function mapWithSlider(moments: readonly Moment[], axes: readonly number[], options: StressHistoryOptions): Figure {
  const isPressure =
    chosenWord('stressHistory', 'stress', options.stress ?? 'friction', ['friction', 'pressure']) === 'pressure';
  const name = isPressure ? 'pressure' : 'friction stress';
  const stressAt = ({ pressure, traction }: ContactPoint): number => (isPressure ? pressure : norm(traction));
  const top = maxNorm(moments.map(({ points }) => maxNorm(points.map(stressAt))));
  const unit = unitFor([top], options.units?.stress);
  const colours = moments.map(({ points }) => points.map((point) => unit.convert(stressAt(point))));
  const symbols = moments.map(({ points }) => points.map(({ state }) => MARKERS[state].symbol));

  const places = moments[0].points.map(({ at }) => axes.map((k) => rounded(at[k], 6)));
  const size = Math.min(16, 260 / Math.sqrt(places.length));
  const nodes = {
    type: 'scatter',
    mode: 'markers',
    showlegend: false,
    x: places.map(([x]) => x),
    y: places.map(([, y]) => y),
    marker: { size, coloraxis: 'coloraxis', color: colours.at(-1), symbol: symbols.at(-1) },
  } as Data;
  const title = options.title ?? `The ${name}: ■ sticks, ◆ slips, ○ is open`;
  const plane = planeLayout(
    title,
    boxAround(places),
    options,
    axes.map((k) => 'xyz'[k]),
  );
  const stops = moments.map((_, m) => ({ traces: { 'marker.color': [colours[m]], 'marker.symbol': [symbols[m]] } }));
  return withSlider(
    { data: [nodes], layout: { ...plane, ...colourScale(unit.title(name), unit.convert(top)) } },
    moments,
    stops,
  );
}

/** The contact stresses of a load history, with a slider over t. */
export function stressHistory(solution: Solution, options: StressHistoryOptions = {}): Figure {
  options = figureOptions('stressHistory', solution, options, ['contact', 'stress']);
  const { moments, axes } = momentsOf(solution, options, MAX_SLIDER_STOPS);
  const figure =
    axes.length === 1 ? curvesWithSlider(moments, axes[0], options) : mapWithSlider(moments, axes, options);
  return { ...figure, layout: withStatus(solution, figure.layout, 'history') };
}
