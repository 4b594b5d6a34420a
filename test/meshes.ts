import { seededRandom } from '../src/linalg/eigenvalue.js';
import { boxMesh } from '../src/mesh/box.js';
import { CELLS } from '../src/mesh/cells.js';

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
