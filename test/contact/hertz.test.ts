import { expect, test } from 'vitest';
import { solve } from '../../src/index.js';
import { leastSquares } from '../../src/linalg/small.js';
import { dot } from '../../src/linalg/vector.js';
import { boxMesh } from '../../src/mesh/box.js';
import { changed, inline, pressedBlocks } from '../models.js';

const [young, poisson] = [100, 0.3];

/** Half, or a quarter, of a body whose tip has the given curvature, with its cells crowded there. */
function gradedMesh(element, cells, side, curvature) {
  const { inline: data } = inline(boxMesh({ min: cells.map(() => 0), max: cells.map(() => 1), cells, element }));
  const graded = (s) => 0.06 * s + 0.44 * s ** 6;
  const nodes = data.nodes.map((point) => {
    const [across, depth] = [point.slice(0, -1).map(graded), graded(side > 0 ? point.at(-1) : 1 - point.at(-1))];
    return [...across, side * (depth + ((1 - 2 * depth) * curvature * dot(across, across)) / 2)];
  });
  return { inline: { ...data, nodes } };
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
