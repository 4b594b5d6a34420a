// A field on plane cells as a heat map, whose size does not grow with the mesh.
import type { Data } from 'plotly.js-dist';
import { dot, type Numbers, range, subtract } from '../linalg/vector.js';
import { isInside } from '../mesh/geometry.js';
import type { Box, Face } from '../mesh/mesh.js';
import { trianglesOf } from './shapes.js';
import { rounded } from './theme.js';

export interface PlaneField {
  readonly cells: readonly Face[];
  pointAt(node: number): Numbers;
  valueAt(node: number): number;
}

/** Even a slender body shows how the field changes through its thickness. */
const MIN_PIXELS_ACROSS = 8;

export function rasterTrace(fields: readonly PlaneField[], { min, max }: Box, pixels: number): Data {
  const [width, height] = subtract(max, min);
  const pixelsPerLength = Math.sqrt(pixels / (width * height));
  const columns = Math.max(MIN_PIXELS_ACROSS, Math.ceil(width * pixelsPerLength));
  const rows = Math.max(MIN_PIXELS_ACROSS, Math.ceil(height * pixelsPerLength));
  const dx = width / columns;
  const dy = height / rows;
  const z = range(rows).map(() => Array<number | null>(columns).fill(null));

  for (const field of fields) {
    for (const triangle of field.cells.flatMap(trianglesOf)) {
      // In pixels, whose centres are at whole numbers.
      const x = triangle.map((node) => (field.pointAt(node)[0] - min[0]) / dx - 0.5);
      const y = triangle.map((node) => (field.pointAt(node)[1] - min[1]) / dy - 0.5);
      const values = triangle.map((node) => field.valueAt(node));
      const left = Math.ceil(Math.min(...x));
      const right = Math.max(...x);
      const top = Math.max(...y);
      const whole = (x[1] - x[0]) * (y[2] - y[0]) - (x[2] - x[0]) * (y[1] - y[0]);
      // A barycentric coordinate: the area between a pixel and the edge from p to q, over that of the triangle.
      const share = (p: number, q: number, column: number, row: number): number =>
        ((x[p] - column) * (y[q] - row) - (x[q] - column) * (y[p] - row)) / whole;
      for (let row = Math.ceil(Math.min(...y)); row <= top; row++) {
        for (let column = left; column <= right; column++) {
          const weights = [share(1, 2, column, row), share(2, 0, column, row), share(0, 1, column, row)];
          if (isInside(weights)) z[row][column] = rounded(dot(weights, values), 3);
        }
      }
    }
  }
  return {
    type: 'heatmap',
    z,
    x0: min[0] + dx / 2,
    dx,
    y0: min[1] + dy / 2,
    dy,
    coloraxis: 'coloraxis',
    hoverongaps: false,
    name: '',
  };
}

/** The part of a layout that gives all traces one colour scale, from 0. */
export function colourScale(title: string, top: number): object {
  const colorbar = { title: { text: title, side: 'right' }, thickness: 14, len: 0.9, outlinewidth: 0 };
  return { coloraxis: { colorscale: 'Viridis', cmin: 0, cmax: top || 1, colorbar } };
}
