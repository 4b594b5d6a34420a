import type { Data, Shape } from 'plotly.js-dist';
import { norm } from '../linalg/vector.js';
import type { ContactPoint } from '../model/contact-results.js';
import type { Solution } from '../model/solution.js';
import { contactOf, type ContactOptions } from './contact-view.js';
import type { Figure } from './figure.js';
import { axis, COLOURS, layout, rounded, unitFor, withUnit } from './theme.js';

/** A tinted band for each run of nodes in one state, reaching half-way to the next. */
function zones(points: readonly ContactPoint[], x: readonly number[]): Partial<Shape>[] {
  const starts = points.flatMap(({ state }, p) => (state === points[p - 1]?.state ? [] : [p]));
  const edge = (p: number): number => (x[Math.max(0, p - 1)] + x[Math.min(p, x.length - 1)]) / 2;
  return starts.map((start, k) => {
    const { state } = points[start];
    const showlegend = points.findIndex((point) => point.state === state) === start;
    return {
      ...{
        type: 'rect',
        layer: 'below',
        yref: 'paper',
        y0: 0,
        y1: 1,
        x0: edge(start),
        x1: edge(starts[k + 1] ?? x.length),
      },
      ...{ fillcolor: COLOURS[state], opacity: 0.22, line: { width: 0 }, name: state, showlegend },
    };
  });
}

/** In 2D: the pressure, and the friction stress on the slave between its bounds, over the open, stick and slip zones. */
export function contactStress(solution: Solution, options: ContactOptions = {}): Figure {
  const { title = 'Contact stresses', units } = options;
  const {
    points: unsorted,
    axes: [k],
  } = contactOf(solution, options, 2);
  const points = unsorted.toSorted((a, b) => a.at[k] - b.at[k]);
  const x = points.map(({ at }) => rounded(at[k], 7));
  const unit = unitFor(
    points.flatMap(({ pressure, bound }) => [pressure, bound]),
    units?.stress,
  );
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
  return {
    data: [
      curve('pressure', ({ pressure }) => pressure, { color: COLOURS.pressure }),
      curve('friction stress', ({ traction }) => Math.sign(traction[k]) * norm(traction), { color: COLOURS.friction }),
      curve('slip bound', (point) => point.bound, bound, { legendgroup: 'bound' }),
      curve('slip bound', (point) => -point.bound, bound, { legendgroup: 'bound', showlegend: false }),
    ],
    layout: layout(title, 380, {
      xaxis: axis(withUnit('xy'[k], units?.length)),
      yaxis: axis(unit.title('stress')),
      legend: { tracegroupgap: 0 },
      shapes: zones(points, x),
    }),
  };
}
