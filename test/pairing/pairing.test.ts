import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { prepare, solve } from '../../src/index.js';
import { multiplyTransposed } from '../../src/linalg/sparse.js';
import { dot, sum } from '../../src/linalg/vector.js';
import { boxMesh } from '../../src/mesh/box.js';
import { pointOf } from '../../src/mesh/mesh.js';
import { ring, sphere } from '../../src/papers/hueber-two-bodies.js';
import { benchmark as bricks } from '../../src/papers/kucera.js';
import { annulus, around } from '../../src/papers/solids.js';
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
    const coarse = await solve(model, { method });
    const matching = await solve(bricks({ k: 8 }));
    expect(coarse.status).toBe('converged');
    expect(coarse.warnings).toEqual([expect.stringMatching(/^Contact conditions .* left out: 9/)]);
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

/** The unit cube with bricks for x < 0.5, and tetrahedra of its own beside them. */
function mixedBlock(base, cells) {
  const [bricks, tetrahedra] = ['hex8', 'tet4'].map(
    (element, k) =>
      inline(boxMesh({ min: [k / 2, 0, base], max: [(k + 1) / 2, 1, base + 1], cells: [2, cells, 2], element })).inline,
  );
  const shift = (lists) => lists.map((nodes) => nodes.map((node) => node + bricks.nodes.length));
  const boundaries = Object.keys(bricks.boundaries).map((name) => [
    name,
    [...bricks.boundaries[name], ...shift(tetrahedra.boundaries[name])],
  ]);
  const all = { hex8: bricks.cells.hex8, tet4: shift(tetrahedra.cells.tet4) };
  return {
    inline: { nodes: [...bricks.nodes, ...tetrahedra.nodes], cells: all, boundaries: Object.fromEntries(boundaries) },
  };
}

describe.each(['hex8', 'tet4', 'mixed'].flatMap((upper) => ['hex8', 'tet4'].map((lower) => [upper, lower])))(
  '%s on %s',
  (upper, lower) => {
    test.each(['upper', 'lower'])('passes a constant pressure to 1e-10, with the %s as slave', async (slave) => {
      let model = changed(pressedBlocks({ element: lower, upper: 5, lower: 3 }), 'bodies.0.mesh.box.element', upper);
      if (upper === 'mixed') model = changed(model, 'bodies.0.mesh', mixedBlock(0, 5));
      if (slave === 'lower') model.contacts = [{ slave: 'lower.zmax', master: 'upper.zmin' }];
      const { contacts } = await solve(model, { tolerance: 1e-12 });
      expect(contacts[0].points.length).toBeGreaterThan(15);
      for (const { pressure } of contacts[0].points) expect(Math.abs(pressure / 0.5 - 1)).toBeLessThan(1e-10);
    });
  },
);

test.each([
  ['sphere', sphere({ level: 1 })],
  ['ring', ring()],
])("the two sides' forces cancel on the %s", async (_, model) => {
  const prepared = await prepare(model);
  const { lambda, contacts } = await solve(prepared);
  const [onSlave, onMaster] = prepared.problem.bodies.map(({ coupling }) => {
    const nodal = multiplyTransposed(coupling, lambda);
    return [0, 1, 2].map((k) => -sum(nodal.filter((_, i) => i % 3 === k)) / contacts[0].normalForce);
  });
  expect(onSlave[2]).toBeGreaterThan(0.05);
  onSlave.forEach((value, k) => expect(value + onMaster[k]).toBeCloseTo(0, 12));
});

describe.each(['nodal', 'mortar'])('%s pairing', (pairing) => {
  test.each([0.1, -0.02])('pairs only the near sides of two whole rollers, %d apart', async (gap) => {
    const { points, quads, rim, hole } = annulus(0.5, 1, 24, 2);
    const roller = (name, height) => ({
      name,
      mesh: {
        inline: {
          nodes: points.map(([x, y]) => [x, y + height]),
          cells: { quad4: quads },
          boundaries: { rim: around(rim), hub: around(hole) },
        },
      },
      material: { young: 100, poisson: 0.3 },
      supports: [{ on: 'hub', displacement: [0, 0] }],
    });
    const { problem } = await prepare({
      plane: 'strain',
      bodies: [roller('a', 2 + gap), roller('b', 0)],
      contacts: [{ slave: 'a.rim', master: 'b.rim', pairing }],
    });
    expect(Math.min(...problem.gap)).toBeCloseTo(gap, 1);
  });

  test('gives no spurious force on an edge where both bodies are clamped', async () => {
    const stacked = (cells) =>
      changed(
        changed(changed(bricks({ k: 5 }), 'bodies.1.supports.0.on', 'xmax'), 'bodies.1.mesh.box.cells', cells),
        'contacts.0.pairing',
        pairing,
      );
    const other = await solve(stacked([6, 3, 4]));
    const matching = await solve(stacked([4, 4, 4]));
    expect(other.contacts[0].normalForce / matching.contacts[0].normalForce).toBeCloseTo(1, 0);
  });

  test.each([0.501, 0.51])('keeps the pressure sensible where the master ends at %d, just past a node', async (end) => {
    const model = changed(pressedBlocks({ element: 'quad4', pairing, lower: 3 }), 'bodies.1.mesh.box.max', [end, 0]);
    expect((await solve(model)).contacts[0].maxPressure).toBeLessThan(1);
  });
});
