// Unstructured meshes of plane outlines, their extrusions, and balls. Boundaries are named by the pieces of the outline.
import Delaunator from 'delaunator';
import { range } from '../../src/linalg/vector.js';
import { boxMesh } from '../../src/mesh/box.js';
import { CELLS } from '../../src/mesh/cells.js';
import { inline } from '../models.js';

/** A piece of an outline is a name, and a curve for t from 0 to 1. */
export const line = (name, [x0, y0], [x1, y1]) => ({ name, at: (t) => [x0 + t * (x1 - x0), y0 + t * (y1 - y0)] });

export const arc = (name, [x, y], radius, from, to) => ({
  name,
  at: (t) => [x + radius * Math.cos(from + t * (to - from)), y + radius * Math.sin(from + t * (to - from))],
});

export const circle = (name, centre, radius, start) => [arc(name, centre, radius, start, start + 2 * Math.PI)];

/** Side k runs from corner k to the next. */
export const polygon = (names, corners) =>
  corners.map((corner, k) => line(names[k], corner, corners[(k + 1) % corners.length]));

/** For the nodes of a mesh that is made here, a function that gives the true middle of the edge between two. */
const MIDDLES = new WeakMap();

const halfway = (a, b) => a.map((x, k) => (x + b[k]) / 2);
const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

/** The parameters of the points of a piece but for its last, which are about `sizeAt` apart. */
function stationsAlong({ at }, sizeAt, random) {
  const STEPS = 2000;
  const counts = [0];
  for (let k = 1; k <= STEPS; k++) {
    const point = at(k / STEPS);
    counts.push(counts[k - 1] + distance(point, at((k - 1) / STEPS)) / sizeAt(point));
  }
  const count = Math.ceil(counts[STEPS]);
  return range(count).map((k) => {
    const wanted = ((k + (k > 0 ? 0.3 * (random() - 0.5) : 0)) * counts[STEPS]) / count;
    const after = counts.findIndex((sofar) => sofar > wanted);
    return (after - 1 + (wanted - counts[after - 1]) / (counts[after] - counts[after - 1])) / STEPS;
  });
}

/** Triangles inside some loops of pieces, of about the size `sizeAt(point)`. */
export function triangulate(loops, sizeAt, random) {
  const nodes = [];
  const boundaries = {};
  const onCurves = [];
  for (const loop of loops) {
    const first = nodes.length;
    const names = loop.flatMap((piece) =>
      stationsAlong(piece, sizeAt, random).map((t, k, stations) => {
        nodes.push(piece.at(t));
        onCurves.push(piece.at((t + (stations[k + 1] ?? 1)) / 2));
        return piece.name;
      }),
    );
    names.forEach((name, k) => {
      boundaries[name] ??= [];
      boundaries[name].push([first + k, first + ((k + 1) % names.length)]);
    });
  }
  const edges = Object.values(boundaries).flat();
  const isInside = ([x, y]) =>
    edges.filter(([a, b]) => {
      const [xa, ya] = nodes[a];
      const [xb, yb] = nodes[b];
      return ya > y !== yb > y && x < xa + ((y - ya) * (xb - xa)) / (yb - ya);
    }).length %
      2 ===
    1;

  // Points are thrown around those that stand, and stay if they keep their distance.
  const onOutline = nodes.length;
  const middles = edges.map(([a, b]) => ({
    point: nodes[a].map((x, k) => (x + nodes[b][k]) / 2),
    length: distance(nodes[a], nodes[b]),
  }));
  for (let k = 0; k < nodes.length; k++) {
    for (let attempt = 0; attempt < (k < onOutline ? 10 : 6); attempt++) {
      const angle = 2 * Math.PI * random();
      const reach = sizeAt(nodes[k]) * (0.9 + 0.3 * random());
      const point = [nodes[k][0] + reach * Math.cos(angle), nodes[k][1] + reach * Math.sin(angle)];
      const room = 0.75 * sizeAt(point);
      if (nodes.some((other) => distance(point, other) < room)) continue;
      if (middles.every((middle) => distance(point, middle.point) > 0.55 * middle.length) && isInside(point)) {
        nodes.push(point);
      }
    }
  }

  // A wide frame keeps slivers off the straight parts of the outline.
  const frame = [
    [-1e3, -1e3],
    [1e3, -1e3],
    [1e3, 1e3],
    [-1e3, 1e3],
  ];
  const { triangles } = Delaunator.from([...nodes, ...frame]);
  const middleOf = (cell) => [0, 1].map((k) => (nodes[cell[0]][k] + nodes[cell[1]][k] + nodes[cell[2]][k]) / 3);
  const tri3 = range(triangles.length / 3)
    .map((t) => [...triangles.subarray(3 * t, 3 * t + 3)])
    .filter((cell) => cell.every((node) => node < nodes.length) && isInside(middleOf(cell)));
  const bent = new Map(edges.flatMap(([a, b]) => [`${a} ${b}`, `${b} ${a}`].map((key) => [key, onCurves[a]])));
  MIDDLES.set(nodes, (a, b) => bent.get(`${a} ${b}`) ?? halfway(nodes[a], nodes[b]));
  return { nodes, cells: { tri3 }, boundaries };
}

/** Tetrahedra for z from 0 to `depth`, in uneven layers. The two ends are the boundary `ends`. */
export function extrude({ nodes, cells, boundaries }, depth, layers, random) {
  const n = nodes.length;
  const heightOf = (layer) => (depth * (layer + (layer % layers ? 0.4 * (random() - 0.5) : 0))) / layers;
  const sorted = (list) => list.toSorted((a, b) => a - b);
  const inLayers = (lists) =>
    range(layers).flatMap((layer) => lists.map((list) => list.map((node) => node + layer * n)));
  // Every side is cut from its lower node below to its higher node above, so that neighbours agree.
  const tet4 = cells.tri3.map(sorted).flatMap(([a, b, c]) => [
    [a, b, c, c + n],
    [a, b, b + n, c + n],
    [a, a + n, b + n, c + n],
  ]);
  const wall = (edges) =>
    inLayers(
      edges.map(sorted).flatMap(([a, b]) => [
        [a, b, b + n],
        [a, a + n, b + n],
      ]),
    );
  const points = range(layers + 1).flatMap((layer) => nodes.map(([x, y]) => [x, y, heightOf(layer)]));
  MIDDLES.set(points, (a, b) => [...MIDDLES.get(nodes)(a % n, b % n), (points[a][2] + points[b][2]) / 2]);
  return {
    nodes: points,
    cells: { tet4: inLayers(tet4) },
    boundaries: {
      ...Object.fromEntries(Object.entries(boundaries).map(([name, edges]) => [name, wall(edges)])),
      ends: [...cells.tri3, ...cells.tri3.map((cell) => cell.map((node) => node + layers * n))],
    },
  };
}

/** Tetrahedra in the cube from −1 to 1, shaken along its sides, and then moved to `place(x, y, z)`. */
export function shakenCube(cells, place, random) {
  const { inline: mesh } = inline(boxMesh({ min: [-1, -1, -1], max: [1, 1, 1], cells, element: 'tet4' }));
  const shake = (x, k) => (Math.abs(x) < 1 ? x + (0.3 * (random() - 0.5)) / cells[k] : x);
  const shaken = mesh.nodes.map((point) => point.map(shake));
  const nodes = shaken.map((point) => place(...point));
  MIDDLES.set(nodes, (a, b) => place(...halfway(shaken[a], shaken[b])));
  return { ...mesh, nodes };
}

/** The same simplices with a node in the true middle of each edge. */
export function curved({ nodes: corners, cells, boundaries }) {
  const [[linear, simplices]] = Object.entries(cells);
  const { quadratic } = CELLS[linear];
  const nodes = [...corners];
  const middles = new Map();
  function nodeOf([a, b]) {
    if (b === undefined) return a;
    const key = `${Math.min(a, b)} ${Math.max(a, b)}`;
    if (!middles.has(key)) middles.set(key, nodes.push(MIDDLES.get(corners)(a, b)) - 1);
    return middles.get(key);
  }
  const raised = simplices.map((cell) => CELLS[quadratic].parents.map((ends) => nodeOf(ends.map((a) => cell[a]))));
  return { nodes, cells: { [quadratic]: raised }, boundaries };
}

/** The same mesh with its nodes, cells and faces in another order. */
export function renumbered({ nodes, cells, boundaries }, random) {
  const shuffled = (list) =>
    list
      .map((entry) => ({ entry, key: random() }))
      .sort((a, b) => a.key - b.key)
      .map(({ entry }) => entry);
  const order = shuffled(range(nodes.length));
  const numbers = new Map(order.map((old, node) => [old, node]));
  const renumber = (named) =>
    Object.fromEntries(
      Object.entries(named).map(([name, lists]) => [
        name,
        // A simplex may list its corners in any order, but its mid nodes must follow them.
        shuffled(lists.map((list) => (list.length > 4 ? list : shuffled(list)).map((old) => numbers.get(old)))),
      ]),
    );
  return { nodes: order.map((old) => nodes[old]), cells: renumber(cells), boundaries: renumber(boundaries) };
}
