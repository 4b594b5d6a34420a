// Axes with a true aspect ratio, in the plane and in space.
import type { Layout } from 'plotly.js-dist';
import { type Numbers, subtract } from '../linalg/vector.js';
import type { Box } from '../mesh/mesh.js';
import { axis, COLOURS, type FigureOptions, layout, withUnit } from './theme.js';

/** `axes` picks two coordinates out of x, y, z. */
export function planeLayout(
  title: string,
  box: Box,
  { units }: FigureOptions,
  axes: Numbers = [0, 1],
): Partial<Layout> {
  const [width, height] = subtract(box.max, box.min);
  const margin = 0.03 * Math.max(width, height);
  const side = (k: number): Layout['xaxis'] =>
    axis(withUnit('xyz'[axes[k]], units?.length), {
      range: [box.min[k] - margin, box.max[k] + margin],
      constrain: 'domain',
      showgrid: false,
      zeroline: false,
    });
  const pixels = Math.round(100 + Math.min(420, Math.max(120, (560 * (height + 2 * margin)) / (width + 2 * margin))));
  return layout(title, pixels, { xaxis: side(0), yaxis: { ...side(1), scaleanchor: 'x' } });
}

export function spaceLayout(title: string, { units }: FigureOptions): Partial<Layout> {
  const side = (name: string): object => ({
    title: { text: withUnit(name, units?.length) },
    gridcolor: COLOURS.grid,
    zeroline: false,
    nticks: 5,
  });
  const camera = { eye: { x: 1.25, y: -2.35, z: 0.95 }, center: { x: 0, y: 0, z: -0.15 } };
  return layout(title, 480, {
    margin: { l: 60, r: 20, t: 45, b: 5 },
    scene: { xaxis: side('x'), yaxis: side('y'), zaxis: side('z'), aspectmode: 'data', camera },
  });
}
