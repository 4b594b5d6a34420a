import { InputError } from '../runtime/errors.js';
import { MappedPoint } from './cell-map.js';
import { CELLS, type ElementName } from './cells.js';
import type { CellBlock, Face, Mesh } from './mesh.js';
import { faceKey, surfaceOf } from './topology.js';

type Lists = readonly (readonly number[])[];

/** A mesh as plain data. Nodes are counted from 0. Cells and faces may run either way round. */
export interface InlineMesh {
  readonly nodes: Lists;
  readonly cells: Readonly<Partial<Record<ElementName, Lists>>>;
  /** The faces of each named boundary. */
  readonly boundaries?: Readonly<Record<string, Lists>>;
}

/** The order of nodes that turns a cell inside out. */
const MIRRORED: Readonly<Record<ElementName, readonly number[]>> = {
  tri3: [0, 2, 1],
  quad4: [0, 3, 2, 1],
  tet4: [0, 2, 1, 3],
  hex8: [0, 3, 2, 1, 4, 7, 6, 5],
};

function orientedBlock(element: ElementName, cells: Lists, coordinates: Float64Array, dimension: number): CellBlock {
  const type = CELLS[element];
  const [size, count] = [type.corners.length, coordinates.length / dimension];
  if (type.dimension !== dimension)
    throw new InputError(`cells.${element}: Its nodes need ${type.dimension} coordinates.`);
  const points = type.quadrature.map(({ at }) => new MappedPoint(type, at));
  const nodes = cells.flatMap((cell, c) => {
    const complain = (message: string): InputError => new InputError(`cells.${element}[${c}]: ${message}`);
    if (cell.length !== size || cell.some((node) => node >= count)) {
      throw complain(`Give ${size} nodes, each from 0 to ${count - 1}.`);
    }
    const signs = new Set(points.map((point) => Math.sign(point.moveTo(coordinates, cell))));
    if (signs.size > 1 || signs.has(0)) throw complain('The cell is flat or twisted. Check the order of its nodes.');
    return signs.has(1) ? cell : MIRRORED[element].map((a) => cell[a]);
  });
  return { element, nodes: Int32Array.from(nodes) };
}

export function inlineMesh({ nodes, cells, boundaries = {} }: InlineMesh): Mesh {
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

  const surface = surfaceOf({ blocks });
  const named = Object.entries(boundaries).map(([name, faces]): [string, Face[]] => [
    name,
    faces.map((face, f) => {
      const outward = surface.get(faceKey(face));
      if (!outward) throw new InputError(`boundaries.${name}[${f}]: These nodes are not a face on the body's surface.`);
      return outward;
    }),
  ]);
  return { dimension, coordinates, blocks, boundaries: new Map(named) };
}
