// The one table of the elements. Nodes are numbered as in Gmsh: first the corners, and then the middles between them.
import { type Numbers, range, sum } from '../linalg/vector.js';
import { GAUSS, ON_TETRAHEDRON, ON_TRIANGLE, productRule, type Rule } from './quadrature.js';
import { centreOf, lagrange, raised, type Shapes, simplex, type Table, tensorProduct } from './shape-functions.js';

export { centreOf };

export const ELEMENT_NAMES = [
  'tri3',
  'quad4',
  'tet4',
  'hex8',
  'wedge6',
  'pyramid5',
  'tri6',
  'quad8',
  'quad9',
  'tet10',
  'hex20',
  'hex27',
  'wedge15',
  'wedge18',
] as const;

export type ElementName = (typeof ELEMENT_NAMES)[number];

/** The elements, and the edges of plane ones. */
export type CellName = ElementName | 'line2' | 'line3';

export interface CellType extends Shapes {
  /** The element on its corners alone. */
  readonly linear: CellName;
  /** For each node, the corners whose middle it is. A corner has itself. */
  readonly parents: Table;
  /** The corners of each face, counter-clockwise as seen from outside, and the element that each face is. */
  readonly faces: Table;
  readonly faceElements: readonly CellName[];
  /** The fewest points that give the stiffness of a cell with straight edges its full rank and its full order. */
  readonly stiffnessRule: Rule;
  /** For a line or a plane cell, the flat pieces through all its nodes that searches and figures take it as. */
  readonly facets: Table;
  /** How much of a square or a brick it fills. */
  readonly brickShare: number;
  /** For a linear element, the order of its nodes that turns it inside out, and the element that mid nodes on its edges make. */
  readonly mirrored?: readonly number[];
  readonly quadratic?: ElementName;
}

/** Blanks part the lists, and each digit is a node: "01 12" is [[0, 1], [1, 2]]. */
function lists(text: string): number[][] {
  return text === '' ? [] : text.split(' ').map((digits) => [...digits].map(Number));
}

/** The linear element with so many corners that is a face: a segment, a triangle or a quadrilateral. */
const POLYGONS: Readonly<Record<number, CellName>> = { 2: 'line2', 3: 'tri3', 4: 'quad4' };

interface LinearRow extends Partial<Pick<CellType, 'brickShare' | 'quadratic'>> {
  readonly faces: string;
  readonly mirrored: string;
}

function linearCell(
  name: CellName,
  shapes: Shapes,
  { faces, mirrored, brickShare = 1, quadratic }: LinearRow,
): CellType {
  const corners = range(shapes.nodes.length);
  // The gradients on a simplex are constant, so that one point serves.
  const isSimplex = corners.length === shapes.dimension + 1;
  const centre = { at: centreOf(shapes), weight: corners.length * shapes.quadrature[0].weight };
  return {
    ...shapes,
    linear: name,
    parents: corners.map((corner) => [corner]),
    faces: lists(faces),
    faceElements: lists(faces).map(({ length }) => POLYGONS[length]),
    stiffnessRule: isSimplex ? [centre] : shapes.quadrature,
    facets: [corners],
    brickShare,
    mirrored: lists(mirrored)[0],
    quadratic,
  };
}

interface QuadraticRow {
  /** The parents of each further node. */
  readonly middles: string;
  /** Whether the monomial with these powers, each 0, 1 or 2, is among its functions. */
  readonly spans: (powers: readonly number[]) => boolean;
  readonly quadrature: Rule;
  readonly stiffnessRule?: Rule;
  /** The element that its four-sided faces are. */
  readonly quadrilateral?: 'quad8' | 'quad9';
  readonly facets?: string;
}

function quadraticCell(base: CellType, row: QuadraticRow): CellType {
  const { middles, spans, quadrature, stiffnessRule = quadrature, quadrilateral, facets = '' } = row;
  const parents = [...base.parents, ...lists(middles)];
  const nodes = parents.map((corners) => centreOf({ nodes: corners.map((corner) => base.nodes[corner]) }));
  const axes = range(base.dimension);
  const allPowers = range(3 ** base.dimension).map((code) => axes.map((k) => Math.floor(code / 3 ** k) % 3));
  const raisedFaces: Partial<Record<CellName, CellName>> = { line2: 'line3', tri3: 'tri6', quad4: quadrilateral };
  return {
    ...lagrange(nodes, allPowers.filter(spans), quadrature),
    linear: base.linear,
    parents,
    faces: base.faces,
    faceElements: base.faceElements.map((face) => raisedFaces[face] as CellName),
    stiffnessRule,
    facets: lists(facets),
    brickShare: base.brickShare,
  };
}

const line2 = linearCell('line2', tensorProduct(lists('0 1')), { faces: '', mirrored: '10' });
const tri3 = linearCell('tri3', simplex(lists('00 10 01')), {
  faces: '01 12 20',
  mirrored: '021',
  brickShare: 1 / 2,
  quadratic: 'tri6',
});
const quad4 = linearCell('quad4', tensorProduct(lists('00 10 11 01')), {
  faces: '01 12 23 30',
  mirrored: '0321',
  quadratic: 'quad8',
});
const tet4 = linearCell('tet4', simplex(lists('000 100 010 001')), {
  faces: '021 013 032 123',
  mirrored: '0213',
  brickShare: 1 / 6,
  quadratic: 'tet10',
});
const hex8 = linearCell('hex8', tensorProduct(lists('000 100 110 010 001 101 111 011')), {
  faces: '0321 4567 0154 1265 2376 3047',
  mirrored: '03214765',
  quadratic: 'hex20',
});
const wedge6 = linearCell('wedge6', raised(tri3, false), {
  faces: '021 345 0143 1254 2035',
  mirrored: '021354',
  brickShare: 1 / 2,
  quadratic: 'wedge15',
});
const pyramid5 = linearCell('pyramid5', raised(quad4, true), {
  faces: '0321 014 124 234 304',
  mirrored: '03214',
  brickShare: 1 / 3,
});

// The spaces of the quadratic elements: all polynomials of degree 2; all products of quadratics in each coordinate;
// and the serendipity ones between those, in which one coordinate at most is squared.
const complete: QuadraticRow['spans'] = (powers) => sum(powers) <= 2;
const product: QuadraticRow['spans'] = () => true;
const serendipity: QuadraticRow['spans'] = (powers) => powers.filter((power) => power === 2).length <= 1;

const HEX_EDGES = '01 03 04 12 15 23 26 37 45 47 56 67';
const WEDGE_EDGES = '01 02 03 12 14 25 34 35 45';
const ON_SQUARE = productRule(GAUSS, GAUSS);
const ON_CUBE = productRule(ON_SQUARE, GAUSS);
const ON_WEDGE = productRule(ON_TRIANGLE, GAUSS);

export const CELLS: Readonly<Record<CellName, CellType>> = {
  line2,
  tri3,
  quad4,
  tet4,
  hex8,
  wedge6,
  pyramid5,
  line3: quadraticCell(line2, { middles: '01', spans: complete, quadrature: GAUSS, facets: '02 21' }),
  tri6: quadraticCell(tri3, {
    middles: '01 12 20',
    spans: complete,
    quadrature: ON_TRIANGLE,
    facets: '035 314 542 345',
  }),
  quad8: quadraticCell(quad4, {
    middles: '01 12 23 30',
    spans: serendipity,
    quadrature: ON_SQUARE,
    facets: '047 154 265 376 4567',
  }),
  quad9: quadraticCell(quad4, {
    middles: '01 12 23 30 0123',
    spans: product,
    quadrature: ON_SQUARE,
    facets: '0487 4158 8526 7863',
  }),
  tet10: quadraticCell(tet4, {
    middles: '01 12 20 30 32 31',
    spans: complete,
    quadrature: ON_TETRAHEDRON,
    stiffnessRule: tet4.quadrature,
  }),
  hex20: quadraticCell(hex8, { middles: HEX_EDGES, spans: serendipity, quadrature: ON_CUBE, quadrilateral: 'quad8' }),
  hex27: quadraticCell(hex8, {
    middles: `${HEX_EDGES} 0123 0145 0347 1256 2367 4567 01234567`,
    spans: product,
    quadrature: ON_CUBE,
    quadrilateral: 'quad9',
  }),
  wedge15: quadraticCell(wedge6, {
    middles: WEDGE_EDGES,
    spans: ([r, s, t]) => r + s <= (t === 2 ? 1 : 2),
    quadrature: ON_WEDGE,
    quadrilateral: 'quad8',
  }),
  wedge18: quadraticCell(wedge6, {
    middles: `${WEDGE_EDGES} 0134 0235 1245`,
    spans: ([r, s]) => r + s <= 2,
    quadrature: ON_WEDGE,
    quadrilateral: 'quad9',
  }),
};

export function isQuadratic(element: CellName): boolean {
  return CELLS[element].linear !== element;
}

/** The linear element on a flat polygon with so many corners. A curved face has its element in the table. */
export function polygonType({ length }: Pick<Numbers, 'length'>): CellType {
  return CELLS[POLYGONS[length]];
}
