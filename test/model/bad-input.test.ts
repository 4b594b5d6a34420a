import { afterEach, expect, test } from 'vitest';
import { InputError, solve } from '../../src/index.js';
import { host } from '../../src/runtime/host.js';
import { changed, pressedBlocks } from '../models.js';

const good = pressedBlocks({ element: 'quad4', lower: 3, friction: { law: 'coulomb', coefficient: 0.3 } });
const triangle = {
  nodes: [
    [0, 0],
    [1, 0],
    [0, 1],
  ],
  cells: { tri3: [[0, 1, 2]] },
};

test.each([
  ['version', 2, /^version: This problem has version 2, and this stickslip reads up to 1/],
  ['plane', undefined, /^plane: A 2D problem needs it/],
  ['bodies', [], /^bodies: Its length must be at least 1/],
  ['bodies.1.name', 'upper', /^bodies\[1\].name: An earlier body/],
  ['bodies.0.material', { yung: 1, poisson: 0 }, /^bodies\[0\].material: No key "yung". Choose from: young, poisson/],
  ['bodies.0.material', undefined, /^bodies\[0\].material: This is missing/],
  ['bodies.0.material.poisson', 0.5, /^bodies\[0\].material.poisson: It is 0.5, and must be .* below 0.5/],
  ['bodies.0.material.young', -1, /young: It is -1, and must be positive/],
  ['bodies.0.material.young', '1 + x', /young: This cannot vary/],
  ['bodies.0.material.young', null, /young: Give a number or a formula, not null/],
  ['bodies.0.mesh', {}, /mesh: Give one of: box, file, inline/],
  ['bodies.0.mesh.box.cells', [2.5, 2], /cells\[0\]: Give a whole number, not 2.5/],
  ['bodies.0.mesh.box.cells', [1e5, 1e5], /mesh.box: Multigrid for 100000 × 100000 cells needs about \d+ GiB/],
  ['bodies.0.mesh.box.cells', [1e12, 1], /mesh.box: .* needs about/],
  ['bodies.0.mesh.box.element', 'hex8', /mesh.box: min: Give 3 components/],
  ['bodies.0.mesh.box.element', 'tri7', /element: .*Choose from: tri3, quad4, tet4, hex8/],
  ['bodies.0.mesh.box.max', [1, 0], /max must be above/],
  [
    'bodies.0.mesh',
    { inline: { ...triangle, cells: { tri3: [[0, 1, 7]] } } },
    /cells.tri3\[0\]: Give 3 nodes, each from 0 to 2/,
  ],
  [
    'bodies.0.mesh',
    {
      inline: {
        ...triangle,
        nodes: [
          [0, 0],
          [1, 0],
          [2, 0],
        ],
      },
    },
    /flat or twisted/,
  ],
  [
    'bodies.0.supports.0.on',
    'top',
    /^bodies\[0\]: supports\[0\].on: No boundary "top". Choose from: xmin, xmax, ymin, ymax/,
  ],
  [
    'bodies.0.mesh',
    {
      inline: {
        ...triangle,
        cells: {
          tri3: [
            [0, 1, 2],
            [2, 1, 0],
          ],
        },
      },
    },
    /Two cells overlap/,
  ],
  ['bodies.0.mesh', { inline: triangle, refine: 12 }, /mesh.refine: The mesh of 12 refinements needs about/],
  [
    'bodies.0.mesh',
    { inline: { ...triangle, boundaries: { arc: { faces: [[1, 2]], sphere: { center: [0, 0], radius: 2 } } } } },
    /arc: Node 1 is not on its sphere/,
  ],
  ['bodies.0.mesh.refine', 10, /mesh.box: Multigrid for 4096 × 2048 cells needs about .* the limit is 1200000 nodes/],
  ['solver', { start: 'far' }, /^solver.start: Choose from: zero, lee, closed, nested/],
  ['bodies.0.supports.0.displacement', [0, 0, 0], /displacement: Give 2 components/],
  ['bodies.0.supports.0.displacement.1', '1 / x', /displacement\[1\]: It is Infinity at \(0, 1\), and must be finite/],
  [
    'bodies.0.supports.0.displacement.0',
    1,
    /supports\[1\].displacement\[0\]: It is 0 at \(0, 1\), where an earlier support has 1/,
  ],
  ['bodies.0.loads', [{ pressure: 1 }], /loads\[0\]: A traction, a pressure or a force needs "on"/],
  ['bodies.0.loads', [{ on: 'xmax', pressure: 'sqrt(-y)' }], /loads\[0\].pressure: It is NaN at/],
  ['bodies.0.loads', [{ on: 'xmax', pressure: 1e300 }], /overflow/],
  ['contacts.0.slave', 'uper.ymin', /^contacts\[0\]: slave: No boundary "uper.ymin". Choose from: upper.xmin/],
  ['contacts.0.master', 'upper.ymin', /master: It is the slave too/],
  ['contacts.0.master', { plane: { point: [0, 0], normal: [0, 0] } }, /master: plane.normal: It must not be zero/],
  ['contacts.0.friction', { law: 'tresca' }, /friction: Give coulomb a coefficient, and tresca either/],
  [
    'contacts.0.friction.coefficient',
    '0.5 - x',
    /friction: It is -0.25 at \(0.75, 0\), and must be finite and not negative/,
  ],
  ['solver', { method: 'newton' }, /^solver.method: No method "newton". Choose from: auto, mprgp/],
  ['solver', { tolerance: 0 }, /^solver.tolerance: It is 0, and must be above 0/],
  ['solver', { rho: 1, rhoFactor: 1 }, /not both/],
  ['probes', [{ body: 'upper', at: [5, 5] }], /^probes\[0\].at: The point \(5, 5\) lies outside/],
])('%s = %j is refused by its place', async (path, value, message) => {
  const error = await solve(changed(good, path, value)).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});

test('a support that pushes its own contact nodes through the plane is refused', async () => {
  const model = changed(pressedBlocks({ element: 'quad4' }), 'bodies.0.supports.0.on', 'ymin');
  await expect(solve(model)).rejects.toThrow(/pushes a slave node into its master/);
});

test('surfaces that do not face each other draw a warning', async () => {
  const { warnings } = await solve(changed(good, 'contacts.0.master', 'lower.ymin'));
  expect(warnings).toEqual([
    expect.stringMatching(/^contacts\[0\]: No slave node faces the master/),
    expect.stringMatching(/overlap by 0.01 /),
  ]);
});

test.each([
  [
    'a reversed plane',
    'contacts.0.master.plane.normal',
    [0, -1],
    /normal must point to the free side/,
    ['idle-contact'],
  ],
  [
    'a deep overlap',
    'contacts.0.master.plane.point',
    [0, 5],
    /overlap by 5.00 before any load/,
    ['deep-overlap', 'large-strain'],
  ],
])('%s draws a warning', async (_, path, value, message, codes) => {
  const { warnings, diagnostics } = await solve(changed(pressedBlocks({ element: 'quad4' }), path, value));
  expect(warnings[0]).toMatch(message);
  expect(diagnostics.map(({ code }) => code)).toEqual(codes);
});

const { memoryLimit } = host;
afterEach(() => {
  host.memoryLimit = memoryLimit;
});

test("a problem beyond the computer's memory is refused with its size", async () => {
  host.memoryLimit = 2 ** 20;
  await expect(solve(pressedBlocks({ element: 'hex8', upper: 12 }), { method: 'ssn' })).rejects.toThrow(
    /needs about 0.0\d+ GiB of memory, and there is/,
  );
});

test.each([
  ['auto', 96, /needs about 107 GiB/],
  ['pdas', 96, /needs about 107 GiB/],
  ['tfeti', 96, /needs about 71.4 GiB/],
  ['ssn', 36, /needs about \d\d[\d.]* GiB/],
])('under %s, thirty bodies that fit one by one are refused before they are meshed', async (method, count, size) => {
  host.memoryLimit = 2 ** 33;
  const [body] = pressedBlocks({ element: 'hex8' }).bodies;
  // Meshing would stop at the warp, with another message.
  const mesh = { box: { ...body.mesh.box, cells: [count, count, count] }, warp: [0, 0, 0] };
  const bodies = Array.from({ length: 30 }, (_, b) => ({ ...body, name: `block ${b}`, mesh }));
  await expect(solve({ bodies }, { method })).rejects.toThrow(size);
});

test('a contact surface too large for a dense matrix is refused with its size', async () => {
  await expect(
    solve(pressedBlocks({ element: 'quad4', upper: 20_000, pairing: 'nodal' }), { method: 'ssn' }),
  ).rejects.toThrow(/needs about [\d.]+ GiB/);
});
