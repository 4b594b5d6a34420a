import { expect, test } from 'vitest';
import { tear } from '../../src/formulations/feti/subdomains.js';
import { prepare, solve } from '../../src/index.js';
import { seededRandom } from '../../src/linalg/eigenvalue.js';
import { maxNorm, subtract, sum } from '../../src/linalg/vector.js';
import { boxMesh } from '../../src/mesh/box.js';
import { inlineMesh } from '../../src/mesh/inline.js';
import { partition } from '../../src/mesh/partition.js';
import { connectedParts, nodeGraph } from '../../src/mesh/topology.js';
import * as haslinger from '../../src/papers/haslinger.js';
import { changed, inline, pressedBlocks, referenceCase } from '../models.js';

const distance = (x, y) => maxNorm(subtract(x, y)) / maxNorm(y);

/** A box as plain data, with its inner nodes shaken, so that nothing knows it for a box. */
function shaken({ min, max, cells, element }) {
  const mesh = inline(boxMesh({ min, max, cells, element }));
  const random = seededRandom(7);
  for (const node of mesh.inline.nodes) {
    node.forEach((x, k) => {
      if (x > min[k] && x < max[k]) node[k] += (0.3 * (random() - 0.5) * (max[k] - min[k])) / cells[k];
    });
  }
  return mesh;
}

test('the sizes of the matrices follow from counting nodes and their copies', async () => {
  const { decomposition } = await solve(haslinger.benchmark({ n: 6 }), {
    method: 'tfeti',
    subdomainCells: 2,
    maxIterations: 1,
  });
  const subdomains = 2 * 6 * 3 * 3;
  const primal = 3 * 108 * 27;
  const gluing = primal - 3 * 2 * 13 * 7 * 7;
  const supports = 3 * 2 * 7 * 7;
  const contact = 3 * 12 * 7;
  expect(decomposition).toEqual({
    subdomains,
    shapes: 2,
    threads: 1,
    primal,
    gluing,
    supports,
    contact,
    dual: gluing + supports + contact,
    equalities: 6 * subdomains,
  });
});

test('a box that the size does not divide has a few shapes', async () => {
  const { problem } = await prepare(haslinger.benchmark({ n: 7 }));
  const { subdomains, shapes } = tear(problem.bodies, 3);
  expect([subdomains.length, shapes]).toEqual([2 * 5 * 2 * 2, 2 * 8]);
});

test.each([
  ['mortar-3d-coulomb', 2],
  ['mortar-2d-coulomb', 4],
  ['hueber-coulomb-level2', 2],
  ['kucera-tresca-p1-k6', 2],
  ['motyckova-printed-tresca-p1-m30', 5],
  ['haslinger-case-d-n4', 2],
])('%s, torn with H/h = %i, has its independent solution', async (name, subdomainCells) => {
  const { problem, expected } = referenceCase(name);
  const solution = await solve(problem, { method: 'tfeti', subdomainCells });
  expect(solution.status).toBe('converged');
  expect(solution.decomposition.subdomains).toBeGreaterThan(3);
  expect(
    distance(
      solution.probes.flatMap((probe) => probe.displacement),
      expected.probes.flat(),
    ),
  ).toBeLessThan(1e-6);
  expect(distance(solution.contacts[0].force, expected.force)).toBeLessThan(1e-6);
});

test.each(['tet4', 'hex8'])(
  'any mesh of %s is partitioned and solved, to the same bits on any number of threads',
  async (element) => {
    const model = haslinger.benchmark({ n: 5 });
    const bodies = model.bodies.map((body) => ({ ...body, mesh: shaken({ ...body.mesh.box, element }) }));
    const prepared = await prepare({ ...model, bodies, contacts: [{ ...model.contacts[0], pairing: 'mortar' }] });
    const runs = [];
    for (const threads of [1, 3]) runs.push(await solve(prepared, { method: 'tfeti', subdomainCells: 3, threads }));
    expect(runs.map(({ status, decomposition }) => [status, decomposition.threads, decomposition.shapes])).toEqual([
      ['converged', 1, 18],
      ['converged', 3, 18],
    ]);
    expect(runs[1].bodies[0].displacement).toEqual(runs[0].bodies[0].displacement);
    expect(distance(runs[0].lambda, (await solve(prepared, { method: 'ssn' })).lambda)).toBeLessThan(1e-6);
    prepared.release();
  },
);

test('the parts of a comb are connected, and hold every cell once', () => {
  const { inline: grid } = inline(boxMesh({ min: [0, 0], max: [9, 20], cells: [9, 20], element: 'quad4' }));
  const quad4 = grid.cells.quad4.filter(([corner]) => grid.nodes[corner][0] % 2 < 0.5 || grid.nodes[corner][1] < 0.5);
  const parts = partition(inlineMesh({ nodes: grid.nodes, cells: { quad4 } }), 4);
  expect(parts.length).toBeGreaterThan(4);
  expect(parts.map(({ mesh }) => connectedParts(nodeGraph(mesh)).length)).toEqual(parts.map(() => 1));
  expect(sum(parts.map(({ mesh }) => mesh.blocks[0].nodes.length))).toBe(4 * quad4.length);
});

test('a body that only contact holds is solved, and a stiffness ratio of 1e4 too', async () => {
  const blocks = changed(pressedBlocks({ element: 'hex8', lower: 3 }), 'bodies.0.material.young', 1e6);
  const [upper] = blocks.bodies;
  blocks.bodies[0] = { ...upper, supports: upper.supports.slice(1), loads: [{ on: 'zmax', pressure: 2 }] };
  const { status, contacts } = await solve(blocks, { method: 'tfeti', subdomainCells: 2, tolerance: 1e-9 });
  expect(status).toBe('converged');
  expect(contacts[0].minPressure).toBeCloseTo(2, 5);
  expect(contacts[0].maxPressure).toBeCloseTo(2, 5);
});

test('too many subdomains are refused', async () => {
  await expect(solve(haslinger.benchmark(), { method: 'tfeti', subdomainCells: 1 })).rejects.toThrow(
    'subdomainCells: That makes 4000 subdomains, and the limit is 2000.',
  );
});
