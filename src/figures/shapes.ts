// Lines, arrows and surfaces from points, in two or three dimensions.
import type { Data } from 'plotly.js-dist';
import { orthogonalize } from '../linalg/dense-small.js';
import { add, dot, norm, normalize, type Numbers, range, scale, subtract } from '../linalg/vector.js';
import { boxAround } from '../mesh/box-tree.js';
import { areaVector } from '../mesh/geometry.js';
import { combine, diameterOf, type Face } from '../mesh/mesh.js';
import { faceKey } from '../mesh/topology.js';
import { rounded } from './theme.js';

export type Path = readonly Numbers[];

/** A surface with more nodes is coarsened, to keep the page light. */
export const MAX_SURFACE_NODES = 3000;
/** The length and the half-width of an arrow's head, as shares of the arrow's length. */
const HEAD_LENGTH = 0.28;
const HEAD_WIDTH = 0.13;

/** The x, y and z of a trace. A missing point breaks the line. */
export function traceCoordinates(points: readonly (Numbers | null)[]): Record<string, (number | null)[]> {
  const present = points.filter((point) => point !== null);
  if (present.length === 0) return { x: [], y: [] };
  // A fixed number of decimals, so that a small body far from the origin keeps its shape.
  const step = 10 ** (Math.floor(Math.log10(diameterOf(boxAround(present)) || 1)) - 3);
  const column = (k: number): (number | null)[] =>
    points.map((point) => point && rounded(step * Math.round(point[k] / step), 12));
  return Object.fromEntries(range(present[0].length).map((k) => ['xyz'[k], column(k)]));
}

/** An empty trace would bring plane axes into a figure in space. */
export function hasPoints(trace: Data): boolean {
  return (trace as { x: unknown[] }).x.length > 0;
}

/** One trace for many paths. It is in the legend if it has a name. */
export function pathsTrace(paths: readonly Path[], color: string, width: number, more: object = {}): Data {
  const columns = traceCoordinates(paths.flatMap((path) => [...path, null]));
  const type = 'z' in columns ? 'scatter3d' : 'scatter';
  const line = { color, width: 'z' in columns ? 2 * width : width };
  return { type, mode: 'lines', ...columns, line, hoverinfo: 'skip', showlegend: 'name' in more, ...more };
}

export function arrow(tail: Numbers, vector: Numbers): Path[] {
  if (norm(vector) === 0) return [];
  const tip = add(tail, 1, vector);
  const across = vector.length === 2 ? [-vector[1], vector[0]] : scale(norm(vector), perpendicularTo(vector));
  const barb = (side: number): Numbers => add(add(tip, -HEAD_LENGTH, vector), HEAD_WIDTH * side, across);
  return [
    [tail, tip],
    [barb(1), tip, barb(-1)],
  ];
}

/** The ellipse with two given semi-axes. */
export function ellipsePath(centre: Numbers, first: Numbers, second: Numbers, segments: number): Path {
  const angles = range(segments + 1).map((k) => (2 * Math.PI * k) / segments);
  return angles.map((t) => combine([1, Math.cos(t), Math.sin(t)], [centre, first, second]));
}

/** A unit vector at right angles to one in space. */
export function perpendicularTo(vector: Numbers): Float64Array {
  const unit = normalize(vector);
  return normalize(orthogonalize(Math.abs(unit[0]) < 0.8 ? [1, 0, 0] : [0, 0, 1], [unit]));
}

/** For each point, the index of the one that stands for its cell of a grid: of the highest rank, the nearest its centre. */
function representatives(points: readonly Numbers[], spacing: number, ranks: Numbers = []): number[] {
  const { min, max } = boxAround(points);
  // Cell centres lie on the faces of the box, so that its edges and corners are kept.
  const steps = subtract(max, min).map((side) => side / Math.max(1, Math.round(side / spacing)) || 1);
  const places = points.map((point) => subtract(point, min).map((offset, k) => offset / steps[k]));
  const keys = places.map((place) => place.map(Math.round).join());
  const cost = (p: number): number => norm(places[p].map((value) => value - Math.round(value))) - (ranks[p] ?? 0);
  const best = new Map<string, number>();
  keys.forEach((key, p) => {
    const rival = best.get(key);
    if (rival === undefined || cost(p) < cost(rival)) best.set(key, p);
  });
  return keys.map((key, p) => best.get(key) ?? p);
}

/** A few of the items, evenly spread. */
export function thinned<Item>(items: readonly Item[], placeOf: (item: Item) => Numbers, spacing: number): Item[] {
  const kept = new Set(items.length > 0 ? representatives(items.map(placeOf), spacing) : []);
  return items.filter((_, p) => kept.has(p));
}

export function trianglesOf(face: Face): Face[] {
  return range(face.length - 2).map((k) => [face[0], face[k + 1], face[k + 2]]);
}

/** Joins segments end to end, into as few chains of nodes as a single pass finds. */
function joinSegments(segments: readonly Face[]): number[][] {
  const onward = new Map<number, number[]>();
  for (const [a, b] of segments) onward.set(a, [...(onward.get(a) ?? []), b]);
  const ends = new Set(segments.map(([, end]) => end));
  // A chain that began in the middle of an open line would cut it in two, so loose ends come first.
  const starts = segments.map(([start]) => start);
  const looseEnds = starts.filter((start) => !ends.has(start));
  const others = starts.filter((start) => ends.has(start));
  const chains: number[][] = [];
  for (const start of [...looseEnds, ...others]) {
    const chain = [start];
    for (let next = onward.get(start)?.pop(); next !== undefined; next = onward.get(next)?.pop()) chain.push(next);
    if (chain.length > 1) chains.push(chain);
  }
  return chains;
}

/** The edges that show a surface's shape: in 2D itself; in 3D its rim, and those sharper than 30°. */
function sharpEdges(faces: readonly Face[], pointAt: (node: number) => Numbers): Face[] {
  const edges = new Map<string, { edge: Face; normal?: Float64Array }>();
  for (const face of faces) {
    const normal = face.length > 2 ? normalize(areaVector(face.map(pointAt))) : undefined;
    for (const edge of normal ? face.map((node, a) => [node, face[(a + 1) % face.length]]) : [face]) {
      const other = edges.get(faceKey(edge))?.normal;
      if (other && normal && dot(other, normal) > Math.cos(Math.PI / 6)) edges.delete(faceKey(edge));
      else edges.set(faceKey(edge), { edge: normal ? edge.toSorted((a, b) => a - b) : edge, normal });
    }
  }
  return [...edges.values()].map(({ edge }) => edge);
}

export function outlineOf(faces: readonly Face[], pointAt: (node: number) => Numbers): Path[] {
  return joinSegments(sharpEdges(faces, pointAt)).map((chain) => chain.map(pointAt));
}

/** For each node of a surface, the index of the one that stands for it when about `maxNodes` remain. */
function coarsened(
  faces: readonly Face[],
  nodes: readonly number[],
  pointAt: (node: number) => Numbers,
  maxNodes: number,
): number[] {
  const area = faces.reduce(
    (total, face) => total + norm(areaVector(face.map(pointAt))) / (face.length === 3 ? 2 : 1),
    0,
  );
  // Corners come first, then edges, or the surface would pull away from its outline.
  const edgesAt = new Map<number, number>();
  for (const node of sharpEdges(faces, pointAt).flat()) edgesAt.set(node, (edgesAt.get(node) ?? 0) + 1);
  const ranks = nodes.map((node) => edgesAt.get(node) ?? 0);
  return representatives(nodes.map(pointAt), Math.sqrt(area / maxNodes), ranks);
}

/** Faces in space as a mesh3d trace, coarsened if there are many. `nodes` are those that it kept. */
export function surfaceTrace(
  faces: readonly Face[],
  pointAt: (node: number) => Numbers,
  maxNodes: number = MAX_SURFACE_NODES,
): { trace: object; nodes: number[] } {
  const all = [...new Set(faces.flat())];
  const standIns = all.length > maxNodes ? coarsened(faces, all, pointAt, maxNodes) : range(all.length);
  const kept = [...new Set(standIns)];
  const places = new Map(kept.map((p, place) => [p, place]));
  const placeOf = new Map(all.map((node, p) => [node, places.get(standIns[p])]));
  const triangles = faces
    .flatMap(trianglesOf)
    .map((triangle) => triangle.map((node) => placeOf.get(node)))
    .filter((triangle) => new Set(triangle).size === 3);
  const [i, j, k] = range(3).map((corner) => triangles.map((triangle) => triangle[corner]));
  const nodes = kept.map((p) => all[p]);
  const lighting = { ambient: 0.85, diffuse: 0.25, specular: 0, fresnel: 0 };
  return {
    trace: { type: 'mesh3d', ...traceCoordinates(nodes.map(pointAt)), i, j, k, lighting, hoverinfo: 'skip' },
    nodes,
  };
}
