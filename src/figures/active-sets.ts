// The figure of the active sets of a Newton method, with one row for each step.
import type { Data } from 'plotly.js-dist';
import { range } from '../linalg/vector.js';
import { pointOf } from '../mesh/mesh.js';
import { type Prepared, requirePrepared } from '../solve/prepared.js';
import { InputError } from '../runtime/errors.js';
import type { Iterate } from '../solvers/method.js';
import { axesAlong } from './contact-view.js';
import type { Figure } from './figure.js';
import { classifyNodes } from './node-states.js';
import { figureOptions } from './options.js';
import { axis, COLOURS, type FigureOptions, layout, rounded, STATES, withUnit } from './theme.js';

/** In 2D: what each step took every contact node to be. The iterates are those that `steps` yields. */
export function activeSets(prepared: Prepared, iterates: readonly Iterate[], options: FigureOptions = {}): Figure {
  requirePrepared(prepared);
  options = figureOptions('activeSets', prepared, options);
  const { problem, bodies, nodes } = prepared;
  const { title = 'The active sets, step by step', units } = options;
  const sets = iterates.filter(({ active }) => active).map((iterate) => classifyNodes(problem, iterate));
  if (problem.dimension !== 2 || sets.length === 0 || nodes.length === 0) {
    throw new InputError('This figure needs iterates from steps(), of a Newton method on a 2D contact.');
  }
  const [k] = axesAlong(nodes.map(({ normal }) => normal));
  const x = nodes.map(({ slaveBody, node }) => rounded(pointOf(bodies[slaveBody].mesh, node)[k], 7));
  const order = range(x.length).sort((a, b) => x[a] - x[b]);
  const heatmap = {
    type: 'heatmap',
    x: order.map((i) => x[i]),
    y0: 1,
    dy: 1,
    ygap: 2,
    zmin: -0.5,
    zmax: 2.5,
    hoverinfo: 'x+y',
    z: sets.map((states) => order.map((i) => states[i])),
    colorscale: STATES.flatMap((state, s) => [s, s + 1].map((edge) => [edge / 3, COLOURS[state]])),
    colorbar: { tickvals: [0, 1, 2], ticktext: STATES, thickness: 14, len: 0.5, outlinewidth: 0 },
  };
  return {
    data: [heatmap as Data],
    layout: layout(title, 320, {
      xaxis: axis(withUnit('xy'[k], units?.length), { showgrid: false }),
      yaxis: axis('step', {
        autorange: 'reversed',
        dtick: Math.ceil(sets.length / 12),
        showgrid: false,
        zeroline: false,
      }),
    }),
  };
}
