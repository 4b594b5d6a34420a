import { describe, expect, test } from 'vitest';
import { expand } from '../../src/linalg/sparse-build.js';
import { multiply } from '../../src/linalg/sparse.js';
import { maxNorm, norm, subtract } from '../../src/linalg/vector.js';
import { boxMesh } from '../../src/mesh/box.js';
import { MappedPoint } from '../../src/mesh/cell-map.js';
import { CELLS } from '../../src/mesh/cells.js';
import { inlineMesh } from '../../src/mesh/inline.js';
import { facesOf, forEachCell, nodeCount, nodesOf, pointOf } from '../../src/mesh/mesh.js';
import { faceKey, outerFacesByKey } from '../../src/mesh/topology.js';
import { sphere } from '../../src/papers/hueber-two-bodies.js';
import { distortedBox, ELEMENTS, unitBox } from '../meshes.js';
import { inline } from '../models.js';

function volumesOf(mesh) {
  const volumes = [];
  forEachCell(mesh, (nodes, element) => {
    const type = CELLS[element];
    volumes.push(
      type.quadrature.reduce(
        (sum, { at, weight }) => sum + weight * new MappedPoint(type, at).moveTo(mesh.coordinates, nodes),
        0,
      ),
    );
  });
  return volumes;
}
const total = (values) => values.reduce((a, b) => a + b);

describe.each(ELEMENTS)('%s', (element) => {
  const refined = inlineMesh(inline(distortedBox(element, 2)).inline, 2);

  test('refinement keeps the volume, the orientation and the boundaries, and leaves no hanging node', () => {
    expect(nodeCount(refined)).toBe(9 ** refined.dimension);
    expect(total(volumesOf(refined))).toBeCloseTo(1, 12);
    expect(Math.min(...volumesOf(refined))).toBeGreaterThan(0);
    expect(new Set(facesOf(refined, [...refined.boundaries.keys()]).map(faceKey))).toEqual(
      new Set(outerFacesByKey(refined).keys()),
    );
  });

  test.each([
    ['a refined mesh', refined],
    ['a box', boxMesh({ ...unitBox(element, 4), cells: [4, 6, 2].slice(0, refined.dimension) })],
  ])("the interpolation of %s takes its parent's coordinates to its own", (_, { parent, dimension, coordinates }) => {
    expect(
      maxNorm(subtract(multiply(expand(parent.interpolation, dimension), parent.mesh.coordinates), coordinates)),
    ).toBeLessThan(1e-15);
  });
});

test("refinement follows a shell's spheres, with its volume converging as h² and no cell going flat", () => {
  const meshes = [1, 2, 3].map((level) => inlineMesh(sphere().bodies[1].mesh.inline, level));
  for (const node of nodesOf(facesOf(meshes[2], ['inner']))) {
    expect(norm(pointOf(meshes[2], node))).toBeCloseTo(0.7, 12);
  }
  const volumes = meshes.map(volumesOf);
  const errors = volumes.map((each) => (2 / 3) * Math.PI * (1 - 0.7 ** 3) - total(each));
  expect(errors[1] / errors[2]).toBeCloseTo(4, 0);
  expect((8 * Math.min(...volumes[2])) / Math.min(...volumes[1])).toBeGreaterThan(0.7);
});
