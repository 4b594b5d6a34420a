// The shape functions of the reference cells: products of the interval [0, 1], unit simplices, and those between.
import { invertSmall } from '../linalg/dense-small.js';
import { dot, type Numbers, range, sum } from '../linalg/vector.js';
import type { Rule } from './quadrature.js';

export interface Shapes {
  readonly dimension: number;
  /** The reference coordinates of each node. */
  readonly nodes: Table;
  /** Exact for the product of two shape functions. */
  readonly quadrature: Rule;
  shape(at: Numbers): number[];
  /** The reference gradient of each shape function. */
  gradients(at: Numbers): number[][];
}

export type Table = readonly (readonly number[])[];

export function tensorProduct(corners: Table): Shapes {
  const dimension = corners[0].length;
  const factors = (corner: readonly number[], at: Numbers): number[] => corner.map((c, k) => (c ? at[k] : 1 - at[k]));
  const multiply = (numbers: number[]): number => numbers.reduce((a, b) => a * b);
  const gauss = (c: number): number => 0.5 + (c - 0.5) / Math.sqrt(3);
  return {
    dimension,
    nodes: corners,
    quadrature: corners.map((corner) => ({ at: corner.map(gauss), weight: 1 / corners.length })),
    shape: (at) => corners.map((corner) => multiply(factors(corner, at))),
    gradients: (at) => corners.map((corner) => corner.map((c, k) => multiply(factors(corner, at).with(k, 2 * c - 1)))),
  };
}

export function simplex(corners: Table): Shapes {
  const d = corners[0].length;
  // The barycentric coordinates of the symmetric rule of degree 2: one is `offset + pull`, the others `offset`.
  const pull = 1 / Math.sqrt(d + 2);
  const offset = (1 - pull) / (d + 1);
  const weight = 1 / (d === 2 ? 6 : 24);
  return {
    dimension: d,
    nodes: corners,
    quadrature: corners.map((corner) => ({ at: corner.map((c) => offset + pull * c), weight })),
    shape: (at) => [1 - sum(at), ...Array.from(at)],
    gradients: () => corners.map((corner, a) => corner.map((c) => (a === 0 ? -1 : c))),
  };
}

/** A cell that rises from a plane one: to a copy of it, or with `apex` to a point, into which that copy collapses. */
export function raised(base: Shapes, apex: boolean): Shapes {
  const top = apex ? [centreOf(base)] : base.nodes;
  const heights = tensorProduct([[0], [1]]).quadrature;
  return {
    dimension: 3,
    nodes: [...base.nodes.map((corner) => [...corner, 0]), ...top.map((corner) => [...corner, 1])],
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

/** The derivative of xᵖ. */
function powerDerivative(x: number, p: number): number {
  return p === 0 ? 0 : p * x ** (p - 1);
}

/** The Lagrange functions of some nodes, in the span of the monomials with these powers. There is one power for each node. */
export function lagrange(nodes: Table, powers: Table, quadrature: Rule): Shapes {
  const dimension = nodes[0].length;
  // The monomials at a point, or their derivatives along one axis.
  const monomials = (at: Numbers, along?: number): number[] =>
    powers.map((power) =>
      power.reduce((product, p, k) => product * (k === along ? powerDerivative(at[k], p) : at[k] ** p), 1),
    );
  const atNodes = nodes.map((node) => monomials(node));
  // On nodes at 0, ½ and 1 the coefficients are whole numbers, so that rounding them removes all error.
  const coefficients = invertSmall(powers.map((_, m) => atNodes.map((values) => values[m]))).map((row) =>
    row.map(Math.round),
  );
  return {
    dimension,
    nodes,
    quadrature,
    shape(at) {
      const values = monomials(at);
      return coefficients.map((row) => dot(row, values));
    },
    gradients(at) {
      const slopes = range(dimension).map((k) => monomials(at, k));
      return coefficients.map((row) => slopes.map((slope) => dot(row, slope)));
    },
  };
}

export function centreOf({ nodes }: Pick<Shapes, 'nodes'>): number[] {
  return nodes[0].map((_, k) => sum(nodes.map((node) => node[k])) / nodes.length);
}
