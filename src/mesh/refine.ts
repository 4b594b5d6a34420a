// Uniform refinement: every edge is halved, and new nodes on a curved boundary are moved onto it.
import { averaging } from '../linalg/sparse.js';
import { add, addInPlace, dot, norm, normalize, type Numbers, range, subtract } from '../linalg/vector.js';
import { InputError } from '../runtime/errors.js';
import { CELLS, type CellName, type CellType, polygonType } from './cells.js';
import { middleOf } from './geometry.js';
import { combine, type Face, forEachCell, type Mesh, nodeCount, nodesOf, pointsOf } from './mesh.js';
import { refinedSpans } from './node-sets.js';
import { faceKey } from './topology.js';

/** A sphere, or a circle in 2D; with an axis, a cylinder. */
export interface Curve {
  readonly center: Numbers;
  readonly radius: number;
  readonly axis?: Numbers;
}

/** For each child, for each of its corners, the parent's corners whose middle it is. */
type Split = readonly (readonly (readonly number[])[])[];

/** Commas part the children, and blanks their corners. "01" is the middle of the parent's corners 0 and 1. */
const parse = (children: string): Split =>
  children.split(', ').map((child) => child.split(' ').map((corner) => [...corner].map(Number)));
const TRIANGLE = parse('0 01 02, 01 1 12, 02 12 2, 01 12 02');
/** The four inner tetrahedra share the diagonal from 01 to 23. */
const TETRAHEDRON = parse(
  '0 01 02 03, 01 1 12 13, 02 12 2 23, 03 13 23 3, 01 23 02 03, 01 23 03 13, 01 23 13 12, 01 23 12 02',
);

const REFINABLE: readonly CellName[] = ['line2', 'tri3', 'quad4', 'tet4', 'hex8'];

function splitPattern(type: CellType): Split {
  if (type === CELLS.tri3) return TRIANGLE;
  if (type === CELLS.tet4) return TETRAHEDRON;
  const parentsAt = (at: Numbers): number[] => range(type.nodes.length).filter((a) => type.shape(at)[a] > 0);
  return type.nodes.map((own) => type.nodes.map((other) => parentsAt(combine([0.5, 0.5], [own, other]))));
}

/** Turns a tetrahedron so that it is split along its shortest diagonal, which keeps its descendants in shape. */
function alongShortestDiagonal(mesh: Mesh, [a, b, c, d]: Int32Array): number[] {
  const diagonal = (nodes: number[]): number => norm(combine([1, 1, -1, -1], pointsOf(mesh, nodes)));
  return [
    [a, b, c, d],
    [a, c, d, b],
    [a, d, b, c],
  ].sort((p, q) => diagonal(p) - diagonal(q))[0];
}

/** The point of the sphere or cylinder that is nearest to `point`. */
export function onto({ center, radius, axis }: Curve, point: Numbers): Float64Array {
  const foot = axis ? add(center, dot(subtract(point, center), axis) / dot(axis, axis), axis) : center;
  return add(foot, radius, normalize(subtract(point, foot)));
}

/**
 * Moves the new nodes of curved boundaries onto their curves. The middle of a face or a brick moves with the middles
 * around it, by transfinite interpolation, or the cells beside a curve would go flat. So edges come first, then faces,
 * then bricks. Each node is the middle of its `parents`, and `middles` finds it by their key.
 */
export function followCurvesInPlace(
  points: readonly Float64Array[],
  parents: readonly Face[],
  middles: ReadonlyMap<string, number>,
  curves: ReadonlyMap<string, Curve>,
  boundaries: Mesh['boundaries'],
): void {
  if (curves.size === 0) return;
  const curveAt = new Map(
    [...curves].flatMap(([name, curve]) => nodesOf(boundaries.get(name) ?? []).map((node) => [node, curve] as const)),
  );
  const shifts = points.map((point): Float64Array => new Float64Array(point.length));
  // Two corners on a diagonal have no middle. They get the shift of node 0, which is an old node and does not move.
  const shiftAtMiddle = (nodes: Face): Numbers => shifts[middles.get(faceKey(nodes)) ?? 0];
  for (const size of [2, 4, 8]) {
    parents.forEach((nodes, node) => {
      if (nodes.length !== size) return;
      const shift = shifts[node];
      const pairs = nodes.flatMap((a, k) => nodes.slice(0, k).map((b) => [a, b]));
      if (size === 4) {
        // A face: ½ Σ edges
        for (const pair of pairs) addInPlace(shift, 1 / 2, shiftAtMiddle(pair));
      } else if (size === 8) {
        // A brick: ½ Σ faces − ¼ Σ edges
        for (const pair of pairs) addInPlace(shift, -1 / 4, shiftAtMiddle(pair));
        for (const face of CELLS.hex8.faces) addInPlace(shift, 1 / 2, shiftAtMiddle(face.map((a) => nodes[a])));
      }
      const curve = curveAt.get(node);
      if (curve) {
        const target = onto(curve, add(points[node], 1, shift));
        shift.set(subtract(target, points[node]));
      }
      addInPlace(points[node], 1, shift);
    });
  }
}

/** The nodes of `mesh` keep their numbers. `curves` go by the names of the boundaries. */
export function refine(mesh: Mesh, curves: ReadonlyMap<string, Curve>): Mesh {
  if (mesh.blocks.some(({ element }) => !REFINABLE.includes(element))) {
    throw new InputError('Wedges and pyramids cannot be refined. Make a finer mesh instead.');
  }
  const parents: Face[] = range(nodeCount(mesh)).map((node) => [node]);
  const known = new Map<string, number>();
  const middleNode = (nodes: Face): number => {
    if (nodes.length === 1) return nodes[0];
    const key = faceKey(nodes);
    if (!known.has(key)) {
      known.set(key, parents.length);
      parents.push(nodes);
    }
    return known.get(key) as number;
  };
  const splits = new Map(REFINABLE.map((name) => [CELLS[name], splitPattern(CELLS[name])]));
  const childrenOf = (type: CellType, nodes: Numbers): number[][] =>
    (splits.get(type) as Split).map((child) => child.map((corners) => middleNode(corners.map((a) => nodes[a]))));

  const blocks = mesh.blocks.map((block) => {
    const nodes: number[] = [];
    forEachCell({ blocks: [block] }, (cell, element) => {
      const corners = element === 'tet4' ? alongShortestDiagonal(mesh, cell) : cell;
      nodes.push(...childrenOf(CELLS[element], corners).flat());
    });
    return { element: block.element, nodes: Int32Array.from(nodes) };
  });
  // A face in two boundaries stays one face.
  const halved = new Map(
    [...mesh.boundaries.values()].flat().map((face) => [face, childrenOf(polygonType(face), face)]),
  );
  const boundaries = new Map(
    [...mesh.boundaries].map(([name, faces]) => [name, faces.flatMap((face) => halved.get(face) ?? [])]),
  );

  const points = parents.map((nodes) => middleOf(pointsOf(mesh, nodes)));
  followCurvesInPlace(points, parents, known, curves, boundaries);
  const spans = new Map([...(mesh.spans ?? [])].map(([name, coarse]) => [name, refinedSpans(coarse, parents)]));
  const nodeSets = [...(mesh.nodeSets ?? [])].map(([name, nodes]): [string, number[]] => [
    name,
    nodesOf([nodes, ...(spans.get(name) ?? [])]),
  ]);
  // The children of a cell follow each other.
  const children = 2 ** mesh.dimension;
  const ofChildren = (flags: Uint8Array): Uint8Array =>
    new Uint8Array(children * flags.length).map((_, cell) => flags[Math.floor(cell / children)]);
  const coordinates = Float64Array.from(points.flatMap((point) => [...point]));
  return {
    ...mesh,
    coordinates,
    blocks,
    boundaries,
    nodeSets: new Map(nodeSets),
    spans,
    cellSets: mesh.cellSets && new Map([...mesh.cellSets].map(([name, flags]) => [name, ofChildren(flags)])),
    parent: { mesh, interpolation: averaging(parents, nodeCount(mesh)) },
  };
}
