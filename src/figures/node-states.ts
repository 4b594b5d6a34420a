// Which nodes are open, stick or slip during an iteration, and which way they slip.
import type { Layout } from 'plotly.js-dist';
import { gauge } from '../contact/ellipse.js';
import { semiAxesAt } from '../contact/alart-curnier.js';
import { block, maxNorm, range, scale } from '../linalg/vector.js';
import { boxAround } from '../mesh/box-tree.js';
import { combine, pointOf } from '../mesh/mesh.js';
import type { Prepared } from '../solve/prepared.js';
import type { Iterate } from '../solvers/method.js';
import { axesAlong } from './contact-view.js';
import type { Figure } from './figure.js';
import { planeLayout } from './frames.js';
import { withUnitsOf } from './options.js';
import { traceCoordinates } from './shapes.js';
import { COLOURS, type FigureOptions, label, MARKERS } from './theme.js';

/**
 * The states of the static figures, in which a node that is open under Tresca's law sticks or slips too, and is drawn
 * hollow. In 2D a slip is forward if it goes the way of the axis along the contact. In 3D it is an arrow.
 */
export const STATE_MARKERS = {
  open: MARKERS.open,
  stick: MARKERS.stick,
  slip: { symbol: 'arrow', color: COLOURS.slip },
  'slip forward': { symbol: 'triangle-right', color: COLOURS.slip },
  'slip backward': { symbol: 'triangle-left', color: COLOURS.friction },
  'open, stick': MARKERS['open, stick'],
  'open, slip': { symbol: 'arrow-open', color: COLOURS.slip },
  'open, slip forward': { symbol: 'triangle-right-open', color: COLOURS.slip },
  'open, slip backward': { symbol: 'triangle-left-open', color: COLOURS.friction },
};

export type StateName = keyof typeof STATE_MARKERS;

export const STATE_NAMES = Object.keys(STATE_MARKERS) as StateName[];

/** The contact nodes after one step. */
export interface NodeStates {
  /** Each node's place in STATE_NAMES. */
  readonly states: Uint8Array;
  /** In 3D the direction of each slip, in degrees clockwise from the chart's vertical. Otherwise 0. */
  readonly headings: Int16Array;
}

/** The contact nodes in the plane of a figure. */
export interface NodeChart {
  readonly places: readonly (readonly number[])[];
  readonly layout: Partial<Layout>;
}

/** A normal force below this share of the largest force is rounding. */
const ROUNDING = 1e-9;
/** A friction force within this share of its bound has reached it. */
const BOUND_TOLERANCE = 1e-6;

/** By the sets of the step, or where a method has none, by its forces. */
export function classifyNodes(prepared: Prepared, iterate: Iterate): NodeStates {
  const { problem, anyFriction, nodes } = prepared;
  const { dimension: d } = problem;
  const { lambda, gradient = new Float64Array(lambda.length), active } = iterate;
  const noise = ROUNDING * maxNorm(lambda);
  const axes = nodes.length > 0 ? axesAlong(nodes.map(({ normal }) => normal)) : [];
  const headings = new Int16Array(nodes.length);

  function isInsideBound(i: number): boolean {
    const [a, b] = semiAxesAt(anyFriction, d, i, lambda[d * i]);
    const second = d === 2 ? 0 : lambda[d * i + 2];
    return a + b > 0 && gauge(lambda[d * i + 1], second, a, b) < 1 - BOUND_TOLERANCE;
  }

  /** λ_τ points the way that the step takes the slave to slip. Without a friction force, the slip itself tells. */
  function slipOf(i: number): number[] {
    const force = block(lambda, d, i).subarray(1);
    const tangential = maxNorm(force) > noise ? force : scale(-1, block(gradient, d, i).subarray(1));
    const inSpace = combine(tangential, nodes[i].frame.slice(1));
    return axes.map((k) => inSpace[k]);
  }

  function stateOf(i: number): StateName {
    const isClosed = active ? active[d * i] > 0 : lambda[d * i] > noise;
    if (!isClosed && anyFriction.bound[i] === 0) return 'open';
    const prefix = isClosed ? '' : 'open, ';
    if (active ? active[d * i + 1] > 0 : isInsideBound(i)) return `${prefix}stick`;
    const [across, up] = slipOf(i);
    if (d === 2) return `${prefix}slip ${across >= 0 ? 'forward' : 'backward'}`;
    headings[i] = Math.round((180 / Math.PI) * Math.atan2(across, up));
    return `${prefix}slip`;
  }

  return { states: Uint8Array.from(nodes, (_, i) => STATE_NAMES.indexOf(stateOf(i))), headings };
}

/** The states that occur in some steps, in their usual order. */
export function statesIn(steps: readonly NodeStates[]): StateName[] {
  return STATE_NAMES.filter((_, s) => steps.some(({ states }) => states.includes(s)));
}

export function nodesIn({ states }: NodeStates, name: StateName): number[] {
  return range(states.length).filter((i) => STATE_NAMES[states[i]] === name);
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

interface ChartOptions {
  readonly title: string;
  /** The nodes that flip in a cycle, which get a ring. */
  readonly flipping?: readonly number[];
}

export function nodeStates({ places, layout }: NodeChart, step: NodeStates, options: ChartOptions): Figure {
  const { title, flipping } = options;
  const size = Math.max(3, Math.min(12, 150 / Math.sqrt(places.length)));
  const trace = (name: string, nodes: readonly number[], marker: object): object => ({
    type: 'scatter',
    mode: 'markers',
    name,
    marker,
    showlegend: true,
    cliponaxis: false,
    ...traceCoordinates(nodes.map((i) => places[i])),
  });
  const data = statesIn([step]).map((name) => {
    const nodes = nodesIn(step, name);
    return trace(name, nodes, { ...STATE_MARKERS[name], size, angle: nodes.map((i) => step.headings[i]) });
  });
  if (flipping) data.push(trace('flips', flipping, { symbol: 'circle-open', size: 2 * size, color: COLOURS.contact }));
  return {
    data,
    layout: { ...structuredClone(layout), title: { ...layout.title, text: label(title) } },
  };
}
