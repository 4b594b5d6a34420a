// The figure that sets the projection onto an ellipse beside radial scaling.
import type { Data } from 'plotly.js-dist';
import { gauge, projectOntoEllipse } from '../contact/ellipse.js';
import { type Numbers, scale } from '../linalg/vector.js';
import { boxAround } from '../mesh/box-tree.js';
import { checkOptions } from '../runtime/options.js';
import type { Figure } from './figure.js';
import { planeLayout } from './frames.js';
import { FIGURE_KINDS } from './options.js';
import { traceCoordinates, ellipsePath, pathsTrace } from './shapes.js';
import { COLOURS, type FigureOptions } from './theme.js';

/** Some points, each joined to its projection onto an ellipse, and to where radial scaling would take it. */
export function projection(
  [a, b]: readonly number[],
  points: readonly (readonly number[])[],
  options: FigureOptions = {},
): Figure {
  options = checkOptions('projection', options, ['title'], FIGURE_KINDS);
  const rim = ellipsePath([0, 0], [a, 0], [0, b], 100);
  const ways = (name: string, color: string, dash: string, map: (x: number, y: number) => Numbers): Data[] => {
    const images = points.map(([x, y]) => map(x, y));
    const paths = points.map(([x, y], p) => [[x, y], images[p]]);
    return [pathsTrace(paths, color, 2, { name, line: { color, dash } }), dots(images, color)];
  };
  const title = options.title ?? 'Two ways back into an ellipse';
  return {
    data: [
      pathsTrace([rim], COLOURS.ink, 1.5, { fill: 'toself', fillcolor: COLOURS.body }),
      ...ways('radial scaling', COLOURS.slip, 'dash', (x, y) => scale(1 / Math.max(1, gauge(x, y, a, b)), [x, y])),
      ...ways('projection', COLOURS.stick, 'solid', (x, y) => projectOntoEllipse(x, y, a, b)),
      dots(points, COLOURS.ink),
    ],
    layout: planeLayout(title, boxAround([...rim, ...points]), {}, ['force along t₁', 'force along t₂']),
  };
}

function dots(points: readonly Numbers[], color: string): Data {
  return {
    type: 'scatter',
    mode: 'markers',
    ...traceCoordinates(points),
    marker: { color, size: 7 },
    showlegend: false,
  };
}
