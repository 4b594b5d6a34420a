// Other programs read what we write. They need Debian's python3-meshio, libsiconos-numerics-dev and libfclib-dev.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { prepare, solve } from '../../src/index.js';
import { relativeDistance } from '../../src/linalg/vector.js';
import { save, toFclib, toVtu } from '../../src/node/io.js';
import { pressedBlocks, referenceCase } from '../models.js';
import { scratchFolder } from '../notebook/fixtures.js';
import { compileSiconos } from './siconos.js';

const folder = scratchFolder();
const printed = (program, ...parameters) => JSON.parse(execFileSync(program, parameters, { encoding: 'utf8' }));

const MESHIO = `import json, sys, meshio
mesh = meshio.read(sys.argv[1])
print(json.dumps({
    'points': mesh.points.tolist(), 'cells': [[block.type, block.data.tolist()] for block in mesh.cells],
    'fields': list(mesh.field_data), **{name: data.tolist() for name, data in mesh.point_data.items()}}))`;

async function throughMeshio(model) {
  const path = join(folder, 'solution.vtu');
  await save(path, toVtu(await solve(model)));
  return printed('/usr/bin/python3', '-c', MESHIO, path);
}

test.each([
  ['tri3', 'triangle', 1],
  ['quad4', 'quad', 1],
  ['tet4', 'tetra', 2],
  ['hex8', 'hexahedron', 2],
])('meshio finds the uniform solution in our VTU of %s', async (element, type, up) => {
  const model = pressedBlocks({ element, lower: 3 });
  model.bodies[0].name = '<b>"=1+1';
  model.contacts[0].slave = model.contacts[0].slave.replace('upper', '<b>"=1+1');
  const file = await throughMeshio(model);
  const along = (value, length) => Array.from({ length }, (_, k) => expect.closeTo(k === up ? value : 0, 8));
  expect(file.cells.map(([name]) => name)).toEqual([type]);
  expect(file.fields).toContain('body <b>"=1+1');
  expect(file.displacement).toEqual(file.points.map((point) => along(-0.005 * (1 + point[up]), 3)));
  expect(file.stress).toEqual(file.points.map(() => along(-0.5, 6)));
  expect(file.contact_pressure.filter((_, node) => file.contact_state[node])).toEqual(
    Array(5 ** up).fill(expect.closeTo(0.5, 8)),
  );
});

test('meshio finds the same cells in our VTU as in the Gmsh file behind it', async () => {
  const file = join(import.meta.dirname, '../formats/meshes/4.1-text.msh');
  const supports = [{ on: 'xmin', displacement: [0, 0, 0] }];
  const ours = await throughMeshio({
    bodies: [{ name: 'bar', mesh: { file }, material: { young: 1, poisson: 0 }, supports }],
  });
  const theirs = printed('/usr/bin/python3', '-c', MESHIO, file);
  // meshio turns the wedges of a VTU inside out, as VTK 9.5 had them the other way round.
  const wedges = ours.cells.find(([type]) => type === 'wedge');
  wedges[1] = wedges[1].map((nodes) => [0, 2, 1, 3, 5, 4].map((a) => nodes[a]));
  const solids = ({ cells, points }) =>
    cells
      .filter(([type]) => !['vertex', 'quad'].includes(type))
      .flatMap(([type, list]) => list.map((nodes) => `${type} ${nodes.map((node) => points[node]).join(' ')}`))
      .sort();
  expect(solids(ours)).toEqual(solids(theirs));
  expect(solids(ours)).toHaveLength(28);
});

test.each(['hueber-coulomb-level2', 'kucera-coulomb-q1-k6', 'mortar-3d-coulomb'])(
  'Siconos solves our export of %s to the same forces',
  async (name) => {
    const prepared = await prepare(referenceCase(name).problem);
    const solution = await solve(prepared, { tolerance: 1e-11 });
    const path = join(folder, 'problem.hdf5');
    await save(path, await toFclib(prepared, solution));
    const { converged, reactions } = printed(compileSiconos(folder), path, 'NSGS', 'block', '1e-11', '200000');
    expect(converged).toBe(true);
    expect(relativeDistance(solution.lambda, reactions)).toBeLessThan(1e-6);
  },
);
