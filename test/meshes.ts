import { seededRandom } from '../src/linalg/eigenvalue.js';
import { boxMesh } from '../src/mesh/box.js';
import { CELLS, ELEMENT_NAMES, isQuadratic } from '../src/mesh/cells.js';
import { middleOf } from '../src/mesh/geometry.js';
import { inlineMesh } from '../src/mesh/inline.js';
import { withMidNodes } from '../src/mesh/second-order.js';
import { inline } from './models.js';

export const ELEMENTS = ['tri3', 'quad4', 'tet4', 'hex8'];

export function unitBox(element, cells) {
  const repeat = (value) => Array(CELLS[element].dimension).fill(value);
  return { min: repeat(0), max: repeat(1), cells: repeat(cells), element };
}

/** The unit square or cube with its nodes moved at random, though not off their boundaries. */
export function distortedBox(element, cells, seed = 1) {
  const mesh = boxMesh(unitBox(element, cells));
  const random = seededRandom(seed);
  const coordinates = mesh.coordinates.map((x) => (x > 0 && x < 1 ? x + (0.3 * (random() - 0.5)) / cells : x));
  return { ...mesh, coordinates };
}

export const elementsIn = (dimension) => ELEMENT_NAMES.filter((name) => CELLS[name].dimension === dimension);

/** Each brick becomes two upright wedges, so that the top and the bottom get triangles and the sides keep their quadrilaterals. */
function inWedges({ nodes, cells, boundaries }) {
  const wedge6 = cells.hex8.flatMap(([a, b, c, d, e, f, g, h]) => [
    [a, b, c, e, f, g],
    [a, c, d, e, g, h],
  ]);
  // The diagonal runs from a face's lowest node to its highest.
  const halves = (face) => {
    const [low, left, right, high] = face.toSorted((a, b) => a - b);
    return [left, right].map((side) => [low, side, high]);
  };
  const ends = { zmin: boundaries.zmin.flatMap(halves), zmax: boundaries.zmax.flatMap(halves) };
  return { nodes, cells: { wedge6 }, boundaries: { ...boundaries, ...ends } };
}

/** Each brick becomes six pyramids around its middle. */
function inPyramids({ nodes, cells, boundaries }) {
  const middles = cells.hex8.map((cell) => [...middleOf(cell.map((node) => nodes[node]))]);
  const pyramid5 = cells.hex8.flatMap((cell, c) =>
    CELLS.hex8.faces.map((face) => [...face.map((a) => cell[a]), nodes.length + c]),
  );
  return { nodes: [...nodes, ...middles], cells: { pyramid5 }, boundaries };
}

/** The unit square or cube in any element, as the plain data of `mesh.inline`. With a seed its corners are moved at random. */
export function cubeOf(element, cells, seed) {
  const { linear } = CELLS[element];
  const split = { wedge6: inWedges, pyramid5: inPyramids }[linear];
  const brick = split ? 'hex8' : linear;
  const box = inline(seed ? distortedBox(brick, cells, seed) : boxMesh(unitBox(brick, cells))).inline;
  const corners = split ? split(box) : box;
  if (!isQuadratic(element)) return corners;
  // The corners keep their numbers, so that they still give the faces.
  return {
    ...inline(withMidNodes(inlineMesh(corners), { elements: [element] })).inline,
    boundaries: corners.boundaries,
  };
}
