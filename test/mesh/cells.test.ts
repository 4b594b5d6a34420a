import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { dot, sum } from '../../src/linalg/vector.js';
import { CELLS } from '../../src/mesh/cells.js';
import { facePoints } from '../../src/mesh/geometry.js';
import { inlineMesh } from '../../src/mesh/inline.js';
import { interpolatorAt } from '../../src/mesh/interpolate.js';
import { facesOf, pointsOf } from '../../src/mesh/mesh.js';
import { outerFacesByKey } from '../../src/mesh/topology.js';
import { distortedBox, ELEMENTS } from '../meshes.js';
import { inline } from '../models.js';

describe.each(ELEMENTS)('%s', (element) => {
  const { dimension, nodes, shape, gradients } = CELLS[element];
  const points = fc.array(fc.double({ min: 0, max: 1, noNaN: true }), { minLength: dimension, maxLength: dimension });
  const forAllPoints = (check) => fc.assert(fc.property(points, check), { seed: 1, numRuns: 30 });

  test('each shape function is 1 at its own node and 0 at the others', () => {
    expect(nodes.map((node) => shape(node).map(Math.abs))).toEqual(
      nodes.map((_, a) => nodes.map((_, b) => Number(a === b))),
    );
  });

  test('the shape functions sum to 1 and match their gradients', () => {
    forAllPoints((at) => {
      expect(sum(shape(at))).toBeCloseTo(1, 13);
      gradients(at).forEach((gradient, a) =>
        gradient.forEach((slope, k) => expect(shape(at.with(k, at[k] + 1))[a] - shape(at)[a]).toBeCloseTo(slope, 12)),
      );
    });
  });

  test('the named boundaries cover the surface and point outwards, so that ∫ x·n is the dimension', () => {
    const mesh = distortedBox(element, 3);
    const faces = facesOf(mesh, [...mesh.boundaries.keys()]);
    expect(faces).toHaveLength(outerFacesByKey(mesh).size);
    const flux = faces.flatMap((face) => facePoints(pointsOf(mesh, face))).map((p) => p.area * dot(p.point, p.normal));
    expect(sum(flux)).toBeCloseTo(dimension, 12);
  });

  test('interpolating the coordinates gives the point back', () => {
    const mesh = distortedBox(element, 3);
    forAllPoints((at) =>
      interpolatorAt(mesh, at)(mesh.coordinates).forEach((x, k) => expect(x).toBeCloseTo(at[k], 10)),
    );
  });

  test('a mirrored mesh is turned the right way out', () => {
    const data = inline(distortedBox(element, 2)).inline;
    const mesh = inlineMesh({ ...data, nodes: data.nodes.map((point) => point.with(0, -point[0])) });
    for (const face of facesOf(mesh, ['xmax'])) expect(facePoints(pointsOf(mesh, face))[0].normal[0]).toBeCloseTo(-1);
  });
});
