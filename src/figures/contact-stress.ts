// The figure of the stresses along a contact in 2D.
import type { Data, Shape } from 'plotly.js-dist';
import { dot, norm, subtract } from '../linalg/vector.js';
import { boxAround } from '../mesh/box-tree.js';
import { middleOf } from '../mesh/geometry.js';
import { combine } from '../mesh/mesh.js';
import type { ContactPoint } from '../solve/contact-results.js';
import type { Solution } from '../solve/solution.js';
import { chosenContact, type ContactOptions } from './contact-view.js';
import type { Figure } from './figure.js';
import { figureOptions } from './options.js';
import { withStatus } from './status.js';
import { axis, COLOURS, layout, rounded, unitFor, withUnit } from './theme.js';

/** A surface folds back if its normals have more than this component across the axis, in both senses. */
const MIN_FOLD_COMPONENT = 0.1;

/** A tinted band for each run of nodes in one state, reaching half-way to the next. */
function zones(points: readonly ContactPoint[], x: readonly number[]): Partial<Shape>[] {
  const starts = points.flatMap(({ state }, p) => (state === points[p - 1]?.state ? [] : [p]));
  const edge = (p: number): number => (x[Math.max(0, p - 1)] + x[Math.min(p, x.length - 1)]) / 2;
  return starts.map((start, k) => {
    const { state } = points[start];
    const showlegend = points.findIndex((point) => point.state === state) === start;
    return {
      type: 'rect',
      layer: 'below',
      yref: 'paper',
      y0: 0,
      y1: 1,
      x0: edge(start),
      x1: edge(starts[k + 1] ?? x.length),
      fillcolor: COLOURS[state],
      opacity: 0.22,
      line: { width: 0 },
      name: state,
      showlegend,
    };
  });
}

interface Abscissa {
  readonly title: string;
  readonly of: (point: ContactPoint) => number;
  /** The direction in which it grows there. */
  readonly along: (point: ContactPoint) => number[];
}

/** A coordinate; or, where the surface folds back as a hole does, the angle about its middle, cut opposite the pressure. */
export function chooseAbscissa(points: readonly ContactPoint[], k: number, unit?: string): Abscissa {
  const faces = (side: number): boolean => points.some(({ normal }) => side * normal[1 - k] > MIN_FOLD_COMPONENT);
  if (!faces(1) || !faces(-1)) {
    return { title: withUnit('xy'[k], unit), of: ({ at }) => at[k], along: () => [1 - k, k] };
  }
  const { min, max } = boxAround(points.map(({ at }) => at));
  const arm = ({ at }: ContactPoint): Float64Array => subtract(at, middleOf([min, max]));
  // The angles run over a full turn, about the axis direction that is nearest to the centre of pressure.
  const forces = points.map(({ pressure, area }) => pressure * area);
  const [x, y] = combine(forces, points.map(arm));
  const middle = 90 * Math.round(Math.atan2(y, x) / (Math.PI / 2));
  const degrees = ([x, y]: Float64Array): number => (180 / Math.PI) * Math.atan2(y, x);
  return {
    title: 'angle from the x axis (°)',
    of: (point) => middle - 180 + ((degrees(arm(point)) - middle + 540) % 360),
    along: (point) => [-arm(point)[1], arm(point)[0]],
  };
}

export function stressCurves(
  unsorted: readonly ContactPoint[],
  abscissa: Abscissa,
  unit: ReturnType<typeof unitFor>,
  title: string,
): Figure {
  const points = unsorted.toSorted((a, b) => abscissa.of(a) - abscissa.of(b));
  const x = points.map((point) => rounded(abscissa.of(point), 7));
  const friction = (point: ContactPoint): number =>
    Math.sign(dot(point.traction, abscissa.along(point))) * norm(point.traction);
  const curve = (name: string, value: (point: ContactPoint) => number, line: object, more: object = {}): Data => ({
    type: 'scatter',
    mode: 'lines',
    name,
    x,
    y: points.map((point) => unit.convert(value(point))),
    line,
    ...more,
  });
  const bound = { color: COLOURS.friction, width: 1, dash: 'dot' };
  const frame = layout(title, 380, {
    xaxis: axis(abscissa.title),
    yaxis: axis(unit.title('stress')),
    legend: { tracegroupgap: 0 },
    shapes: zones(points, x),
  });
  return {
    data: [
      curve('pressure', ({ pressure }) => pressure, { color: COLOURS.pressure }),
      curve('friction stress', friction, { color: COLOURS.friction }),
      curve('slip bound', (point) => point.bound, bound, { legendgroup: 'bound' }),
      curve('slip bound', (point) => -point.bound, bound, { legendgroup: 'bound', showlegend: false }),
    ],
    layout: frame,
  };
}

/** In 2D: the pressure, and the friction stress on the slave between its bounds, over the open, stick and slip zones. */
export function contactStress(solution: Solution, options: ContactOptions = {}): Figure {
  options = figureOptions('contactStress', solution, options, ['contact']);
  const { title = 'Contact stresses', units } = options;
  const { points, axes } = chosenContact(solution, options, 2);
  const abscissa = chooseAbscissa(points, axes[0], units?.length);
  const stresses = points.flatMap(({ pressure, bound }) => [pressure, bound]);
  const { data, layout } = stressCurves(points, abscissa, unitFor(stresses, units?.stress), title);
  return { data, layout: withStatus(solution, layout) };
}
