// What a set of nodes stands for, which decides the nodes that it gains when the mesh is refined.
import { dot, normalize, subtract } from '../linalg/vector.js';
import { CELLS } from './cells.js';
import { type Face, forEachCell, type Mesh, pointOf } from './mesh.js';
import { faceKey } from './topology.js';

/** The nodes of one edge, face or cell that a node set covers. Under refinement it gains all nodes that lie on it. */
export type Span = readonly number[];

/** A line that turns by up to 50° at a node runs on, as a circle of eight edges does. A sharper turn is a corner. */
const MIN_COSINE_OF_TURN = Math.cos((50 * Math.PI) / 180);

function edgesOf(face: Face): Span[] {
  return face.map((node, a) => [node, face[(a + 1) % face.length]]);
}

function distinct(spans: readonly Span[]): Span[] {
  return [...new Map(spans.map((span) => [faceKey(span), span])).values()];
}

/** The spans that have each key. */
function indexBy<Key>(spans: readonly Span[], keysOf: (span: Span) => readonly Key[]): Map<Key, Span[]> {
  const index = new Map<Key, Span[]>();
  for (const span of spans) for (const key of keysOf(span)) index.set(key, [...(index.get(key) ?? []), span]);
  return index;
}

/** The edges, faces and solid cells whose nodes are all among `nodes`. In 2D the cells are the faces. */
export function spansWithin(mesh: Mesh, nodes: readonly number[]): Record<'edges' | 'faces' | 'solids', Span[]> {
  const members = new Set(nodes);
  const isWithin = (span: Span): boolean => span.every((node) => members.has(node));
  const faces: Face[] = [];
  const solids: Span[] = [];
  forEachCell(mesh, (cell, element) => {
    if (!cell.some((node) => members.has(node))) return;
    if (mesh.dimension === 3) {
      faces.push(...CELLS[element].faces.map((corners) => corners.map((a) => cell[a])));
      solids.push([...cell]);
    } else {
      faces.push([...cell]);
    }
  });
  return {
    edges: distinct(faces.flatMap(edgesOf).filter(isWithin)),
    faces: distinct(faces.filter(isWithin)),
    solids: solids.filter(isWithin),
  };
}

/** The edges that run on into another. At a node, two edges do so if each is the other's straightest continuation. */
function edgesInLines(mesh: Mesh, edges: readonly Span[]): Span[] {
  const inLines: Span[] = [];
  for (const [node, star] of indexBy(edges, (edge) => edge)) {
    const away = star.map(([a, b]) => normalize(subtract(pointOf(mesh, a === node ? b : a), pointOf(mesh, node))));
    const cosines = away.map((own) => away.map((other) => -dot(own, other)));
    const straightest = cosines.map((row) => row.indexOf(Math.max(...row)));
    const runsOn = (k: number): boolean =>
      straightest[straightest[k]] === k && cosines[k][straightest[k]] >= MIN_COSINE_OF_TURN;
    inLines.push(...star.filter((_, k) => runsOn(k)));
  }
  return distinct(inLines);
}

/** A curve may turn a corner at the end of a line, and go on for a single edge. */
function lastEdges(edges: readonly Span[], lines: readonly Span[]): Span[] {
  const linesAt = indexBy(lines, (edge) => edge);
  const countAt = (node: number): number => linesAt.get(node)?.length ?? 0;
  return edges.filter(([a, b]) => countAt(a) + countAt(b) === 1);
}

/** The faces that have an edge in common with another. A lone one is only a corner that a curve goes round. */
function facesInPatches(faces: readonly Face[]): Face[] {
  const neighbours = indexBy(faces, (face) => edgesOf(face).map(faceKey));
  return distinct([...neighbours.values()].filter(({ length }) => length > 1).flat());
}

/** What a bare list of nodes covers. Unless three of them lie in a line of edges, they are points and cover nothing. */
export function inferredSpans(mesh: Mesh, nodes: readonly number[]): Span[] {
  const { edges, faces, solids } = spansWithin(mesh, nodes);
  const lines = edgesInLines(mesh, edges);
  if (lines.length === 0) return [];
  return [...lines, ...lastEdges(edges, lines), ...facesInPatches(faces), ...solids];
}

/** The spans on the next finer mesh, each of whose nodes is the middle of its `parents`. */
export function refinedSpans(spans: readonly Span[], parents: readonly Face[]): Span[] {
  const grown = new Map(spans.map((span) => [span, { coarse: new Set(span), fine: [] as number[] }]));
  const spansAt = indexBy(spans, (span) => span);
  parents.forEach((corners, node) => {
    for (const span of spansAt.get(corners[0]) ?? []) {
      const own = grown.get(span);
      if (own && corners.every((corner) => own.coarse.has(corner))) own.fine.push(node);
    }
  });
  return [...grown.values()].map(({ fine }) => fine);
}
