// The surface that is rebuilt over the flat faces, against the shapes that the meshes were made from.
import { describe, expect, test } from 'vitest';
import { prepare } from '../../src/index.js';
import { add, maxNorm, normalize } from '../../src/linalg/vector.js';
import { inlineMesh } from '../../src/mesh/inline.js';
import { combine, pointsOf } from '../../src/mesh/mesh.js';
import { smoothSurface } from '../../src/pairing/smooth-surface.js';
import { sphere } from '../../src/papers/hueber-two-bodies.js';
import { arc, circle, extrude, line, shakenCube, triangulate } from '../curved/meshes.js';
import { changed } from '../models.js';
import { generator } from '../random-problems.js';

/** The smooth surface over the middle of each face of a boundary. */
function middlesOf(data, name, refinements = 0) {
  const mesh = inlineMesh(data, refinements);
  const faces = mesh.boundaries.get(name);
  const smooth = smoothSurface(mesh, faces);
  return faces.map((face) => {
    const shape = face.map(() => 1 / face.length);
    const flat = combine(shape, pointsOf(mesh, face));
    const { normal, height, error } = smooth(face, shape);
    return { flat, point: add(flat, height, normal), height, error };
  });
}

const random = generator(1);
const ring = triangulate([circle('rim', [0, 0], 2, 0.3), circle('bore', [0, 0], 1, 1)], () => 0.3, random);
const tube = extrude(ring, 1, 3, random);

test.each([
  ['a circle', ring, 'rim', 2, 0],
  ['a hole', ring, 'bore', 1, 0],
  ['a refined polygon', ring, 'bore', 1, 2],
  ['a cylinder', tube, 'rim', 2, 0],
  ['a bore of one layer', extrude(ring, 1, 1, random), 'bore', 1, 0],
  ['a refined prism', tube, 'bore', 1, 1],
])('%s is met exactly', (_, data, name, radius, refinements) => {
  const middles = middlesOf(data, name, refinements);
  expect(maxNorm(middles.map(({ height }) => height))).toBeGreaterThan(1e-3);
  expect(maxNorm(middles.map(({ point: [x, y] }) => Math.hypot(x, y) - radius))).toBeLessThan(1e-7);
});

test('a sphere is met exactly', () => {
  const cap = shakenCube([7, 2, 8], (x, y, z) => [...normalize([x, 1, z]).map((part) => part * (2 + y))], random);
  expect(maxNorm(middlesOf(cap, 'ymax').map(({ point }) => Math.hypot(...point) - 3))).toBeLessThan(1e-7);
});

describe.each([
  ['an ellipse', { ...ring, nodes: ring.nodes.map(([x, y]) => [1.3 * x, y]) }, ([x, y]) => Math.hypot(x / 1.3, y) - 2],
  [
    'a cone',
    { ...tube, nodes: tube.nodes.map(([x, y, z]) => [x * (1 + z / 10), y * (1 + z / 10), z]) },
    ([x, y, z]) => Math.hypot(x, y) - 2 - z / 5,
  ],
])('%s', (_, data, distance) => {
  test('is met to a twentieth of the sag of its faces, and the error is not underrated', () => {
    const middles = middlesOf(data, 'rim');
    const error = maxNorm(middles.map(({ point }) => distance(point)));
    expect(error).toBeLessThan(maxNorm(middles.map(({ flat }) => distance(flat))) / 20);
    expect(error).toBeLessThan(2 * maxNorm(middles.map((middle) => middle.error)));
  });
});

describe.each([2, 3])('in %dD', (d) => {
  test.each([
    [
      'fillets',
      0.06,
      [arc('face', [-0.7, 0.3], 0.3, Math.PI, 1.5 * Math.PI), arc('face', [0.7, 0.3], 0.3, -Math.PI / 2, 0)],
    ],
    [
      'coarse fillets',
      0.2,
      [arc('face', [-0.7, 0.3], 0.3, Math.PI, 1.5 * Math.PI), arc('face', [0.7, 0.3], 0.3, -Math.PI / 2, 0)],
    ],
    ['chamfers', 0.1, [line('face', [-1, 0.1], [-0.7, 0]), line('face', [0.7, 0], [1, 0.1])]],
    ['chamfers, all of one face,', 2, [line('face', [-1, 0.1], [-0.7, 0]), line('face', [0.7, 0], [1, 0.1])]],
  ])('a flat face between %s stays flat', (_, size, [left, right]) => {
    const outline = [
      left,
      line('face', left.at(1), right.at(0)),
      right,
      line('back', right.at(1), [0, 2]),
      line('back', [0, 2], left.at(0)),
    ];
    const section = triangulate([outline], () => size, random);
    const middles = middlesOf(d === 2 ? section : extrude(section, 0.5, 2, random), 'face');
    const onFlat = middles.filter(({ flat: [x] }) => Math.abs(x) < 0.7);
    expect(onFlat.length).toBeGreaterThan(0);
    expect(maxNorm(onFlat.map(({ height }) => height))).toBe(0);
  });
});

test.each([0, 1, 2])('the sphere in its shell has a gap of 0.1 all round on level %d', async (level) => {
  const { problem } = await prepare(changed(sphere({ level }), 'contacts.0.clearance', undefined));
  expect(maxNorm(problem.gap.map((gap) => gap - 0.1))).toBeLessThan(1e-9);
});

describe.each([0.15, 0.05, 0.02])('with faces of size %d', (size) => {
  const round = triangulate([circle('rim', [0, 0], 1, 0.3)], ([x, y]) => size + 0.5 * (1 - Math.hypot(x, y)), random);
  test.each([
    ['a circle with five digits', (x, y) => [Number(x.toFixed(5)), Number(y.toFixed(5))]],
    ['a circle with seven digits', (x, y) => [Number(x.toFixed(7)), Number(y.toFixed(7))]],
    ['a slight oval', (x, y) => [1.002 * x, y]],
    ['an ellipse', (x, y) => [1.1 * x, y]],
  ])('no face of %s is taken for flat', (_, place) => {
    const middles = middlesOf({ ...round, nodes: round.nodes.map((point) => place(...point)) }, 'rim');
    expect(Math.min(...middles.map(({ height }) => height))).toBeGreaterThan(size ** 2 / 40);
  });
});
