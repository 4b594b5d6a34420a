// Which nodes are open, stick or slip during an iteration.
import type { Data, Layout } from 'plotly.js-dist';
import { gauge } from '../contact/ellipse.js';
import { semiAxesAt } from '../contact/alart-curnier.js';
import type { ContactProblem } from '../contact/problem.js';
import { maxNorm } from '../linalg/vector.js';
import { boxAround } from '../mesh/box-tree.js';
import { pointOf } from '../mesh/mesh.js';
import type { Prepared } from '../solve/prepared.js';
import type { Iterate } from '../solvers/method.js';
import { axesAlong } from './contact-view.js';
import type { Figure } from './figure.js';
import { planeLayout } from './frames.js';
import { withUnitsOf } from './options.js';
import { traceCoordinates } from './shapes.js';
import { type FigureOptions, label, MARKERS, STATES } from './theme.js';

/** The contact nodes in the plane of a figure. */
export interface NodeChart {
  readonly places: readonly (readonly number[])[];
  readonly layout: Partial<Layout>;
}

/** A normal force below this share of the largest force is rounding. */
const ROUNDING = 1e-9;
/** A friction force within this share of its bound has reached it. */
const BOUND_TOLERANCE = 1e-6;

function stateIndex(isClosed: boolean, sticks: boolean): number {
  if (!isClosed) return STATES.indexOf('open');
  return STATES.indexOf(sticks ? 'stick' : 'slip');
}

/** Each node's place in STATES: by the sets of the step, or where a method has none, by its forces. */
export function classifyNodes({ dimension: d, friction }: ContactProblem, { lambda, active }: Iterate): Uint8Array {
  const noise = ROUNDING * maxNorm(lambda);
  return Uint8Array.from(friction.bound, (_, i) => {
    if (active) return stateIndex(active[d * i] > 0, active[d * i + 1] > 0);
    const [a, b] = semiAxesAt(friction, d, i, lambda[d * i]);
    const second = d === 2 ? 0 : lambda[d * i + 2];
    const isInside = a + b > 0 && gauge(lambda[d * i + 1], second, a, b) < 1 - BOUND_TOLERANCE;
    return stateIndex(lambda[d * i] > noise, isInside);
  });
}

export function nodeChart(prepared: Prepared, options: FigureOptions): NodeChart {
  const { problem, bodies, nodes } = prepared;
  const axes = problem.dimension === 2 ? [0, 1] : axesAlong(nodes.map(({ normal }) => normal));
  const places = nodes.map(({ slaveBody, node }) => axes.map((k) => pointOf(bodies[slaveBody].mesh, node)[k]));
  const { min, max } = boxAround(places);
  // Nodes in a straight line would give a box with no height.
  const room = 0.1 * Math.max(max[0] - min[0], max[1] - min[1]);
  const box = { min: [min[0], Math.min(min[1], max[1] - room)], max: [max[0], Math.max(max[1], min[1] + room)] };
  const axisNames = axes.map((k) => 'xyz'[k]);
  return { places, layout: planeLayout('', box, withUnitsOf(prepared, options), axisNames) };
}

export function nodeStates({ places, layout }: NodeChart, states: Uint8Array, title: string): Figure {
  const size = Math.max(3, Math.min(12, 150 / Math.sqrt(places.length)));
  const data = STATES.map((name, s) => ({
    type: 'scatter',
    mode: 'markers',
    name,
    marker: { ...MARKERS[name], size },
    showlegend: true,
    ...traceCoordinates(places.filter((_, i) => states[i] === s)),
  }));
  return {
    data: data as Data[],
    layout: { ...structuredClone(layout), title: { ...layout.title, text: label(title) } },
  };
}
