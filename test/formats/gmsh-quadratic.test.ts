// Gmsh files of second order are solved with their mid nodes.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { bodyMesh } from '../../src/formats/gmsh/body.js';
import { readGmsh } from '../../src/formats/gmsh/read.js';
import { prepare, solve } from '../../src/index.js';
import { seededRandom } from '../../src/linalg/eigenvalue.js';
import { block, range } from '../../src/linalg/vector.js';
import { inlineMesh } from '../../src/mesh/inline.js';
import { nodeCount, nodesNamed, pointOf } from '../../src/mesh/mesh.js';
import { inspectMesh } from '../../src/node/io.js';
import { InputError } from '../../src/runtime/errors.js';
import { damaged, outsideFiles } from '../outside.js';
import { bentStep, CURVATURE, stepFile } from './step.js';

const elementsOf = ({ blocks }) => blocks.map(({ element }) => element).sort();
const meshOf = async (model) => (await prepare(model)).bodies[0].mesh;

describe.each([
  ['complete', ['hex27', 'tet10', 'wedge18']],
  ['incomplete', ['hex20', 'tet10', 'wedge15']],
])('a mesh of %s second order', (kind, elements) => {
  const file = stepFile(kind);

  test.each(['2.2-text', '2.2-binary', '4.1-text', '4.1-binary'])('in %s bends exactly', async (format) => {
    const path = stepFile(kind, format);
    const { status, warnings, bodies, strainEnergy } = await solve(bentStep(path));
    const [{ mesh, displacement }] = bodies;
    expect([status, warnings, elementsOf(mesh)]).toEqual(['converged', [], elements]);
    expect(inspectMesh(path)).toEqual({ ...inspectMesh(file), measure: expect.closeTo(3, 10) });
    expect(nodeCount(mesh)).toBe(inspectMesh(path).nodes);
    for (const node of range(nodeCount(mesh))) {
      const [x, y] = pointOf(mesh, node);
      const exact = [(-y * y) / 2, x * y, 0].map((value) => expect.closeTo(value, 8));
      expect([...block(displacement, 3, node)].map((u) => u / CURVATURE)).toEqual(exact);
    }
    // ½ Σ E ∫ x², where the brick has E = 1 on 0 < x < 1, and the others have 2 and 5 on 1 < x < 2.
    expect(strainEnergy / CURVATURE ** 2).toBeCloseTo((1 / 3 + ((2 + 5) * 7) / 3) / 2, 8);
  });

  test('has mid nodes in its groups of faces and of edges', async () => {
    const mesh = await meshOf(bentStep(file));
    const nodesWhere = (isOn) => range(nodeCount(mesh)).filter((node) => isOn(...pointOf(mesh, node)));
    expect(nodesNamed(mesh, ['far end'])).toEqual(nodesWhere((x) => x > 1.999));
    expect(nodesNamed(mesh, ['edge'])).toEqual(nodesWhere((x, y, z) => x < 1.001 && y + z < 0.001));
    expect(nodesNamed(mesh, ['edge'])).toHaveLength(3);
  });

  test('keeps its corners alone under order 1', async () => {
    const mesh = await meshOf(bentStep(file, { order: 1 }));
    expect([elementsOf(mesh), nodeCount(mesh)]).toEqual([['hex8', 'tet4', 'wedge6'], 21]);
  });

  test('is read, or refused as bad input, however it is damaged', () => {
    const bytes = readFileSync(file);
    const random = seededRandom(7);
    const errors = range(150).flatMap(() => {
      try {
        inlineMesh(bodyMesh(readGmsh(damaged(bytes, random))).inline, 0);
        return [];
      } catch (error) {
        return [error];
      }
    });
    expect(errors.filter((error) => !(error instanceof InputError))).toEqual([]);
    expect(errors.length).toBeGreaterThan(50);
  });
});

describe('a region', () => {
  const withRegion = (group, mesh) => {
    const [body] = bentStep(stepFile('complete'), mesh).bodies;
    return { bodies: [{ ...body, regions: [{ group, material: { young: 4, poisson: 0 } }] }] };
  };

  test.each([
    ['by its number', 70, {}, 1 + 4 * 7 + 7],
    ['among several', ['wedges', 71], {}, 1 + 4 * 7 + 4 * 7],
    ['in a body that is a part of the file', 'tetrahedra', { group: ['wedges', 'tetrahedra'] }, 7 + 4 * 7],
    ['in a refined mesh', 'tetrahedra', { group: 71, refine: 1, order: 2 }, 4 * 7],
  ])('finds its group %s', async (_, group, mesh, thirds) => {
    const { strainEnergy } = await solve(withRegion(group, mesh));
    expect(strainEnergy / CURVATURE ** 2).toBeCloseTo(thirds / 3 / 2, 8);
  });

  test('that names no group of cells is met with those that there are', async () => {
    await expect(solve(withRegion('far end'))).rejects.toThrow(/regions\[0\].*far end.*wedges/s);
  });
});

test('second-order pyramids leave the whole mesh with its corners, and a warning says so', async () => {
  const solveOn = (name) => {
    const [body] = bentStep(join(import.meta.dirname, 'meshes', name)).bodies;
    return solve({ bodies: [{ ...body, regions: [] }] });
  };
  const second = await solveOn('4.1-second-order.msh');
  const first = await solveOn('4.1-text.msh');
  expect(elementsOf(second.bodies[0].mesh)).toEqual(['hex8', 'pyramid5', 'tet4', 'wedge6']);
  expect(second.warnings).toEqual([expect.stringMatching(/pyramid14.*Only their corner nodes/)]);
  expect(second.strainEnergy / first.strainEnergy).toBeCloseTo(1, 9);
});

test('a mesh of third order is refused, with the orders that are read', async () => {
  const model = bentStep(join(import.meta.dirname, 'meshes/quadratic/third-order.msh'));
  await expect(solve(model)).rejects.toThrow(/third-order\.msh.*Line \d+.*order 1 or 2/s);
});

const curved = outsideFiles('gmsh').filter(({ expected }) => /tri6|quad8/.test(Object.keys(expected.elements).join()));

test.each(curved)('$file weighs what its curved cells measure', async ({ path, expected }) => {
  const { dimension, measure, nodesInCells } = expected;
  const along = (value) => Array(dimension).fill(0).with(0, value);
  const body = {
    name: 'part',
    mesh: { file: path },
    material: { young: 1e6, poisson: 0.3 },
    supports: [{ on: 'surface', displacement: along(0) }],
    loads: [{ bodyForce: along(-1) }],
  };
  const { bodies, reactions, warnings } = await solve({ ...(dimension === 2 && { plane: 'strain' }), bodies: [body] });
  expect([nodeCount(bodies[0].mesh), warnings]).toEqual([nodesInCells, []]);
  expect(reactions[0].force[0] / measure).toBeCloseTo(1, 9);
});
