// Gmsh's elements of first and second order, by their numbers in the file.
import { CELLS, type CellName } from '../../mesh/cells.js';

export interface GmshElement {
  readonly name: string;
  readonly dimension: number;
  readonly nodes: number;
  /** How many of those are corners. They come first. */
  readonly corners: number;
  /** The element that it is solved as. A second-order pyramid has only its corners. */
  readonly cell?: CellName;
}

function element(cell: CellName, nodes: number = CELLS[cell].nodes.length): GmshElement {
  const { dimension, linear } = CELLS[cell];
  return { name: cell.replace(/\d+/, String(nodes)), dimension, nodes, corners: CELLS[linear].nodes.length, cell };
}

export const ELEMENTS: ReadonlyMap<number, GmshElement> = new Map([
  [15, { name: 'point', dimension: 0, nodes: 1, corners: 1 }],
  [1, element('line2')],
  [2, element('tri3')],
  [3, element('quad4')],
  [4, element('tet4')],
  [5, element('hex8')],
  [6, element('wedge6')],
  [7, element('pyramid5')],
  [8, element('line3')],
  [9, element('tri6')],
  [10, element('quad9')],
  [11, element('tet10')],
  [12, element('hex27')],
  [13, element('wedge18')],
  [14, element('pyramid5', 14)],
  [16, element('quad8')],
  [17, element('hex20')],
  [18, element('wedge15')],
  [19, element('pyramid5', 13)],
]);
