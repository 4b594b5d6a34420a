// The figure of the stresses on a round contact in 3D, by radius.
import type { Data } from 'plotly.js-dist';
import { norm, subtract } from '../linalg/vector.js';
import type { ContactPoint } from '../solve/contact-results.js';
import type { Solution } from '../solve/solution.js';
import { chosenContact, type ContactOptions } from './contact-view.js';
import type { Figure } from './figure.js';
import { figureOptions } from './options.js';
import { withStatus } from './status.js';
import { axis, COLOURS, layout, rounded, unitFor, withUnit } from './theme.js';

export interface ProfileOptions extends ContactOptions {
  /** A point on the axis from which distances are measured. Default: the origin. */
  readonly center?: readonly number[];
}

/** In 3D: every node's stresses against its distance from an axis, which runs along the coordinate nearest the normals. */
export function contactProfile(solution: Solution, options: ProfileOptions = {}): Figure {
  options = figureOptions('contactProfile', solution, options, ['contact', 'center']);
  const { title = 'Contact stresses by radius', center = [0, 0, 0], units } = options;
  const { points, axes } = chosenContact(solution, options, 3);
  const x = points.map(({ at }) => rounded(norm(axes.map((k) => subtract(at, center)[k]))));
  const stresses = points.flatMap(({ pressure, bound }) => [pressure, bound]);
  const unit = unitFor(stresses, units?.stress);
  const dots = (name: string, value: (point: ContactPoint) => number, marker: object): Data => ({
    type: 'scatter',
    mode: 'markers',
    name,
    marker,
    x,
    y: points.map((point) => unit.convert(value(point))),
  });
  const frame = layout(title, 320, {
    xaxis: axis(withUnit('distance from the axis', units?.length)),
    yaxis: axis(unit.title('stress'), { rangemode: 'tozero' }),
  });
  return {
    data: [
      dots('pressure', ({ pressure }) => pressure, { color: COLOURS.pressure, size: 4 }),
      dots('slip bound', ({ bound }) => bound, { color: COLOURS.slip, size: 9, symbol: 'circle-open' }),
      dots('friction stress', ({ traction }) => norm(traction), { color: COLOURS.friction, size: 4 }),
    ],
    layout: withStatus(solution, frame),
  };
}
