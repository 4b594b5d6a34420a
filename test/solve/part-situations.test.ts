// Quadratic cells, rings, ties, sliding supports and heat, in situations whose answers are known beforehand.
import { describe, expect, test } from 'vitest';
import { solve, stressOf, sweep } from '../../src/index.js';
import { circle, curved, extrude, polygon, triangulate } from '../curved/meshes.js';
import { changed, pressedBlocks } from '../models.js';
import { generator } from '../random-problems.js';

const near = (value, digits = 7) => expect.closeTo(value, digits);
const codesOf = ({ diagnostics }) => diagnostics.map(({ code }) => code);
const material = { young: 1000, poisson: 0.3 };

async function solved(model, options) {
  const solution = await solve(model, options);
  expect(solution.status, solution.warnings.join('\n')).toBe('converged');
  return solution;
}

const ring = (inner, outer, size, seed = 1, centre = [0, 0]) =>
  triangulate([circle('rim', centre, outer, 0.3), circle('bore', centre, inner, 1)], () => size, generator(seed));

describe.each(['tri6', 'quad9', 'tet10', 'hex20'])('on %s', (element) => {
  const rubbed = (friction, contact) =>
    changed(pressedBlocks({ element, upper: 2, lower: 3, friction, ...contact }), 'bodies.0.material.poisson', 0.3);
  const isPlane = ['tri6', 'quad9'].includes(element);
  const tresca = isPlane ? ['snm', 'mprgp', 'active-set-tresca'] : ['kprgp', 'mssn', 'imssn', 'gauss-seidel', 'tfeti'];

  test.each([...tresca, 'ssn', 'semismooth-star', 'pdas', 'full-newton'])('%s agrees with auto', async (method) => {
    const model = rubbed({ law: 'tresca', bound: 0.02 });
    const { strainEnergy } = await solved(model);
    expect((await solved(model, { method })).strainEnergy / strainEnergy).toBeCloseTo(1, 6);
  });

  test('pairing by nodes passes a uniform pressure between matching meshes', async () => {
    const { contacts } = await solved(pressedBlocks({ element, upper: 2, lower: 2, pairing: 'nodal' }));
    expect(contacts[0]).toMatchObject({ minPressure: near(0.5), maxPressure: near(0.5) });
  });
});

test('a cylinder of curved tet10 stands on a block with a nearly uniform pressure', async () => {
  const disc = triangulate([circle('rim', [0, 0], 1, 0)], () => 0.5, generator(1));
  const mesh = curved(extrude(disc, 1, 1, generator(1)));
  const isAt = (z) => (face) => face.every((node) => mesh.nodes[node][2] === z);
  const boundaries = { bottom: mesh.boundaries.ends.filter(isAt(0)), top: mesh.boundaries.ends.filter(isAt(1)) };
  const block = { box: { min: [-2, -2, -1], max: [2, 2, 0], cells: [3, 3, 1], element: 'hex20' } };
  const { contacts } = await solved({
    bodies: [
      { name: 'post', mesh: { inline: { ...mesh, boundaries } }, material, loads: [{ on: 'top', pressure: 1 }] },
      {
        name: 'block',
        mesh: block,
        material: { young: 1e12, poisson: 0 },
        supports: [{ on: 'zmin', displacement: [0, 0, 0] }],
      },
    ],
    contacts: [{ slave: 'post.bottom', master: 'block.zmax' }],
  });
  expect(contacts[0]).toMatchObject({
    normalForce: near(Math.PI, 3),
    minPressure: near(1, 3),
    maxPressure: near(1, 3),
  });
});

describe.each([1, 2])('with cells of order %i', (order) => {
  const meshOf = (data) => ({ inline: order === 2 ? curved(data) : data });

  test("a tube in a rigid sleeve has Lamé's displacement, and is free to turn", async () => {
    const tube = {
      name: 'tube',
      mesh: meshOf(ring(0.5, 1, 0.07 * order)),
      material,
      supports: [{ on: 'rim', normal: 0 }],
    };
    const model = { plane: 'stress', bodies: [{ ...tube, loads: [{ on: 'bore', pressure: 1 }] }] };
    const solution = await solved(model);
    // u = A (r − 1/r), and σ_r = E A ((1 + ν) + (1 − ν)/r²) / (1 − ν²) is −1 at r = ½.
    const A = -(1 - 0.09) / (1000 * (1.3 + 0.7 * 4));
    expect(solution.maxDisplacement / (-1.5 * A)).toBeCloseTo(1, order === 2 ? 2 : 1);
    expect(codesOf(solution)).toEqual(['free-motion']);
    const twisted = changed(model, 'bodies.0.loads.0', { on: 'bore', traction: ['-y', 'x'] });
    expect((await solve(twisted)).status).toBe('no-equilibrium');
  });

  test('a tyre that is tied to its wheel holds no torque on a smooth floor', async () => {
    const fine = ([x, y]) => Math.min(0.2, 0.01 + 0.3 * Math.hypot(x, y));
    const tyre = triangulate([circle('rim', [0, 1], 1, 0.3), circle('bore', [0, 1], 0.7, 1)], fine, generator(1));
    const wheel = (loads) => ({
      plane: 'strain',
      bodies: [
        { name: 'wheel', mesh: meshOf(ring(0.3, 0.7, 0.15, 2, [0, 1])), material, loads },
        { name: 'tyre', mesh: meshOf(tyre), material },
      ],
      contacts: [
        { slave: 'tyre.bore', master: 'wheel.rim', tied: true },
        { slave: 'tyre.rim', master: { plane: { point: [0, 0], normal: [0, 1] } } },
      ],
    });
    const weight = { on: 'bore', force: [0, -2] };
    const standing = await solved(wheel([weight]));
    expect(standing.contacts.map(({ force }) => force[1])).toEqual([near(-2, 5), near(2, 5)]);
    expect(new Set(codesOf(standing))).toEqual(new Set(['free-motion']));
    expect((await solve(wheel([weight, { on: 'bore', traction: ['1 - y', 'x'] }]))).status).toBe('no-equilibrium');
  });

  test('a block slides down between two slanted walls until it is wedged with a uniform stress', async () => {
    const corners = [
      [0, 0],
      [1, 1],
      [0, 2],
      [-1, 1],
    ];
    const diamond = triangulate([polygon(['walls', 'top', 'top', 'walls'], corners)], () => 0.4, generator(1));
    const { bodies, reactions } = await solved({
      plane: 'stress',
      bodies: [
        {
          name: 'block',
          mesh: meshOf(diamond),
          material,
          supports: [{ on: 'walls', normal: 0 }],
          loads: [{ on: 'top', pressure: 2 }],
        },
      ],
    });
    for (const value of stressOf(bodies[0]).vonMises) expect(value).toBeCloseTo(2, 9);
    expect(reactions[0].force).toEqual([near(0), near(4)]);
  });
});

test.each([-0.05, 0.05])('a tie across a gap of %d carries tension, with no warning', async (gap) => {
  const solution = await solved(pressedBlocks({ element: 'quad8', lower: 3, gap, push: -0.01, tied: true }));
  expect([solution.contacts[0].force, codesOf(solution)]).toEqual([[near(0), near(-0.5)], []]);
});

test("a strip of two metals bends in the heat with Timoshenko's curvature", async () => {
  const metal = (expansion) => ({ young: 1000, poisson: 0, expansion });
  const { probes } = await solved({
    plane: 'stress',
    bodies: [
      {
        name: 'strip',
        mesh: { box: { min: [0, -0.5], max: [20, 0.5], cells: [20, 2], element: 'quad8' } },
        material: metal(2e-5),
        regions: [{ where: 'y > 0', material: metal(1e-5) }],
        supports: [{ on: 'xmin', displacement: [0, 0] }],
        loads: [{ temperature: 10 }],
      },
    ],
    probes: [8, 10, 12].map((x) => ({ body: 'strip', at: [x, 0] })),
  });
  const [a, b, c] = probes.map(({ displacement }) => displacement[1]);
  expect((a - 2 * b + c) / 4 / (1.5 * 1e-5 * 10)).toBeCloseTo(1, 5);
});

test.each([
  ['bodies.0.regions', [{ where: 'x > 5', material }], /regions\[0\]: It has no cell/],
  ['bodies.0.regions', [{ group: 'coat', material }], /regions\[0\]\.group: This mesh has no groups/],
  ['bodies.0.loads', [{ temperature: 5 }], /expansion/],
  ['bodies.0.mesh.order', 3, /mesh\.order/],
  ['thickness', 0, /thickness/],
  ['contacts.0.tied', true, /contacts\[0\]/],
])('%s = %j is refused by its place', async (path, value, message) => {
  await expect(solve(changed(pressedBlocks({ element: 'quad4' }), path, value))).rejects.toThrow(message);
});

const plate = (name, min, max, cells, element, more) => ({
  name,
  mesh: { box: { min, max, cells: [cells, 2], element } },
  material,
  ...more,
});

test.each([
  ['quad4', 'tri3', 'quad4'],
  ['tri6', 'quad4', 'quad8'],
])('a uniform stress crosses the point where ties of %s, %s and %s meet', async (left, right, base) => {
  const loads = [{ on: 'ymax', pressure: 1 }];
  const { bodies } = await solved({
    plane: 'stress',
    bodies: [
      plate('left', [0, 0], [1, 1], 3, left, { loads, supports: [{ on: 'xmin', normal: 0 }] }),
      plate('right', [1, 0], [2, 1], 2, right, { loads }),
      plate('base', [0, -1], [2, 0], 3, base, { supports: [{ on: ['xmin', 'ymin'], normal: 0 }] }),
    ],
    contacts: [
      { slave: 'left.xmax', master: 'right.xmin', tied: true },
      { slave: 'base.ymax', master: 'right.ymin', tied: true },
      {
        slave: left === 'tri6' ? 'left.ymin' : 'base.ymax',
        master: left === 'tri6' ? 'base.ymax' : 'left.ymin',
        tied: true,
      },
    ],
  });
  for (const body of bodies) for (const value of stressOf(body).vonMises) expect(value).toBeCloseTo(1, 8);
});

test('where a tie meets a contact, the forces that are not unique are named by their place', async () => {
  const loads = [{ on: 'ymax', pressure: 1 }];
  const master = { plane: { point: [0, 0], normal: [0, 1] } };
  const { bodies, warnings } = await solved({
    plane: 'stress',
    bodies: [
      plate('left', [0, 0], [1, 1], 4, 'quad4', { loads, supports: [{ on: 'xmin', normal: 0 }] }),
      plate('right', [1, 0], [2, 1], 4, 'quad4', { loads }),
    ],
    contacts: [
      { slave: 'left.xmax', master: 'right.xmin', tied: true },
      { slave: 'left.ymin', master },
      { slave: 'right.ymin', master },
    ],
  });
  for (const body of bodies) for (const value of stressOf(body).vonMises) expect(value).toBeCloseTo(1, 8);
  expect(warnings).toEqual([expect.stringMatching(/repeat others.*\(1, 0\).*too high a pressure/)]);
});

test.each([
  ['heat', 0.001, [{ temperature: 100 }], []],
  ['a pressure', 0, [], [{ on: 'rim', pressure: 1 }]],
])('a fit that nothing supports is tightened by %s', async (_, strain, inner, outer) => {
  const { contacts } = await solved({
    plane: 'stress',
    bodies: [
      {
        name: 'pin',
        mesh: { inline: curved(triangulate([circle('rim', [0, 0], 1, 0)], () => 0.25, generator(1))) },
        material: { ...material, expansion: 1e-5 },
        loads: inner,
      },
      { name: 'ring', mesh: { inline: curved(ring(1, 2, 0.3)) }, material, loads: outer },
    ],
    contacts: [{ slave: 'pin.rim', master: 'ring.bore' }],
  });
  // Lamé's pressure is E ε (1 − a²/b²) / 2. A pressure from outside passes through unchanged.
  expect(contacts[0].normalForce / (2 * Math.PI)).toBeCloseTo(strain ? 375 * strain : 1, 2);
});

describe.each(['quad4', 'tri6', 'hex8', 'tet10'])(
  'a block of %s that hangs on the side of a clamped one',
  (element) => {
    const isPlane = element === 'quad4' || element === 'tri6';
    const vector = (x, up, across = 0) => (isPlane ? [x, up] : [x, across, up]);
    const bottom = isPlane ? 'ymin' : 'zmin';
    const meshOf = (from, to, cells) => ({
      box: { min: vector(from, 0), max: vector(to, 1, 1), cells: vector(2 * (to - from), cells, 2), element },
    });
    const loads = [{ on: 'xmax', force: vector(0, -1) }];
    const clamp = { on: bottom, displacement: vector(0, 0) };
    const hanging = (sides, cells) =>
      solved({
        plane: isPlane ? 'stress' : undefined,
        bodies: [
          { name: 'wall', mesh: meshOf(0, 1, 4), material, supports: [clamp] },
          { name: 'block', mesh: meshOf(1, 2, cells), material, loads },
        ],
        contacts: [{ slave: sides[0], master: sides[1], tied: true }],
      });

    test.each([
      [4, 8],
      [3, 1],
    ])('with %i cells is held alike to %i digits, whichever is the slave', async (cells, digits) => {
      const first = await hanging(['wall.xmax', 'block.xmin'], cells);
      const second = await hanging(['block.xmin', 'wall.xmax'], cells);
      expect(first.strainEnergy / second.strainEnergy).toBeCloseTo(1, digits);
      expect(first.contacts[0].force).toEqual(vector(0, -1).map((part) => near(part)));
      expect(first.reactions[0].force).toEqual(vector(0, 1).map((part) => near(part)));
    });
  },
);

test('a sweep may vary the thickness', async () => {
  const table = await sweep({ ...pressedBlocks({ element: 'quad8' }), thickness: 1 }, { thickness: [1, 3] });
  expect([...table.array('strainEnergy')]).toEqual([near(0.005), near(0.015)]);
});
