// Round bodies as bricks: a plane mesh of quadrilaterals, extruded through space.
import { type Numbers, range } from '../linalg/vector.js';

export interface Section {
  readonly points: readonly (readonly [x: number, y: number])[];
  readonly quads: readonly number[][];
  /** The nodes round its outer edge and, if it has one, round its hole. */
  readonly rim: readonly number[];
  readonly hole?: readonly number[];
}

/** The segments of a closed loop of nodes. */
export function around(loop: readonly number[]): number[][] {
  return loop.map((node, k) => [node, loop[(k + 1) % loop.length]]);
}

/** The quadrilaterals between consecutive loops of nodes. */
function bands(loops: readonly (readonly number[])[]): number[][] {
  return loops
    .slice(1)
    .flatMap((outer, k) => around(range(outer.length)).map(([a, b]) => [loops[k][a], outer[a], outer[b], loops[k][b]]));
}

/** The corners of the inner square lie at 0.64 of the radius, which leaves the rings room around them. */
const SQUARE_HALF_WIDTH = 0.45;

/** The unit disc: a square of n × n cells, within some rings of 4n. */
export function disc(n: number, rings: number): Section {
  const points = range((n + 1) ** 2).map((k): [number, number] => [
    SQUARE_HALF_WIDTH * ((2 * (k % (n + 1))) / n - 1),
    SQUARE_HALF_WIDTH * ((2 * Math.floor(k / (n + 1))) / n - 1),
  ]);
  const square = range(n * n)
    .map((k) => k + Math.floor(k / n))
    .map((a) => [a, a + 1, a + n + 2, a + n + 1]);
  const sides = [
    (k: number) => k,
    (k: number) => n + (n + 1) * k,
    (k: number) => (n + 1) ** 2 - 1 - k,
    (k: number) => (n + 1) * (n - k),
  ];
  const edge = sides.flatMap((side) => range(n).map(side));
  // Each ring blends the square's edge with the circle.
  const loops = range(rings).map((ring) =>
    edge.map((node, k) => {
      const t = (ring + 1) / rings;
      const angle = Math.PI * (k / (2 * n) - 0.75);
      const [x, y] = points[node];
      points.push([(1 - t) * x + t * Math.cos(angle), (1 - t) * y + t * Math.sin(angle)]);
      return points.length - 1;
    }),
  );
  return { points, quads: [...square, ...bands([edge, ...loops])], rim: loops[rings - 1] };
}

export function annulus(inner: number, outer: number, sectors: number, rings: number): Section {
  const loops = range(rings + 1).map((ring) => range(sectors).map((k) => ring * sectors + k));
  const points = loops.flatMap((loop, ring) =>
    loop.map((_, k): [number, number] => {
      const radius = inner + ((outer - inner) * ring) / rings;
      const angle = (2 * Math.PI * k) / sectors;
      return [radius * Math.cos(angle), radius * Math.sin(angle)];
    }),
  );
  return { points, quads: bands(loops), rim: loops[rings], hole: loops[0] };
}

export interface Solid {
  readonly nodes: number[][];
  readonly cells: { readonly hex8: number[][] };
  /** The sides are listed layer by layer. */
  readonly faces: Readonly<Record<'first' | 'last' | 'rim' | 'hole', number[][]>>;
}

/** `place` gives the position of a point of the section, for t from 0 in the first layer to 1 in the last. */
export function extrude(
  { points, quads, rim, hole = [] }: Section,
  layers: number,
  place: (x: number, y: number, t: number) => Numbers,
): Solid {
  const onLayer = (layer: number, nodes: readonly number[]): number[] =>
    nodes.map((node) => node + layer * points.length);
  const wall = (loop: readonly number[]): number[][] => bands(range(layers + 1).map((layer) => onLayer(layer, loop)));
  const first = quads.map((quad) => onLayer(0, quad));
  const last = quads.map((quad) => onLayer(layers, quad));
  return {
    nodes: range(layers + 1).flatMap((layer) => points.map(([x, y]) => Array.from(place(x, y, layer / layers)))),
    cells: {
      hex8: range(layers).flatMap((layer) =>
        quads.map((quad) => [...onLayer(layer, quad), ...onLayer(layer + 1, quad)]),
      ),
    },
    faces: { first, last, rim: wall(rim), hole: wall(hole) },
  };
}
