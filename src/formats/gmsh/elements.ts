// Gmsh's elements of first and second order, by their numbers in the file.
import { invertSmall } from '../../linalg/dense-small.js';
import { dot, type Numbers, range, sum } from '../../linalg/vector.js';
import { CELLS, type CellType, type QuadraturePoint } from '../../mesh/cells.js';
import { middleOf } from '../../mesh/geometry.js';

export interface GmshElement {
  readonly name: string;
  readonly dimension: number;
  readonly nodes: number;
  /** The element on its corner nodes, which come first. */
  readonly linear?: keyof typeof CELLS;
  /** For each further node, the corners whose middle it is. */
  readonly middles: readonly (readonly number[])[];
}

const HEX_EDGES = '01 03 04 12 15 23 26 37 45 47 56 67';
const WEDGE_EDGES = '01 02 03 12 14 25 34 35 45';
const PYRAMID_EDGES = '01 03 04 12 14 23 24 34';

function element(linear: keyof typeof CELLS, more: string = ''): GmshElement {
  const middles = more ? more.split(' ').map((corners) => [...corners].map(Number)) : [];
  const nodes = CELLS[linear].corners.length + middles.length;
  return { name: linear.replace(/\d+/, String(nodes)), dimension: CELLS[linear].dimension, nodes, linear, middles };
}

export const ELEMENTS: ReadonlyMap<number, GmshElement> = new Map([
  [15, { name: 'point', dimension: 0, nodes: 1, middles: [] }],
  [1, element('line2')],
  [2, element('tri3')],
  [3, element('quad4')],
  [4, element('tet4')],
  [5, element('hex8')],
  [6, element('wedge6')],
  [7, element('pyramid5')],
  [8, element('line2', '01')],
  [9, element('tri3', '01 12 20')],
  [10, element('quad4', '01 12 23 30 0123')],
  [11, element('tet4', '01 12 20 30 32 31')],
  [12, element('hex8', `${HEX_EDGES} 0123 0145 0347 1256 2367 4567 01234567`)],
  [13, element('wedge6', `${WEDGE_EDGES} 0134 0235 1245`)],
  [14, element('pyramid5', `${PYRAMID_EDGES} 0123`)],
  [16, element('quad4', '01 12 23 30')],
  [17, element('hex8', HEX_EDGES)],
  [18, element('wedge6', WEDGE_EDGES)],
  [19, element('pyramid5', PYRAMID_EDGES)],
]);

/** Gauss's rule of four points on [0, 1]. */
const GAUSS = [-1, 1].flatMap((side) =>
  [-1, 1].map((far) => ({
    at: (1 + side * Math.sqrt((3 + 2 * far * Math.sqrt(1.2)) / 7)) / 2,
    weight: (18 - far * Math.sqrt(30)) / 72,
  })),
);

/** A product rule, with its first `simplexAxes` axes collapsed onto a simplex. */
function fineRule(dimension: number, simplexAxes: number): QuadraturePoint[] {
  let points = [{ at: [] as number[], weight: 1 }];
  for (let k = 0; k < dimension; k++) {
    points = points.flatMap(({ at, weight }) => {
      const room = k < simplexAxes ? 1 - sum(at) : 1;
      return GAUSS.map((point) => ({ at: [...at, room * point.at], weight: weight * room * point.weight }));
    });
  }
  return points;
}

/** The derivative of xᵖ. */
function powerDerivative(x: number, p: number): number {
  return p === 0 ? 0 : p * x ** (p - 1);
}

/** The curved cell on all the element's nodes, to measure it by. A pyramid is taken as straight. */
export function curvedCell(linear: keyof typeof CELLS, middles: GmshElement['middles']): CellType {
  const straight = CELLS[linear];
  if (middles.length === 0 || linear === 'pyramid5') return straight;
  const { dimension, corners } = straight;
  const places = [...corners, ...middles.map((ends) => [...middleOf(ends.map((a) => corners[a]))])];
  // A node that is half-way along an axis stands for that coordinate's square; on a simplex, for a product of two.
  const simplexAxes = { tri3: 2, wedge6: 2, tet4: 3 }[linear as string] ?? 0;
  const powers = places.map((place) => place.map((x, k) => (k < simplexAxes ? 2 * x : [0, 2, 1][2 * x])));
  const fitting = linear === 'wedge6' && places.length === 15 ? serendipityWedge(powers) : powers;
  // The monomials at a point, or their derivatives along one axis.
  const monomials = (at: Numbers, along?: number): number[] =>
    fitting.map((power) =>
      power.reduce((product, p, k) => product * (k === along ? powerDerivative(at[k], p) : at[k] ** p), 1),
    );
  const coefficients = invertSmall(range(places.length).map((m) => places.map((place) => monomials(place)[m])));
  return {
    ...straight,
    corners: places,
    quadrature: fineRule(dimension, simplexAxes),
    shape: (at) => coefficients.map((row) => dot(row, monomials(at))),
    gradients: (at) => coefficients.map((row) => range(dimension).map((k) => dot(row, monomials(at, k)))),
  };
}

/** Its vertical edges have nodes at the triangle's corners alone, where the powers above would be squares. */
function serendipityWedge(powers: readonly number[][]): number[][] {
  return powers.map(([i, j, k]) => (k === 2 ? [i / 2, j / 2, k] : [i, j, k]));
}
