// Seeded models with ties, regions, heat, slanted sliding supports and a load history, in any element and plane.
// They are judged by statics, and by what must not change an answer.
import { describe, expect, test } from 'vitest';
import { solve } from '../../src/index.js';
import { add, dot, norm, range, subtract } from '../../src/linalg/vector.js';
import { isQuadratic } from '../../src/mesh/cells.js';
import { cubeOf, elementsIn } from '../meshes.js';
import { generator } from '../random-problems.js';

/** A punch on a layer, which is tied to a base of two materials. They stand along the last axis, and lean on the wall x = max. */
function randomStack(seed) {
  const random = generator(seed);
  const between = (low, high) => low + (high - low) * random();
  const pick = (...choices) => choices[Math.floor(choices.length * random())];
  const d = pick(2, 2, 3);
  const parts = range(3).map(() => ({
    mesh: cubeOf(pick(...elementsIn(d)), d === 2 ? pick(3, 4, 5) : 2, seed + 1),
    material: { young: 10 ** between(2, 3), poisson: between(0.1, 0.4), expansion: between(0, 1e-5) },
  }));
  const plane = d === 2 ? pick('stress', 'strain', 'axisymmetric') : undefined;
  const radius = pick(0, between(0.1, 2));
  return { d, plane, parts, radius, friction: between(0.05, 0.6), heat: between(-20, 20), angle: between(0.3, 6) };
}

/** `length` is the unit of length. The model is turned by `angle` about z and then, in space, about x. */
function modelOf({ d, plane, parts, radius, friction, heat }, { angle = 0, length = 1, thickness } = {}) {
  const c = Math.cos(angle);
  const s = Math.sin(angle);
  const turn = ([x, y, z]) =>
    d === 2
      ? [c * x - s * y, s * x + c * y]
      : [c * x - s * y, c * (s * x + c * y) - s * z, s * (s * x + c * y) + c * z];
  const [top, bottom] = d === 2 ? ['ymax', 'ymin'] : ['zmax', 'zmin'];
  const place = (level, width) => (point) =>
    turn(point.with(0, radius + width * point[0]).with(d - 1, level + point[d - 1])).map((x) => length * x);
  const body = (name, b, width) => {
    const { mesh, material } = parts[b];
    return { name, material, mesh: { inline: { ...mesh, nodes: mesh.nodes.map(place(b, width)) } } };
  };
  const across = turn([1, 0, 0]);
  const drive = turn([radius > 0 ? 4e-4 : 0, 0, 0].slice(0, d).with(d - 1, -2e-3));
  const walls = { on: ['xmax', 'ymin'].slice(0, d - 1), normal: 0 };
  const stiffer = { ...parts[0].material, young: 5 * parts[0].material.young };
  return {
    turn,
    model: {
      plane,
      thickness,
      increments: [0.6, 1, 1.5],
      bodies: [
        {
          ...body('base', 0, 1),
          regions: [{ where: (...point) => Number(dot(across, point) / length > radius + 0.45), material: stiffer }],
          supports: [{ on: bottom, normal: 0 }, walls],
        },
        { ...body('layer', 1, 1), loads: [{ temperature: (x, y, z, t) => heat * t }] },
        {
          ...body('punch', 2, 0.7),
          supports: [{ on: top, displacement: drive.map((part) => `${length * part} * ramp(t, 0, 0, 1, 1, 2, 0.5)`) }],
        },
      ],
      contacts: [
        { slave: `punch.${bottom}`, master: `layer.${top}`, friction: { law: 'coulomb', coefficient: friction } },
        { slave: `layer.${bottom}`, master: `base.${top}`, tied: true },
      ],
    },
  };
}

async function solved(model, settings) {
  const solution = await solve(model, settings);
  expect(solution.status, solution.warnings.join('\n')).toBe('converged');
  return solution;
}

const expectSame = (vector, expected) => expect(norm(subtract(vector, expected)) / norm(expected)).toBeLessThan(1e-5);
const times = (factor, vector) => vector.map((part) => factor * part);

describe.each(range(Number(process.env.STICKSLIP_STACKS ?? 12)))('stack %i', (seed) => {
  const stack = randomStack(seed);
  const { d, plane } = stack;
  const isRing = plane === 'axisymmetric';
  let solving;
  const plain = () => (solving ??= solved(modelOf(stack).model));

  test("the punch's force passes through the contact and the tie to the supports", async () => {
    const { contacts, reactions } = await plain();
    // The radial forces on a ring balance by themselves.
    const counted = (force) => (isRing ? [force[1]] : force);
    const [floor, walls, drive] = reactions.map(({ force }) => counted(force));
    for (const { force } of contacts) expectSame(counted(force), times(-1, drive));
    expectSame(add(floor, 1, walls), times(-1, drive));
  });

  test('other units, another thickness and a turn only convert the answer', async () => {
    const thickness = d === 2 && !isRing ? 7 : undefined;
    const { model, turn } = modelOf(stack, { angle: isRing ? 0 : stack.angle, length: 1000, thickness });
    const area = 1000 * (thickness ?? 1000);
    const first = await plain();
    const second = await solved(model);
    second.reactions.forEach(({ force }, r) => expectSame(force, times(area, turn(first.reactions[r].force))));
    expectSame([second.strainEnergy], [1000 * area * first.strainEnergy]);
    expectSame([second.contacts[0].maxPressure], [first.contacts[0].maxPressure]);
  });

  const METHODS = [
    ['pdas', 'tfeti'],
    ['full-newton', 'ssn'],
    ['semismooth-star', 'mssn'],
  ];
  // These meshes are too small to be coarsened, but a quadratic one has its corners for a level.
  const hasLevels = stack.parts.some(({ mesh }) => Object.keys(mesh.cells).some(isQuadratic));
  const others = METHODS[seed % 3].map((method) => ({ method }));
  if (hasLevels) others.push({ method: 'pdas', linearSolver: 'multigrid' });
  test.each(others)('%j gives the same answer', async (settings) => {
    const first = await plain();
    const second = await solved(modelOf(stack).model, settings);
    expectSame(second.contacts[0].force, first.contacts[0].force);
    expectSame([second.strainEnergy], [first.strainEnergy]);
  });
});
