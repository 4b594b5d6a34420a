// Splits a mesh of quadratic cells, given as plain data, into the linear mesh of its corners and its further nodes.
import { indicesWhere } from '../linalg/vector.js';
import { InputError } from '../runtime/errors.js';
import { CELLS, type ElementName, isQuadratic } from './cells.js';
import type { InlineMesh, Lists } from './inline-data.js';
import type { GivenNodes } from './second-order.js';
import { faceKey } from './topology.js';

function mapValues<From, To>(
  record: Readonly<Record<string, From>> = {},
  change: (value: From, name: string) => To,
): Record<string, To> {
  return Object.fromEntries(Object.entries(record).map(([name, value]) => [name, change(value, name)]));
}

function requireCells(blocks: readonly [ElementName, Lists][], count: number): void {
  const linear = new Set<string>();
  for (const [element, cells] of blocks) {
    const type = CELLS[element];
    if (!isQuadratic(element) || linear.has(type.linear)) {
      throw new InputError(
        `cells.${element}: Its faces would not fit those of the other cells. Give all cells the same kind of mid nodes.`,
      );
    }
    linear.add(type.linear);
    const c = cells.findIndex((cell) => cell.length !== type.nodes.length || cell.some((node) => node >= count));
    if (c >= 0) {
      throw new InputError(`cells.${element}[${c}]: Give ${type.nodes.length} nodes, each from 0 to ${count - 1}.`);
    }
  }
}

/** The corners are numbered in their given order, without the other nodes. */
export function cornerMesh(data: InlineMesh): { corners: InlineMesh; given: GivenNodes } {
  const { nodes } = data;
  const blocks = Object.entries(data.cells) as [ElementName, Lists][];
  requireCells(blocks, nodes.length);
  const ragged = nodes.findIndex((point) => point.length !== nodes[0].length);
  if (ragged >= 0) {
    throw new InputError(`nodes[${ragged}]: Give ${nodes[0].length} coordinates, as for the first node.`);
  }
  const cornersOf = (element: ElementName, cell: readonly number[]): number[] =>
    cell.slice(0, CELLS[CELLS[element].linear].nodes.length);

  const isCorner = new Uint8Array(nodes.length);
  for (const [element, cells] of blocks) {
    for (const cell of cells) for (const node of cornersOf(element, cell)) isCorner[node] = 1;
  }
  const kept = indicesWhere(nodes.length, (node) => isCorner[node] === 1);
  const places = new Map(kept.map((node, place) => [node, place]));
  const onCorners = (list: readonly number[]): number[] => list.flatMap((node) => places.get(node) ?? []);

  const numbers = new Map<string, number>();
  const keys: string[] = [];
  for (const [element, cells] of blocks) {
    cells.forEach((cell, c) =>
      CELLS[element].parents.forEach((parents, a) => {
        const node = cell[a];
        const key = faceKey(parents.map((corner) => places.get(cell[corner]) as number));
        if ((numbers.get(key) ?? node) !== node || (keys[node] ?? key) !== key) {
          throw new InputError(
            `cells.${element}[${c}]: Another cell has node ${node} elsewhere, or another node in its place. Order the nodes as Gmsh does.`,
          );
        }
        numbers.set(key, node);
        keys[node] = key;
      }),
    );
  }
  const unused = nodes.findIndex((_, node) => keys[node] === undefined);
  if (unused >= 0) throw new InputError(`nodes[${unused}]: No cell uses this node. Remove it.`);

  const corners: InlineMesh = {
    nodes: kept.map((node) => nodes[node]),
    cells: Object.fromEntries(
      blocks.map(([element, cells]) => [
        CELLS[element].linear,
        cells.map((cell) => onCorners(cornersOf(element, cell))),
      ]),
    ),
    // A face may be given by its corners, or by all its nodes.
    boundaries: mapValues(data.boundaries, (boundary) =>
      'faces' in boundary ? { ...boundary, faces: boundary.faces.map(onCorners) } : boundary.map(onCorners),
    ),
    nodeSets: mapValues(data.nodeSets, (set, name) => {
      if (set.some((node) => node >= nodes.length)) {
        throw new InputError(`nodeSets.${name}: The last node is ${nodes.length - 1}.`);
      }
      return onCorners(set);
    }),
    nodeSetSpans: mapValues(data.nodeSetSpans, (spans) => spans.map(onCorners)),
    cellSets: mapValues(data.cellSets, (set) =>
      Object.fromEntries(Object.entries(set).map(([element, cells]) => [CELLS[element as ElementName].linear, cells])),
    ),
  };
  return { corners, given: { coordinates: Float64Array.from(nodes.flat()), numbers } };
}
