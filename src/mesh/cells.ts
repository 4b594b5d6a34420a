// The reference cells: products of the interval [0, 1], unit simplices, and those between. Nodes are numbered as in Gmsh.
import { type Numbers, sum } from '../linalg/vector.js';

export const ELEMENT_NAMES = ['tri3', 'quad4', 'tet4', 'hex8', 'wedge6', 'pyramid5'] as const;

export type ElementName = (typeof ELEMENT_NAMES)[number];

export interface QuadraturePoint {
  readonly at: Numbers;
  readonly weight: number;
}

export interface CellType {
  readonly dimension: number;
  /** The reference coordinates of each node. */
  readonly corners: readonly (readonly number[])[];
  /** Exact for the product of two shape functions. */
  readonly quadrature: readonly QuadraturePoint[];
  /** The nodes of each face, counter-clockwise as seen from outside. */
  readonly faces: readonly (readonly number[])[];
  shape(at: Numbers): number[];
  /** The reference gradient of each shape function. */
  gradients(at: Numbers): number[][];
}

type Table = readonly (readonly number[])[];

function tensorProduct(corners: Table, faces: Table): CellType {
  const dimension = corners[0].length;
  const factors = (corner: readonly number[], at: Numbers): number[] => corner.map((c, k) => (c ? at[k] : 1 - at[k]));
  const multiply = (numbers: number[]): number => numbers.reduce((a, b) => a * b);
  const gauss = (c: number): number => 0.5 + (c - 0.5) / Math.sqrt(3);
  return {
    dimension,
    corners,
    faces,
    quadrature: corners.map((corner) => ({ at: corner.map(gauss), weight: 1 / corners.length })),
    shape: (at) => corners.map((corner) => multiply(factors(corner, at))),
    gradients: (at) => corners.map((corner) => corner.map((c, k) => multiply(factors(corner, at).with(k, 2 * c - 1)))),
  };
}

function simplex(corners: Table, faces: Table): CellType {
  const d = corners[0].length;
  // The barycentric coordinates of the symmetric rule of degree 2: one is `offset + pull`, the others `offset`.
  const pull = 1 / Math.sqrt(d + 2);
  const offset = (1 - pull) / (d + 1);
  const weight = 1 / (d === 2 ? 6 : 24);
  return {
    dimension: d,
    corners,
    faces,
    quadrature: corners.map((corner) => ({ at: corner.map((c) => offset + pull * c), weight })),
    shape: (at) => [1 - sum(at), ...Array.from(at)],
    gradients: () => corners.map((corner, a) => corner.map((c) => (a === 0 ? -1 : c))),
  };
}

/** A cell that rises from a plane one: to a copy of it, or with `apex` to a point, into which that copy collapses. */
function raised(base: CellType, apex: boolean, faces: Table): CellType {
  const top = apex ? [centreOf(base)] : base.corners;
  const heights = tensorProduct([[0], [1]], []).quadrature;
  return {
    dimension: 3,
    corners: [...base.corners.map((corner) => [...corner, 0]), ...top.map((corner) => [...corner, 1])],
    faces,
    quadrature: heights.flatMap((height) =>
      base.quadrature.map(({ at, weight }) => ({ at: [at[0], at[1], height.at[0]], weight: weight * height.weight })),
    ),
    shape(at) {
      const below = base.shape([at[0], at[1]]);
      return [...below.map((φ) => φ * (1 - at[2])), ...(apex ? [1] : below).map((φ) => φ * at[2])];
    },
    gradients(at) {
      const below = base.shape([at[0], at[1]]);
      const slopes = base.gradients([at[0], at[1]]);
      const layer = (height: number, sign: number): number[][] =>
        slopes.map(([s, t], a) => [s * height, t * height, sign * below[a]]);
      return [...layer(1 - at[2], -1), ...(apex ? [[0, 0, 1]] : layer(at[2], 1))];
    },
  };
}

// prettier-ignore
const TRIANGLE = simplex([[0, 0], [1, 0], [0, 1]], [[0, 1], [1, 2], [2, 0]]);
// prettier-ignore
const SQUARE = tensorProduct([[0, 0], [1, 0], [1, 1], [0, 1]], [[0, 1], [1, 2], [2, 3], [3, 0]]);

// prettier-ignore
export const CELLS: Readonly<Record<ElementName | 'line2', CellType>> = {
  line2: tensorProduct([[0], [1]], []),
  tri3: TRIANGLE,
  quad4: SQUARE,
  tet4: simplex([[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]], [[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3]]),
  hex8: tensorProduct(
    [[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [1, 1, 1], [0, 1, 1]],
    [[0, 3, 2, 1], [4, 5, 6, 7], [0, 1, 5, 4], [1, 2, 6, 5], [2, 3, 7, 6], [3, 0, 4, 7]],
  ),
  wedge6: raised(TRIANGLE, false, [[0, 2, 1], [3, 4, 5], [0, 1, 4, 3], [1, 2, 5, 4], [2, 0, 3, 5]]),
  pyramid5: raised(SQUARE, true, [[0, 3, 2, 1], [0, 1, 4], [1, 2, 4], [2, 3, 4], [3, 0, 4]]),
};

/** The type of a boundary face, which its number of nodes settles. */
export function faceType(face: Numbers): CellType {
  return [CELLS.line2, CELLS.tri3, CELLS.quad4][face.length - 2];
}

export function centreOf({ corners }: CellType): number[] {
  return corners[0].map((_, k) => sum(corners.map((corner) => corner[k])) / corners.length);
}
