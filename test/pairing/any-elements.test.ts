// The patch test of contact and of ties, between any two kinds of element on meshes that do not match.
import { describe, expect, test } from 'vitest';
import { solve, stressOf } from '../../src/index.js';
import { maxNorm } from '../../src/linalg/vector.js';
import { cubeOf, elementsIn } from '../meshes.js';

const PRESSURE = 0.5;

/** Two unit blocks on sliding supports, whose ν/E agree, so that they widen alike. */
function stack(slave, master, d, contact) {
  const [top, bottom] = d === 2 ? ['ymax', 'ymin'] : ['zmax', 'zmin'];
  const walls = { on: ['xmin', 'ymin'].slice(0, d - 1), normal: 0 };
  const upper = {
    name: 'upper',
    mesh: { inline: cubeOf(slave, 2, 1), warp: d === 2 ? ['x', 'y + 1'] : ['x', 'y', 'z + 1'] },
    material: { young: 100, poisson: 0.2 },
    supports: [walls],
    loads: [{ on: top, pressure: PRESSURE }],
  };
  const lower = {
    name: 'lower',
    mesh: { inline: cubeOf(master, d === 2 ? 3 : 2, 2) },
    material: { young: 150, poisson: 0.3 },
    supports: [walls, { on: bottom, normal: 0 }],
  };
  return { bodies: [upper, lower], contacts: [{ slave: `upper.${bottom}`, master: `lower.${top}`, ...contact }] };
}

async function expectUniform(model, area) {
  const { status, bodies, contacts, reactions } = await solve(model, { tolerance: 1e-11 });
  expect(status).toBe('converged');
  for (const body of bodies) {
    expect(maxNorm(stressOf(body).vonMises.map((value) => value / PRESSURE - 1))).toBeLessThan(1e-8);
  }
  const [{ force, minPressure, maxPressure }] = contacts;
  const pressures = model.contacts[0].tied ? [] : [minPressure, maxPressure];
  for (const value of [...pressures, force.at(-1) / area, reactions.at(-1).force.at(-1) / area]) {
    expect(Math.abs(value / PRESSURE - 1)).toBeLessThan(1e-8);
  }
}

const pairsIn = (d) => elementsIn(d).flatMap((slave) => elementsIn(d).map((master) => [slave, master]));

describe.each([
  ['a contact', {}],
  ['a tie', { tied: true }],
])('%s passes a uniform pressure', (_, contact) => {
  test.each(pairsIn(2))('from %s to %s, in a plate and about an axis', async (slave, master) => {
    await expectUniform({ ...stack(slave, master, 2, contact), plane: 'stress', thickness: 3 }, 3);
    await expectUniform({ ...stack(slave, master, 2, contact), plane: 'axisymmetric' }, Math.PI);
  });

  test.each(pairsIn(3))('from %s to %s', (slave, master) => expectUniform(stack(slave, master, 3, contact), 1));
});

test.each([2, 3].flatMap((d) => elementsIn(d).map((element) => [element, d])))(
  'a rigid plane carries %s with a uniform pressure',
  async (element, d) => {
    const up = [0, 0, 1].slice(-d);
    const { bodies, contacts } = stack(element, element, d, { master: { plane: { point: up, normal: up } } });
    const solution = await solve({ ...(d === 2 && { plane: 'strain' }), bodies: [bodies[0]], contacts });
    for (const { pressure } of solution.contacts[0].points) expect(pressure).toBeCloseTo(PRESSURE, 8);
  },
);
