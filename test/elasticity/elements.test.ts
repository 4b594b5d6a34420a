import { describe, expect, test } from 'vitest';
import { solve, stressOf } from '../../src/index.js';
import { dot, range, sum } from '../../src/linalg/vector.js';
import { MappedPoint } from '../../src/mesh/cell-map.js';
import { CELLS, ELEMENT_NAMES, isQuadratic } from '../../src/mesh/cells.js';
import { combine, forEachCell, nodeCount, pointOf, pointsOf } from '../../src/mesh/mesh.js';
import { cubeOf } from '../meshes.js';

const young = 10;
const poisson = 0.3;
const mu = young / (2 + 2 * poisson);
const lambda = (young * poisson) / ((1 + poisson) * (1 - 2 * poisson));

function expectField(solution, exact) {
  const [{ mesh, displacement }] = solution.bodies;
  const expected = range(nodeCount(mesh)).flatMap((node) => exact(pointOf(mesh, node)));
  expected.forEach((value, i) => expect(displacement[i]).toBeCloseTo(value, 12));
  expect(solution.status).toBe('converged');
}

describe.each(ELEMENT_NAMES)('%s', (element) => {
  const d = CELLS[element].dimension;
  const axes = range(d);
  const sides = axes.flatMap((k) => ['xyz'[k] + 'min', 'xyz'[k] + 'max']);
  const rollers = axes.map((k) => ({ on: `${'xyz'[k]}min`, displacement: axes.map((j) => (j === k ? 0 : null)) }));
  const solveBody = (body, plane = 'strain') =>
    solve({ ...(d === 2 && { plane }), bodies: [{ name: 'body', material: { young, poisson }, ...body }] });
  const degree = isQuadratic(element) ? 2 : 1;
  const mesh = { inline: cubeOf(element, 4 - degree, 1) };

  test('patch test: a linear displacement of the boundary gives that field and its constant stress inside', async () => {
    const H = [
      [0.1, 0.2, -0.3],
      [0.4, -0.5, 0.6],
      [0.7, 0.1, 0.2],
    ].map((row, i) => row.map((h, j) => (i < d && j < d ? h : 0)));
    const displacement = axes.map((i) => (x, y, z) => 1 + dot(H[i], [x, y, z]));
    const solution = await solveBody({ mesh, supports: [{ on: sides, displacement }] });
    expectField(solution, ([x, y, z = 0]) => displacement.map((component) => component(x, y, z)));

    const trace = H[0][0] + H[1][1] + H[2][2];
    const stress = [
      [0, 0],
      [1, 1],
      [2, 2],
      [0, 1],
      [1, 2],
      [0, 2],
    ].map(([i, j]) => (i === j ? lambda * trace : 0) + mu * (H[i][j] + H[j][i]));
    stressOf(solution.bodies[0]).components.forEach((value, k) => expect(value).toBeCloseTo(stress[k % 6], 10));
  });

  test('patch test: a traction gives uniaxial stress', async () => {
    const loads = [{ on: 'xmax', traction: axes.map((k) => (k ? 0 : 2)) }];
    const solution = await solveBody({ mesh, supports: rollers, loads }, 'stress');
    expectField(solution, (point) => axes.map((k) => ((k ? -poisson : 1) * 2 * point[k]) / young));
    for (const value of stressOf(solution.bodies[0]).vonMises) expect(value).toBeCloseTo(2, 10);
    expect(solution.strainEnergy).toBeCloseTo(2 ** 2 / (2 * young), 12);
  });

  test('a pressure all round compresses evenly', async () => {
    const solution = await solveBody({ mesh, supports: rollers, loads: [{ on: sides, pressure: 3 }] });
    expectField(solution, (point) => axes.map((k) => (-3 * point[k]) / (d * lambda + 2 * mu)));
  });

  test('heat expands it freely with no stress, and between walls gives a pressure', async () => {
    const heated = { mesh, material: { young, poisson, expansion: 0.01 }, loads: [{ temperature: 3 }] };
    const free = await solveBody({ ...heated, supports: rollers }, 'stress');
    expectField(free, (point) => axes.map((k) => 0.03 * point[k]));
    expect(free.strainEnergy).toBeCloseTo(0, 12);
    for (const value of stressOf(free.bodies[0]).components) expect(value).toBeCloseTo(0, 10);

    const walled = await solveBody({ ...heated, supports: [{ on: sides, normal: 0 }] });
    const pressure = (3 * lambda + 2 * mu) * 0.03;
    stressOf(walled.bodies[0]).components.forEach((value, k) =>
      expect(value).toBeCloseTo(k % 6 < 3 ? -pressure : 0, 10),
    );
    expect(walled.strainEnergy).toBeCloseTo((3 * pressure * 0.03) / 2, 12);
  });

  test('two materials side by side each carry their own stress', async () => {
    const regions = [{ where: 'y > 0.5', material: { young: 3 * young, poisson } }];
    const pull = { on: 'xmax', displacement: axes.map((k) => (k ? null : 0.01)) };
    const solution = await solveBody(
      { mesh: { inline: cubeOf(element, 2) }, regions, supports: [...rollers, pull] },
      'stress',
    );
    expect(solution.reactions.at(-1).force[0]).toBeCloseTo((0.01 * (young + 3 * young)) / 2, 10);
    const distances = stressOf(solution.bodies[0]).vonMises.map((value) =>
      Math.min(Math.abs(value - 0.1), Math.abs(value - 0.3)),
    );
    expect(Math.max(...distances)).toBeLessThan(1e-9);
  });

  test(`under a body force, the L² errors of u and ∇u fall with the powers ${degree + 1} and ${degree} of h`, async () => {
    // u = ∇ exp(a·x) has div σ = (λ + 2μ) |a|² u.
    const a = [1, -0.7, 0.5].slice(0, d);
    const displacement = a.map(
      (slope) =>
        (...point) =>
          slope * Math.exp(dot(a, point)),
    );
    const bodyForce = displacement.map(
      (u) =>
        (...point) =>
          -(lambda + 2 * mu) * dot(a, a) * u(...point),
    );
    const sizes = (d === 2 ? [8, 16, 32] : [4, 8, 12]).map((cells) => cells / degree);
    const errors = [];
    for (const cells of sizes) {
      const solution = await solveBody({
        mesh: { inline: cubeOf(element, cells) },
        // The free side keeps the nodal values from being exact by the symmetry of the grid.
        supports: [{ on: sides.filter((side) => side !== 'xmax'), displacement }],
        loads: [
          { bodyForce },
          {
            on: 'xmax',
            traction: axes.map(
              (k) =>
                (...point) =>
                  ((k ? 0 : lambda * dot(a, a)) + 2 * mu * a[0] * a[k]) * Math.exp(dot(a, point)),
            ),
          },
        ],
      });
      const [{ mesh: grid, displacement: u }] = solution.bodies;
      let valueError = 0;
      let gradientError = 0;
      for (const { at, weight } of CELLS[element].quadrature) {
        const point = new MappedPoint(CELLS[element], at);
        forEachCell(grid, (nodes) => {
          const volume = weight * point.moveTo(grid.coordinates, nodes);
          const x = combine(point.shape, pointsOf(grid, nodes));
          for (const i of axes) {
            const values = [...nodes].map((node) => u[d * node + i]);
            const exact = displacement[i](...x);
            const slope = (j) => sum(values.map((value, n) => value * point.gradients[3 * n + j]));
            valueError += volume * (dot(point.shape, values) - exact) ** 2;
            gradientError += volume * sum(axes.map((j) => (slope(j) - a[j] * exact) ** 2));
          }
        });
      }
      errors.push([valueError, gradientError].map(Math.sqrt));
    }
    const centred = sizes.map((n) => Math.log(n) - sum(sizes.map(Math.log)) / sizes.length);
    for (const kind of [0, 1]) {
      const rate =
        -dot(
          centred,
          errors.map((error) => Math.log(error[kind])),
        ) / dot(centred, centred);
      expect(Math.abs(rate - (degree + 1 - kind)), `observed rate ${rate}`).toBeLessThan(0.15);
    }
  });
});
