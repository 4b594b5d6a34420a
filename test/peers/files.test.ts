// Other programs read what we write. They need Debian's python3-meshio, libsiconos-numerics-dev and libfclib-dev.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { prepare, solve } from '../../src/index.js';
import { cross, dot, relativeDistance, subtract } from '../../src/linalg/vector.js';
import { save, toFclib, toVtu } from '../../src/node/io.js';
import { bentStep, CURVATURE, MODULI, stepFile } from '../formats/step.js';
import { pressedBlocks, referenceCase } from '../models.js';
import { scratchFolder } from '../notebook/fixtures.js';
import { compileSiconos } from './siconos.js';

const folder = scratchFolder();
const printed = (program, ...parameters) => JSON.parse(execFileSync(program, parameters, { encoding: 'utf8' }));

const MESHIO = `import json, sys, meshio
# meshio 5.0 knows VTK's wedge of 15 nodes, but lacks its dimension, and so reads it from no file.
meshio._mesh.topological_dimension.setdefault('wedge15', 3)
mesh = meshio.read(sys.argv[1])
print(json.dumps({
    'points': mesh.points.tolist(), 'cells': [[block.type, block.data.tolist()] for block in mesh.cells],
    'regions': [data.tolist() for data in mesh.cell_data.get('region', [])],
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

const TRIANGLE = '000 200 020 100 110 010';
const SQUARE = '000 200 220 020 100 210 120 010';
const BRICK = '000 200 220 020 002 202 222 022 100 210 120 010 102 212 122 012 001 201 221 021';
const WEDGE = '000 200 020 002 202 022 100 110 010 102 112 012 001 201 021';

/** Where VTK's quadratic cells have their nodes: twice the parametric coordinates that GetParametricCoords gives. */
const VTK_PLACES = {
  triangle6: TRIANGLE,
  quad8: SQUARE,
  quad9: `${SQUARE} 110`,
  tetra10: '000 200 020 002 100 110 010 001 101 011',
  hexahedron20: BRICK,
  hexahedron27: `${BRICK} 011 211 101 121 110 112 111`,
  wedge15: WEDGE,
  wedge18: `${WEDGE} 101 111 011`,
};

/** Each cell must be the image of VTK's reference cell under an affine map that keeps its orientation. */
function expectVtkOrder({ cells, points }) {
  for (const [type, list] of cells) {
    const places = VTK_PLACES[type].split(' ');
    for (const nodes of list) {
      const at = nodes.map((node) => points[node]);
      const axes = ['200', '020', '002'].map((end) =>
        places.includes(end) ? subtract(at[places.indexOf(end)], at[0]) : [0, 0, 1],
      );
      const image = (place) =>
        at[0].map(
          (x, k) =>
            x +
            dot(
              [...place].map(Number),
              axes.map((axis) => axis[k]),
            ) /
              2,
        );
      expect(at).toEqual(places.map((place) => image(place).map((x) => expect.closeTo(x, 9))));
      expect(dot(cross(axes[0], axes[1]), axes[2])).toBeGreaterThan(0);
    }
  }
}

test.each([
  ['tri6', 'triangle6'],
  ['quad8', 'quad8'],
  ['quad9', 'quad9'],
])("meshio finds the nodes of %s in VTK's order", async (element, type) => {
  const file = await throughMeshio(pressedBlocks({ element, lower: 3 }));
  expect(file.cells.map(([name]) => name)).toEqual([type]);
  expectVtkOrder(file);
  expect(file.displacement.map(([, v]) => v)).toEqual(file.points.map(([, y]) => expect.closeTo(-0.005 * (1 + y), 8)));
});

test.each([
  ['complete', ['hexahedron27', 'wedge18', 'tetra10']],
  ['incomplete', ['hexahedron20', 'wedge15', 'tetra10']],
])(
  "meshio finds solids of %s second order in VTK's order, and each region with its own stress",
  async (kind, types) => {
    const file = await throughMeshio(bentStep(stepFile(kind)));
    expect(file.cells.map(([name]) => name)).toEqual(types);
    expectVtkOrder(file);
    file.cells.forEach(([, list], region) => {
      expect(file.regions[region]).toEqual(list.map(() => region));
      for (const node of list.flat()) {
        expect(file.stress[node][1] / CURVATURE).toBeCloseTo(MODULI[region] * file.points[node][0], 7);
      }
    });
  },
);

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
