import { describe, expect, test } from 'vitest';
import { prepare } from '../../src/index.js';
import { range } from '../../src/linalg/vector.js';
import { boxMesh } from '../../src/mesh/box.js';
import { inlineMesh } from '../../src/mesh/inline.js';
import { nodeCount, nodesNamed, pointOf } from '../../src/mesh/mesh.js';
import { unitBox } from '../meshes.js';
import { inline } from '../models.js';

const nodesWhere = (mesh, test) => range(nodeCount(mesh)).filter((node) => test(...pointOf(mesh, node)));
const isCorner = (...point) => point.every(Number.isInteger);

/** The unit square or cube with the set of its nodes that pass `test`. */
function withSet(element, cells, test) {
  const mesh = boxMesh(unitBox(element, cells));
  return { ...inline(mesh).inline, nodeSets: { set: nodesWhere(mesh, test) } };
}

function expectToKeepItsShape(data, test) {
  const fine = inlineMesh(data, 2);
  expect(nodesNamed(fine, ['set'])).toEqual(nodesWhere(fine, test));
}

describe.each(['tri3', 'quad4'])('in %s, refinement keeps the shape of', (element) => {
  test.each([
    ['two corners', 1, (x, y) => y === 0 && isCorner(x)],
    ['three corners', 1, (x, y) => x >= y && isCorner(x, y)],
    ['four corners', 1, isCorner],
    ['an edge', 2, (x, y) => y === 0],
    ['two edges round a corner', 2, (x, y) => y === 0 || x === 1],
    ['an edge and one step round a corner', 2, (x, y) => y === 0 || (x === 1 && y <= 0.5)],
    ['a half', 2, (x) => x <= 0.5],
  ])('%s', (_, cells, test) => expectToKeepItsShape(withSet(element, cells, test), test));
});

describe.each(['tet4', 'hex8'])('in %s, refinement keeps the shape of', (element) => {
  test.each([
    ['three corners', 1, (x, y, z) => z === 0 && x >= y && isCorner(x, y)],
    ['four corners', 1, (x, y, z) => z === 0 && isCorner(x, y)],
    ['an edge', 2, (x, y, z) => y === 0 && z === 0],
    ['two edges round a corner', 2, (x, y, z) => z === 0 && (y === 0 || x === 1)],
    ['the rim of a side', 3, (x, y, z) => z === 0 && (isCorner(x) || isCorner(y))],
    ['a side', 2, (x, y, z) => z === 0],
    ['an inner plane', 2, (x, y, z) => z === 0.5],
    ['a half', 2, (x, y, z) => z <= 0.5],
  ])('%s', (_, cells, test) => expectToKeepItsShape(withSet(element, cells, test), test));
});

test('spans say what a set covers, whatever its nodes look like', () => {
  const base = (x, y) => y === 0;
  expectToKeepItsShape({ ...withSet('quad4', 1, base), nodeSetSpans: { set: [[0, 1]] } }, base);
  const pins = (x, y) => y === 0 && isCorner(2 * x);
  expectToKeepItsShape({ ...withSet('quad4', 2, pins), nodeSetSpans: { set: [] } }, pins);
});

test.each([
  [{ sat: [] }, /nodeSetSpans: No node set "sat"/],
  [{ set: [[0, 2]] }, /nodeSetSpans.set: Node 2 is not in the node set/],
])('the spans %j are refused', (nodeSetSpans, message) => {
  expect(() => inlineMesh({ ...withSet('quad4', 1, (x, y) => y === 0), nodeSetSpans })).toThrow(message);
});

test.each([
  ['two neighbours that are refined', 1, 1, undefined, [expect.stringMatching(/nodes 0 and 1 .* taken for points/)]],
  ['two neighbours that are not', 1, 0, undefined, []],
  ['two neighbours that are said to be points', 1, 1, { set: [] }, []],
  ['a line', 2, 1, undefined, []],
])('the warnings for %s', async (_, cells, refine, nodeSetSpans, warnings) => {
  const mesh = { inline: { ...withSet('quad4', cells, (x, y) => y === 0), nodeSetSpans }, refine };
  const body = { name: 'plate', mesh, material: { young: 1, poisson: 0 } };
  const held = { ...body, supports: [{ on: 'Set', displacement: [0, 0] }] };
  expect((await prepare({ plane: 'stress', bodies: [held] })).warnings).toEqual(warnings);
  expect((await prepare({ plane: 'stress', bodies: [body] })).warnings).toEqual([]);
});
