// What a Gmsh file holds, and the parts of reading it that all versions share.
import type { Cursor } from './cursor.js';
import { ELEMENTS, type GmshElement } from './elements.js';

/** Elements of one type on one geometric entity. Their nodes are places in the list of nodes, not tags. */
export interface ElementBlock {
  readonly type: GmshElement;
  readonly entity: number;
  /** The tags of its physical groups. */
  readonly groups: number[];
  readonly nodes: number[];
  /** It lies between partitions, and has the tags of the entity that they cut, which mean groups of a higher dimension. */
  readonly isBorder?: boolean;
}

export class GmshFile {
  /** x, y and z of each node in turn. */
  readonly coordinates: number[] = [];
  blocks: ElementBlock[] = [];
  /** The names of the physical groups, by `${dimension} ${tag}`. */
  readonly names: Map<string, string> = new Map();
  /** The major version of its format. */
  version: number = 0;
  /** The partitions that it has elements of, if the mesh was partitioned. */
  readonly partitions: Set<number> = new Set();
  private readonly places = new Map<number, number>();

  get dimension(): number {
    return this.blocks.reduce((highest, { type }) => Math.max(highest, type.dimension), 0);
  }

  /** Reads the coordinates of the node with this tag. */
  readNode(cursor: Cursor, tag: number): void {
    if (this.places.has(tag)) throw cursor.fault(`Node ${tag} is listed twice.`);
    this.places.set(tag, this.places.size);
    const point = [cursor.double(), cursor.double(), cursor.double()];
    if (!point.every(Number.isFinite)) throw cursor.fault(`Node ${tag} has a coordinate that is not finite.`);
    this.coordinates.push(...point);
  }

  /** Reads the nodes of one element into its block. */
  readElement(cursor: Cursor, { type, nodes }: ElementBlock, readTag: () => number): void {
    for (let a = 0; a < type.nodes; a++) {
      const tag = readTag();
      const place = this.places.get(tag);
      if (place === undefined) throw cursor.fault(`An element has the node ${tag}, which is not among the nodes.`);
      nodes.push(place);
    }
  }
}

export function elementType(cursor: Cursor, number: number): GmshElement {
  const type = ELEMENTS.get(number);
  if (!type) throw cursor.fault(`Element type ${number} is not read. Mesh with elements of order 1 or 2.`);
  return type;
}

/** Skips the parameters of a node on a curve, on a surface or in a volume. */
export function skipParameters(cursor: Cursor, dimension: number): void {
  if (!(dimension >= 0 && dimension <= 3)) throw cursor.fault(`An entity cannot have the dimension ${dimension}.`);
  cursor.skipDoubles(dimension);
}

/** Each reads the inside of a section, by its name in lower case. */
export type SectionReaders = Readonly<Record<string, () => void>>;
