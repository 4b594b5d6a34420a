// The physical groups of a Gmsh file, and what `stickslip inspect` says of it.
import { sum } from '../../linalg/vector.js';
import { MappedPoint } from '../../mesh/cell-map.js';
import type { ElementBlock, GmshFile } from './contents.js';
import { CELLS } from '../../mesh/cells.js';

export interface Group {
  readonly name: string | null;
  readonly tag: number;
  readonly dimension: number;
  readonly blocks: ElementBlock[];
}

export interface MeshSummary {
  readonly dimension: number;
  readonly nodes: number;
  readonly elements: Readonly<Record<string, number>>;
  /** The area or volume of the cells of the highest dimension; null for lines, and for a surface in no plane of two axes. */
  readonly measure: number | null;
  readonly groups: {
    readonly name: string | null;
    readonly tag: number;
    readonly dimension: number;
    readonly elements: number;
  }[];
}

/** The groups that hold elements, by dimension and then by tag. Only physical groups have names. */
export function listGroups(file: GmshFile, kind: 'physical' | 'entity' = 'physical'): Group[] {
  const groups = new Map<string, Group>();
  for (const block of file.blocks) {
    const { dimension } = block.type;
    for (const tag of kind === 'physical' ? block.groups : [block.entity]) {
      const key = `${dimension} ${tag}`;
      const name = (kind === 'physical' && file.names.get(key)) || null;
      const group = groups.get(key) ?? { name, tag, dimension, blocks: [] };
      groups.set(key, group);
      group.blocks.push(block);
    }
  }
  return [...groups.values()].sort((a, b) => a.dimension - b.dimension || a.tag - b.tag);
}

/** A surface whose extent along an axis is below this share of its size is flat, to rounding. */
const ROUNDING = 1e-9;

/** The axes along which cells lie: all three for solids, and two for surfaces in a plane of two axes. Others have none. */
export function spannedAxes(
  { coordinates: x, dimension }: GmshFile,
  blocks: readonly ElementBlock[],
): number[] | undefined {
  const axes = [0, 1, 2];
  if (dimension !== 2) return dimension === 3 ? axes : undefined;
  const first = 3 * blocks[0].nodes[0];
  const reaches = axes.map((k) => {
    let reach = 0;
    for (const { nodes } of blocks) {
      for (const node of nodes) reach = Math.max(reach, Math.abs(x[3 * node + k] - x[first + k]));
    }
    return reach;
  });
  const normal = reaches.findLastIndex((reach) => reach <= ROUNDING * sum(reaches));
  return normal < 0 ? undefined : axes.filter((k) => k !== normal);
}

function blockMeasure(coordinates: Float64Array, { type, nodes }: ElementBlock): number {
  if (!type.cell) return 0;
  const cell = CELLS[type.cell];
  const points = cell.quadrature.map(({ at, weight }) => ({ point: new MappedPoint(cell, at), weight }));
  let total = 0;
  for (let at = 0; at < nodes.length; at += type.nodes) {
    const own = nodes.slice(at, at + cell.nodes.length);
    let volume = 0;
    for (const { point, weight } of points) volume += weight * point.moveTo(coordinates, own);
    total += Math.abs(volume);
  }
  return total;
}

export function summarizeMesh(file: GmshFile): MeshSummary {
  const { dimension } = file;
  const elementCount = ({ type, nodes }: ElementBlock): number => nodes.length / type.nodes;
  const elements: Record<string, number> = {};
  for (const block of file.blocks) elements[block.type.name] = (elements[block.type.name] ?? 0) + elementCount(block);
  const cells = file.blocks.filter(({ type }) => type.dimension === dimension);
  const axes = spannedAxes(file, cells);
  const coordinates = Float64Array.from(file.coordinates.filter((_, i) => axes?.includes(i % 3)));
  return {
    dimension,
    nodes: file.coordinates.length / 3,
    elements,
    measure: axes ? sum(cells.map((block) => blockMeasure(coordinates, block))) : null,
    groups: listGroups(file).map(({ blocks, ...group }) => ({ ...group, elements: sum(blocks.map(elementCount)) })),
  };
}
