import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { prepare, solve } from '../../src/index.js';
import { dot, sum } from '../../src/linalg/vector.js';
import { boxMesh } from '../../src/mesh/box.js';
import { pointOf } from '../../src/mesh/mesh.js';
import { benchmark as bricks } from '../../src/papers/kucera.js';
import { ELEMENTS } from '../meshes.js';
import { changed, inline, pressedBlocks } from '../models.js';

async function expectUniformPressure(model, pressure) {
  const { status, contacts } = await solve(model, { tolerance: 1e-11 });
  expect(status).toBe('converged');
  expect(contacts[0].minPressure).toBeCloseTo(pressure, 8);
  expect(contacts[0].maxPressure).toBeCloseTo(pressure, 8);
  expect(contacts[0].force.at(-1)).toBeCloseTo(pressure, 8);
}

describe.each(ELEMENTS)('two blocks of %s', (element) => {
  describe.each(['nodal', 'mortar'])('with %s pairing', (pairing) => {
    test.each([0, 0.004, -0.004])('bear a uniform pressure across a gap of %d', async (gap) => {
      await expectUniformPressure(pressedBlocks({ element, pairing, gap }), 100 * (0.01 - gap));
      await expectUniformPressure(pressedBlocks({ element, pairing, gap, lower: 4 }), 50 * (0.01 - gap));
    });

    test('bear nothing if the gap stays open', async () => {
      const solution = await solve(
        pressedBlocks({ element, pairing, gap: 0.02, lower: 3, friction: { law: 'coulomb', coefficient: 1 } }),
      );
      expect(solution).toMatchObject({ status: 'converged', contacts: [{ closed: 0, normalForce: 0 }] });
      for (const { gap } of solution.contacts[0].points) expect(gap).toBeCloseTo(0.01, 12);
    });

    test('pair each node with the point opposite, on any two meshes', async () => {
      const cells = fc.integer({ min: 1, max: 7 });
      const property = fc.asyncProperty(cells, cells, async (upper, lower) => {
        const { nodes, bodies, problem } = await prepare(pressedBlocks({ element, pairing, upper, lower, gap: 0.25 }));
        expect(sum(nodes.map(({ area }) => area))).toBeCloseTo(1, 12);
        for (const gap of problem.gap) expect(gap).toBeCloseTo(0.25, 10);
        for (const { node, weights } of nodes) {
          const x = sum([...weights].map(([other, weight]) => weight * pointOf(bodies[1].mesh, other)[0]));
          expect(x).toBeCloseTo(pointOf(bodies[0].mesh, node)[0], 9);
        }
      });
      await fc.assert(property, { seed: 2, numRuns: 6 });
    });
  });

  test.each([
    [5, 3],
    [3, 7],
  ])('pass the patch test with mortar pairing, %i cells on %i', async (upper, lower) => {
    await expectUniformPressure(pressedBlocks({ element, upper, lower }), 0.5);
  });

  test('approach the uniform solution with nodal pairing, as non-matching meshes are refined', async () => {
    const errorAt = async (n) => {
      const { contacts } = await solve(pressedBlocks({ element, pairing: 'nodal', upper: 3 * n, lower: 2 * n }));
      return Math.abs(contacts[0].normalForce - 0.5);
    };
    expect(await errorAt(4)).toBeLessThan(Math.max(1e-8, (await errorAt(1)) / 2));
  });
});

test.each(['nodal', 'mortar'])('%s pairing leaves out the slave nodes that overhang', async (pairing) => {
  const model = changed(
    pressedBlocks({ element: 'quad4', pairing, upper: 8, lower: 3 }),
    'bodies.1.mesh.box.max',
    [0.5, 0],
  );
  const { status, contacts } = await solve(model);
  expect([status, contacts[0].points.map(({ at }) => at[0])]).toEqual(['converged', [0, 0.125, 0.25, 0.375, 0.5]]);
});

test("a cylinder on a plane has Hertz's pressure", async () => {
  // Half of a parabolic punch of radius 1, with cells crowded towards the tip.
  const grid = boxMesh({ min: [0, 0], max: [1, 1], cells: [60, 40], element: 'quad4' });
  const { inline: data } = inline(grid);
  const nodes = data.nodes.map(([s, t]) => [s ** 3 / 2, t ** 3 / 2 + ((1 - t ** 3) * (s ** 3 / 2) ** 2) / 2]);
  const model = changed(pressedBlocks({ element: 'quad4', push: 1e-3 }), 'bodies.0.mesh', {
    inline: { ...data, nodes },
  });
  const [{ normalForce, points }] = (await solve(changed(model, 'bodies.0.material.poisson', 0.3))).contacts;
  const halfWidth = Math.sqrt((8 * normalForce * (1 - 0.3 ** 2)) / (Math.PI * 100));
  const peak = (4 * normalForce) / (Math.PI * halfWidth);
  const inner = points.filter(({ at: [x] }) => x < 0.8 * halfWidth);
  expect(inner.length).toBeGreaterThan(10);
  for (const {
    at: [x],
    pressure,
  } of inner)
    expect(Math.abs(pressure / peak - Math.sqrt(1 - (x / halfWidth) ** 2))).toBeLessThan(0.02);
  for (const {
    at: [x],
    state,
  } of points)
    if (x > 1.15 * halfWidth) expect(state).toBe('open');
});

test('turning a 3D model in space turns its forces with it', async () => {
  const rotation = [
    [2, -1, 2],
    [2, 2, -1],
    [-1, 2, 2],
  ].map((row) => row.map((value) => value / 3));
  const turn = (vector) => rotation.map((row) => dot(row, vector));
  const model = changed(bricks({ k: 4 }), 'bodies.1.mesh.box.cells', [4, 5, 2]);
  const turned = structuredClone(model);
  for (const body of turned.bodies) {
    const { inline: data } = inline(boxMesh(body.mesh.box));
    body.mesh = { inline: { ...data, nodes: data.nodes.map(turn) } };
    for (const load of body.loads ?? []) load.traction = turn(load.traction);
  }
  const [a, b] = await Promise.all([model, turned].map((each) => solve(each, { tolerance: 1e-11 })));
  turn(a.contacts[0].force).forEach((value, k) => expect(b.contacts[0].force[k]).toBeCloseTo(value, 8));
});

test.each(['ssn', 'gimssn', 'semismooth-star'])(
  '%s solves the bricks where the clamped slave edge is the finer one',
  async (method) => {
    const model = changed(bricks({ k: 8 }), 'bodies.1.mesh.box.cells', [5, 4, 7]);
    const [coarse, matching] = [await solve(model, { method }), await solve(bricks({ k: 8 }))];
    expect(coarse.status).toBe('converged');
    expect(coarse.warnings).toEqual([expect.stringMatching(/^9 contact conditions .* left out/)]);
    expect(coarse.contacts[0].normalForce / matching.contacts[0].normalForce).toBeCloseTo(1, 1);
  },
);

test.each(['quad4', 'hex8'])(
  'a block of %s pushed along by a support meets the full Coulomb friction',
  async (element) => {
    const model = pressedBlocks({ element, friction: { law: 'coulomb', coefficient: 0.2 } });
    const {
      status,
      contacts: [{ force, stick }],
    } = await solve(changed(model, 'bodies.0.supports.1.displacement.0', 0.5));
    expect([status, stick]).toEqual(['converged', 0]);
    expect(force[0] / force.at(-1)).toBeCloseTo(-0.2, 6);
  },
);
