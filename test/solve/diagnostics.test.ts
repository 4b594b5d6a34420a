// Each diagnostic on a model that deserves it, and on its nearest neighbour that does not.
import { describe, expect, test } from 'vitest';
import { solve } from '../../src/index.js';
import { examplePath, readProblem } from '../../src/node/io.js';
import { changed, pressedBlocks } from '../models.js';

async function codesOf(model) {
  const { status, warnings, diagnostics } = await solve(model);
  expect(status).toBe('converged');
  expect(warnings).toEqual(diagnostics.map(({ message }) => message));
  return diagnostics.map(({ code }) => code);
}

const block = (name, min, max, cells, rest) => ({
  name,
  mesh: { box: { min, max, cells, element: 'quad4' } },
  material: { young: 1000, poisson: 0.3 },
  ...rest,
});
const held = (on, ...displacement) => ({ supports: [{ on, displacement }] });
const alone = (body) => ({ plane: 'strain', bodies: [body] });

describe.each(['tri3', 'hex8'])('in a block of %s', (element) => {
  test('a strain of 8 % is large, and one of 4 % is not', async () => {
    expect((await solve(pressedBlocks({ element, push: 0.08 }))).warnings).toEqual([
      expect.stringMatching(/^"upper" is strained by 8 % at/),
    ]);
    expect(await codesOf(pressedBlocks({ element, push: 0.04 }))).toEqual([]);
  });

  test('a long travel is no strain', async () =>
    expect(await codesOf(pressedBlocks({ element, gap: 100, push: 100.01 }))).toEqual([]));

  test('a uniform stress does not lock', async () =>
    expect(await codesOf(changed(pressedBlocks({ element }), 'bodies.0.material.poisson', 0.4999))).toEqual([]));
});

test.each([
  [0.2, ['large-rotation']],
  [0.05, []],
])('a turn of %d gives %j', async (angle, codes) =>
  expect(await codesOf(alone(block('b', [0, 0], [1, 1], [2, 2], held('ymin', 0, `${angle} x`))))).toEqual(codes),
);

describe.each(['tri3', 'quad4'])('a cantilever of %s', (element) => {
  const beam = (poisson) => ({
    ...block('b', [0, 0], [4, 1], [16, 4], { ...held('xmin', 0, 0), loads: [{ on: 'xmax', traction: [0, 0.01] }] }),
    mesh: { box: { min: [0, 0], max: [4, 1], cells: [16, 4], element } },
    material: { young: 1000, poisson },
  });
  test('locks in plane strain at a Poisson ratio of 0.499, and neither at 0.3 nor in plane stress', async () => {
    expect(await codesOf(alone(beam(0.499)))).toEqual(['locking']);
    expect(await codesOf(alone(beam(0.3)))).toEqual([]);
    expect(await codesOf({ ...alone(beam(0.499)), plane: 'stress' })).toEqual([]);
  });
});

describe.each([
  ['punch.ymin', 'base.ymax'],
  ['base.ymax', 'punch.ymin'],
])('with %s on %s', (slave, master) => {
  const dragged = (way) => ({
    plane: 'strain',
    bodies: [
      block('punch', [2, 0], [3, 0.5], [8, 4], held('ymax', way, -0.002)),
      block('base', [0, -1], [5, 0], [35, 7], held('ymin', 0, 0)),
    ],
    contacts: [{ slave, master, friction: { law: 'coulomb', coefficient: 0.1 } }],
  });
  test('a punch that leaves its base has slid too far, and one that stays on it has not', async () => {
    expect(await codesOf(dragged(2.5))).toEqual(['large-sliding']);
    expect(await codesOf(dragged(slave === 'punch.ymin' ? 1 : 0.02))).toEqual([]);
  });
});

test.each([
  [0.3, true],
  [0.002, false],
])('a pad that is dragged by %d under a rigid roller has slid too far: %s', async (way, isFar) => {
  const pad = block('pad', [-1, -1], [1, 0], [80, 10], held('ymin', way, 0.01));
  const codes = await codesOf({
    ...alone(pad),
    contacts: [{ slave: 'pad.ymax', master: { distance: 'hypot(x, y - 2) - 2' } }],
  });
  expect(codes.includes('large-sliding')).toBe(isFar);
});

test('a sharp tip between two slave nodes is missed as the master, and felt as the slave', async () => {
  const tip = block('tip', [-0.2, 0], [0.2, 1], [2, 2], held('ymax', 0, -0.004));
  tip.mesh.warp = ['x + 0.1', 'y + (1 - y) abs(x)'];
  const bodies = [tip, block('base', [-1, -1], [1, 0], [8, 4], held('ymin', 0, 0))];
  const codesWith = (slave, master) => codesOf({ plane: 'strain', bodies, contacts: [{ slave, master }] });
  expect(await codesWith('base.ymax', 'tip.ymin')).toEqual(['missed-contact']);
  expect(await codesWith('tip.ymin', 'base.ymax')).toEqual(['coarse-contact']);
});

test('bodies without a contact are not let through each other silently', async () => {
  const { warnings } = await solve({ ...pressedBlocks({ element: 'tet4', lower: 3 }), contacts: [] });
  expect(warnings).toEqual([expect.stringMatching(/^"upper" and "lower" overlap by 0.01 .* Give them a contact/)]);
});

test('a block between walls that it does not touch is free, and stays where it is by every method', async () => {
  const plane = (point, normal) => ({ plane: { point, normal } });
  const model = {
    ...alone(block('b', [0, 0], [1, 1], [4, 4], { loads: [{ on: 'ymax', pressure: 1 }] })),
    contacts: [
      { slave: 'b.ymin', master: plane([0, 0], [0, 1]) },
      { slave: 'b.xmax', master: plane([1.3, 0], [-1, 0]) },
    ],
    probes: [{ body: 'b', at: [0.5, 0.5] }],
  };
  for (const method of ['auto', 'pdas', 'full-newton']) {
    const { warnings, probes } = await solve(model, { method });
    expect(warnings.at(-1)).toMatch(/^"b" is free to move along x until a gap shuts/);
    expect(probes[0].displacement[0]).toBeCloseTo(0, 9);
  }
});

test.each([
  ['lug.json', []],
  ['punch-2d.json', []],
  ['roller.json', []],
  // Its top is moved by a fifth of its height.
  ['cube.json', ['large-strain', 'large-rotation']],
])('the example %s gives %j', async (name, codes) =>
  expect(await codesOf(await readProblem(examplePath(name)))).toEqual(codes),
);

test.each([
  [1000, ['coarse-contact']],
  [1e6, []],
])('a spot within one face of a master of modulus %d gives %j', async (young, codes) => {
  const roller = block('roller', [-0.5, 0], [0.5, 0.5], [50, 10], held('ymax', 0, -0.01));
  roller.mesh.warp = ['x', 'y + (1 - 2 y) x^2 / 2'];
  const base = block('base', [-1, -1], [1, 0], [3, 3], { ...held('ymin', 0, 0), material: { young, poisson: 0.3 } });
  const contacts = [{ slave: 'roller.ymin', master: 'base.ymax' }];
  expect(await codesOf({ plane: 'strain', bodies: [roller, base], contacts })).toEqual(codes);
});
