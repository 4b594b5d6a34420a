// Quadrature rules on the reference cells.
import type { Numbers } from '../linalg/vector.js';

interface QuadraturePoint {
  readonly at: Numbers;
  readonly weight: number;
}

export type Rule = readonly QuadraturePoint[];

/** Gauss's three points on [0, 1], which are exact to degree 5. */
export const GAUSS: Rule = [
  { at: [0.5 - Math.sqrt(0.15)], weight: 5 / 18 },
  { at: [0.5], weight: 8 / 18 },
  { at: [0.5 + Math.sqrt(0.15)], weight: 5 / 18 },
];

/** Gauss's five points, which are exact to degree 9. */
export const FINE_GAUSS: Rule = [
  { at: [0.5], weight: 64 / 225 },
  ...[-1, 1].flatMap((sign) => {
    const offset = Math.sqrt(5 + 2 * sign * Math.sqrt(10 / 7)) / 6;
    const weight = (322 - 13 * sign * Math.sqrt(70)) / 1800;
    return [0.5 - offset, 0.5 + offset].map((t) => ({ at: [t], weight }));
  }),
];

/** The rule on the product of two cells. */
export function productRule(first: Rule, second: Rule): Rule {
  return second.flatMap((outer) =>
    first.map(({ at, weight }) => ({
      at: [...Array.from(at), ...Array.from(outer.at)],
      weight: weight * outer.weight,
    })),
  );
}

/** The points of a simplex with one barycentric coordinate apart, and all others equal to `a`. */
function orbit(dimension: number, a: number, weight: number): QuadraturePoint[] {
  const others = Array<number>(dimension).fill(a);
  return [others, ...others.map((_, k) => others.with(k, 1 - dimension * a))].map((at) => ({ at, weight }));
}

/** Radon's seven points, which are exact to degree 5. */
export const ON_TRIANGLE: Rule = [
  { at: [1 / 3, 1 / 3], weight: 9 / 80 },
  ...[-1, 1].flatMap((sign) => orbit(2, (6 + sign * Math.sqrt(15)) / 21, (155 + sign * Math.sqrt(15)) / 2400)),
];

/** The six points of a tetrahedron with two barycentric coordinates equal to `a`, and two to ½ − a. */
function edgeOrbit(a: number, weight: number): QuadraturePoint[] {
  const b = 0.5 - a;
  return [0, 1, 2].flatMap((k) => [[a, a, a].with(k, b), [b, b, b].with(k, a)]).map((at) => ({ at, weight }));
}

/** The symmetric rule of fourteen points, which is exact to degree 5. */
export const ON_TETRAHEDRON: Rule = [
  ...orbit(3, 0.3108859192633006, 0.018781320953002643),
  ...orbit(3, 0.09273525031089122, 0.012248840519393659),
  ...edgeOrbit(0.04550370412564965, 0.007091003462846911),
];
