import { expect, test } from 'vitest';
import { solve } from '../../src/index.js';
import { leastSquares } from '../../src/linalg/dense-small.js';
import { dot } from '../../src/linalg/vector.js';
import { changed, pressedBlocks } from '../models.js';

const young = 100;
const poisson = 0.3;

/** Half, or a quarter, of a body whose tip has the given curvature, with its cells crowded there. */
function gradedMesh(element, cells, side, curvature) {
  const graded = (s) => 0.06 * s + 0.44 * s ** 6;
  const d = cells.length;
  const height = (...point) => {
    const across = point.slice(0, d - 1).map(graded);
    const depth = graded(side > 0 ? point[d - 1] : 1 - point[d - 1]);
    return side * (depth + ((1 - 2 * depth) * curvature * dot(across, across)) / 2);
  };
  const warp = [...[graded, '0.06 y + 0.44 y^6'].slice(0, d - 1), height];
  return { box: { min: cells.map(() => 0), max: cells.map(() => 1), cells, element }, warp };
}

test.each([
  ['a cylinder on a rigid plane', 'quad4', [60, 50], undefined, 1.2e-3],
  ['a cylinder on an elastic block', 'tri3', [60, 50], [47, 41], 2.4e-3],
  ['a sphere on a rigid plane', 'hex8', [24, 24, 18], undefined, 7e-4],
])("%s has Hertz's radius and peak pressure within 2 %%", async (_, element, cells, masterCells, push) => {
  let model = changed(
    pressedBlocks({ element, push, lower: masterCells ? 1 : 0 }),
    'bodies.0.mesh',
    gradedMesh(element, cells, 1, 1),
  );
  if (masterCells) model = changed(model, 'bodies.1.mesh', gradedMesh(element, masterCells, -1, 0));
  for (const body of model.bodies) body.material = { young, poisson };
  const {
    status,
    contacts: [{ normalForce, maxPressure, points }],
  } = await solve(model);
  expect(status).toBe('converged');

  const modulus = young / (1 - poisson ** 2) / model.bodies.length;
  const load = normalForce * 2 ** (cells.length - 1);
  const radius =
    cells.length === 2 ? Math.sqrt((4 * load) / (Math.PI * modulus)) : Math.cbrt((3 * load) / (4 * modulus));
  const peak = cells.length === 2 ? (2 * load) / (Math.PI * radius) : (3 * load) / (2 * Math.PI * radius ** 2);

  // p² falls linearly in r², which places the edge of the contact between the nodes.
  const closed = points.filter(({ pressure }) => pressure > 0.3 * maxPressure);
  const squares = closed.map(({ at }) => dot(at.slice(0, -1), at.slice(0, -1)));
  const [top, slope] = leastSquares(
    [squares.map(() => 1), squares],
    closed.map(({ pressure }) => pressure ** 2),
  );
  expect(closed.length).toBeGreaterThan(10);
  expect(Math.abs(Math.sqrt(-top / slope) / radius - 1)).toBeLessThan(0.02);
  expect(Math.abs(maxPressure / peak - 1)).toBeLessThan(0.02);
  for (const { at, state } of points) if (Math.hypot(...at.slice(0, -1)) > 1.15 * radius) expect(state).toBe('open');
});

test.each([
  [['x', '-y'], /mesh.warp: It flattens a cell, or turns it inside out, near/],
  [['x', 'y', '0'], /mesh.warp: Give 2 components/],
  [['log(x)', 'y'], /mesh.warp: It is -Infinity at \(0, 0\)/],
])('the warp %j is refused', (warp, message) =>
  expect(solve(changed(pressedBlocks({ element: 'quad4' }), 'bodies.0.mesh.warp', warp))).rejects.toThrow(message),
);

test('two equal cylinders that are pulled sideways have the friction of Cattaneo and Mindlin within 2 % of its peak', async () => {
  const R = 100;
  const F = 0.5;
  const graded = (s) => 0.06 * s + 0.44 * s ** 5 * Math.abs(s);
  const cylinder = (name, side) => ({
    name,
    material: { young, poisson },
    mesh: {
      box: { min: [-1, Math.min(0, side)], max: [1, Math.max(0, side)], cells: [160, 60], element: 'quad4' },
      warp: [graded, (x, y) => graded(y) + (side * (1 - Math.abs(y)) * graded(x) ** 2) / (2 * R)],
    },
    supports: [{ on: side > 0 ? 'ymax' : 'ymin', displacement: [side * 6e-6, -side * 1.2e-5] }],
  });
  const contacts = [{ slave: 'upper.ymin', master: 'lower.ymax', friction: { law: 'coulomb', coefficient: F } }];
  const solution = await solve({ plane: 'strain', bodies: [cylinder('upper', 1), cylinder('lower', -1)], contacts });
  const { force, points } = solution.contacts[0];
  const [Q, P] = force.map(Math.abs);
  const a = Math.sqrt((4 * P * R * (1 - poisson ** 2)) / (Math.PI * young));
  const peak = (2 * F * P) / (Math.PI * a);
  const c = a * Math.sqrt(1 - Q / (F * P));
  const root = (width, x) => Math.sqrt(Math.max(0, width ** 2 - x ** 2)) / a;
  const smooth = points.filter(({ at: [x] }) => [a, c].every((corner) => Math.abs(Math.abs(x) - corner) > a / 10));
  expect(new Set(smooth.map(({ state }) => state)).size).toBe(3);
  for (const { at, traction } of smooth) {
    expect(Math.abs(-traction[0] / peak - (root(a, at[0]) - root(c, at[0])))).toBeLessThan(0.02);
  }
});
