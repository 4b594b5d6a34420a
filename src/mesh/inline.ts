// Checks a mesh that is given as plain lists of nodes and cells, orients its cells, and refines it.
import { block, norm, subtract } from '../linalg/vector.js';
import { findName, InputError, unknownName, withPlace } from '../runtime/errors.js';
import { MappedPoint } from './cell-map.js';
import { CELLS, type ElementName, isQuadratic } from './cells.js';
import { cornerMesh } from './corner-mesh.js';
import type { InlineMesh, Lists } from './inline-data.js';
import { type CellBlock, type Face, facesOf, type Mesh, nodesOf, pointOf } from './mesh.js';
import { inferredSpans, type Span, spansWithin } from './node-sets.js';
import { type Curve, onto, refine } from './refine.js';
import { withMidNodes } from './second-order.js';
import { faceKey, outerFacesByKey } from './topology.js';
import { invertedAt } from './warp.js';

export type { InlineMesh };

/** A node of a curved boundary may miss it by this share of the radius, as coordinates with few digits do. */
const CURVE_TOLERANCE = 1e-3;

function orientedBlock(element: ElementName, cells: Lists, coordinates: Float64Array, dimension: number): CellBlock {
  const type = CELLS[element];
  const size = type.nodes.length;
  const count = coordinates.length / dimension;
  if (type.dimension !== dimension) {
    throw new InputError(`cells.${element}: Its nodes need ${type.dimension} coordinates.`);
  }
  const points = type.quadrature.map(({ at }) => new MappedPoint(type, at));
  const nodes = cells.flatMap((cell, c) => {
    const complain = (message: string): InputError => new InputError(`cells.${element}[${c}]: ${message}`);
    if (cell.length !== size || cell.some((node) => node >= count)) {
      throw complain(`Give ${size} nodes, each from 0 to ${count - 1}.`);
    }
    const signs = new Set(points.map((point) => Math.sign(point.moveTo(coordinates, cell))));
    if (signs.size > 1 || signs.has(0)) {
      const place = block(coordinates, dimension, cell[0]).join(', ');
      throw complain(`The cell is flat or twisted. Check the order of its nodes, of which the first is at (${place}).`);
    }
    return signs.has(1) ? cell : (type.mirrored as number[]).map((a) => cell[a]);
  });
  return { element, nodes: Int32Array.from(nodes) };
}

/** Once all cells are the right way out, two that share a face must see it from opposite sides. */
function requireUntangled(face: Face, other: Face): void {
  const next = other.indexOf(face[0]) + 1;
  // The nodes of a polygon run in a cycle, and those of a segment do not.
  const successor = other[face.length > 2 ? next % face.length : next];
  if (successor !== face[1]) return;
  throw new InputError(
    `cells: Two cells overlap at the nodes ${face.join(', ')}. Look for a repeated cell or a misplaced node.`,
  );
}

function requireOnCurve(mesh: Mesh, name: string, curve: Curve): void {
  if (curve.center.length !== mesh.dimension) {
    throw new InputError(`boundaries.${name}: Give its center ${mesh.dimension} coordinates.`);
  }
  const isOnCurve = (point: Float64Array): boolean =>
    norm(subtract(onto(curve, point), point)) < CURVE_TOLERANCE * curve.radius;
  const stray = nodesOf(facesOf(mesh, [name])).find((node) => !isOnCurve(pointOf(mesh, node)));
  if (stray !== undefined) throw new InputError(`boundaries.${name}: Node ${stray} is not on its sphere or cylinder.`);
}

function cellFlags({ cells, cellSets = {} }: InlineMesh): Map<string, Uint8Array> {
  const flagsOf = (name: string): Uint8Array => {
    const stray = Object.keys(cellSets[name]).find((element) => !Object.hasOwn(cells, element));
    if (stray) throw new InputError(`cellSets.${name}.${stray}: The mesh has no such cells.`);
    const parts = (Object.entries(cells) as [ElementName, Lists][]).map(([element, { length }]) => {
      const flags = Array<number>(length).fill(0);
      for (const cell of cellSets[name][element] ?? []) {
        if (cell >= length) throw new InputError(`cellSets.${name}.${element}: The last cell is ${length - 1}.`);
        flags[cell] = 1;
      }
      return flags;
    });
    return Uint8Array.from(parts.flat());
  };
  return new Map(Object.keys(cellSets).map((name) => [name, flagsOf(name)]));
}

/** For a mesh of linear cells. */
function coarseMesh(data: InlineMesh): Mesh {
  const { nodes, cells, boundaries = {}, nodeSets = {}, nodeSetSpans = {} } = data;
  const dimension = nodes[0].length;
  const ragged = nodes.findIndex((point) => point.length !== dimension);
  if (ragged >= 0) throw new InputError(`nodes[${ragged}]: Give ${dimension} coordinates, as for the first node.`);
  const coordinates = Float64Array.from(nodes.flat());
  const blocks = (Object.entries(cells) as [ElementName, Lists][]).map(([element, list]) =>
    orientedBlock(element, list, coordinates, dimension),
  );
  const used = new Uint8Array(nodes.length);
  for (const block of blocks) for (const node of block.nodes) used[node] = 1;
  if (used.includes(0)) throw new InputError(`nodes[${used.indexOf(0)}]: No cell uses this node. Remove it.`);

  const surface = outerFacesByKey({ blocks }, requireUntangled);
  const named = new Map<string, Face[]>();
  for (const [name, boundary] of Object.entries(boundaries)) {
    const given = 'faces' in boundary ? boundary.faces : boundary;
    const faces = given.map((face, f) => {
      const outward = surface.get(faceKey(face));
      if (!outward) throw new InputError(`boundaries.${name}[${f}]: These nodes are not a face on the body's surface.`);
      return outward;
    });
    named.set(name, faces);
  }
  for (const [name, set] of Object.entries(nodeSets)) {
    if (set.some((node) => node >= nodes.length)) {
      throw new InputError(`nodeSets.${name}: The last node is ${nodes.length - 1}.`);
    }
  }
  for (const [name, spans] of Object.entries(nodeSetSpans)) {
    if (!Object.hasOwn(nodeSets, name)) {
      throw withPlace('nodeSetSpans', unknownName('node set', name, Object.keys(nodeSets)));
    }
    const members = new Set(nodeSets[name]);
    const stray = spans.flat().find((node) => !members.has(node));
    if (stray !== undefined) throw new InputError(`nodeSetSpans.${name}: Node ${stray} is not in the node set.`);
  }
  return {
    dimension,
    coordinates,
    blocks,
    boundaries: named,
    nodeSets: new Map(Object.entries(nodeSets)),
    cellSets: cellFlags(data),
  };
}

function nodeSetCoverage(mesh: Mesh, { nodeSets = {}, nodeSetSpans = {} }: InlineMesh): Map<string, readonly Span[]> {
  const inferred = Object.entries(nodeSets).filter(([name]) => !Object.hasOwn(nodeSetSpans, name));
  const spans = new Map<string, readonly Span[]>(Object.entries(nodeSetSpans));
  for (const [name, nodes] of inferred) spans.set(name, inferredSpans(mesh, nodes));
  return spans;
}

/** Warns of each `used` node set that refinement takes for points, though the edge between two may be meant. */
export function doubtfulNodeSets(data: InlineMesh, used: readonly string[]): string[] {
  const bare = Object.entries(data.nodeSets ?? {}).filter(
    ([name]) => findName(name, used) !== undefined && !Object.hasOwn(data.nodeSetSpans ?? {}, name),
  );
  if (bare.length === 0 || hasMidNodes(data)) return [];
  const mesh = coarseMesh(data);
  return bare.flatMap(([name, nodes]) => {
    const covered = new Set(inferredSpans(mesh, nodes).flat());
    const edge = spansWithin(mesh, nodes).edges.find((ends) => ends.some((node) => !covered.has(node)));
    if (!edge) return [];
    const key = JSON.stringify(name);
    return (
      `The nodes ${edge.join(' and ')} of the set ${key} were taken for points, so that the edge between them stays free ` +
      `under refinement. Say "nodeSetSpans": { ${key}: [] } if that is meant, or else list the edges, as in [[${edge.join(', ')}]].`
    );
  });
}

export function hasMidNodes({ cells }: Pick<InlineMesh, 'cells'>): boolean {
  return Object.keys(cells).some((element) => isQuadratic(element as ElementName));
}

function curvesOf({ boundaries = {} }: InlineMesh): Map<string, Curve> {
  const curves = new Map<string, Curve>();
  for (const [name, boundary] of Object.entries(boundaries)) {
    const curve = 'faces' in boundary && (boundary.sphere ?? boundary.cylinder);
    if (curve) curves.set(name, curve);
  }
  return curves;
}

/** A mesh of linear cells, refined, and then with mid nodes if its order is to be 2. */
function fromLinearCells(data: InlineMesh, refinements: number, order: 1 | 2, elements?: readonly ElementName[]): Mesh {
  let mesh = coarseMesh(data);
  const curves = curvesOf(data);
  for (const [name, curve] of curves) requireOnCurve(mesh, name, curve);
  if (refinements > 0 || order === 2) mesh = { ...mesh, spans: nodeSetCoverage(mesh, data) };
  for (let level = 0; level < refinements; level++) mesh = refine(mesh, curves);
  if (order === 2) mesh = withMidNodes(mesh, { elements, curves });
  const fault = curves.size > 0 && invertedAt(mesh);
  if (fault) {
    throw new InputError(`Refining turns a cell inside out near ${fault}. Start from thicker or shorter cells there.`);
  }
  return mesh;
}

/** By default a mesh keeps its order. Refinement takes only the corners of quadratic cells, and gives linear ones by default. */
export function inlineMesh(data: InlineMesh, refinements: number = 0, order?: 1 | 2): Mesh {
  if (!hasMidNodes(data)) return fromLinearCells(data, refinements, order ?? 1);
  const { corners, given } = cornerMesh(data);
  const elements = Object.keys(data.cells) as ElementName[];
  if (refinements > 0 || order === 1) return fromLinearCells(corners, refinements, order ?? 1, elements);

  const linear = { ...coarseMesh(corners), spans: new Map(Object.entries(corners.nodeSetSpans ?? {})) };
  const mesh = withMidNodes(linear, { elements, given });
  const fault = invertedAt(mesh);
  if (fault) {
    throw new InputError(
      `The mid nodes turn a cell inside out near ${fault}. Mesh more finely there, or set mesh.order to 1.`,
    );
  }
  // A set keeps the mid nodes that it lists, and gains those that its spans cover.
  const nodeSets = Object.entries(data.nodeSets ?? {}).map(([name, nodes]): [string, number[]] => [
    name,
    nodesOf([nodes, mesh.nodeSets?.get(name) ?? []]),
  ]);
  return { ...mesh, nodeSets: new Map(nodeSets) };
}
