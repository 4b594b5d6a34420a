import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { from } from 'arquero';
import { afterAll, describe, expect, test } from 'vitest';
import { heatMap, profiles } from '../../src/figures/index.js';
import { linearRange, logRange, solve, sweep } from '../../src/node/index.js';
import { readRecords } from '../../src/node/io.js';
import { benchmark } from '../../src/papers/hueber-cube.js';
import { changed } from '../models.js';

const model = benchmark({ level: 2, law: 'coulomb' });
const FRICTION = 'contacts.0.friction.coefficient';
const YOUNG = 'bodies.0.material.young';
const timeless = (table) => table.objects().map((row) => ({ ...row, seconds: 0 }));

const scratch = mkdtempSync(join(tmpdir(), 'sweep-'));
afterAll(() => rmSync(scratch, { recursive: true }));

test('ranges have their ends, and round values between them', () => {
  expect(linearRange(-0.3, 0.3, 7)).toEqual([-0.3, -0.2, -0.1, 0, 0.1, 0.2, 0.3]);
  expect(logRange(100, 0.01, 5)).toEqual([100, 10, 1, 0.1, 0.01]);
  expect(() => logRange(0, 1, 3)).toThrow('positive ends');
  expect(() => linearRange(0, 1, 2.5)).toThrow('not 2.5');
});

test.each([1, 2])('on %d workers, each row equals a solve of its own, in the order of the grid', async (workers) => {
  const grid = { cTau: [10, 100], [FRICTION]: [0.2, 1], [YOUNG]: [200, 50] };
  const rows = (await sweep(model, grid, { method: 'full-newton', workers })).objects();
  expect(rows.slice(0, 3).map((row) => Object.values(row).slice(0, 3))).toEqual([
    [10, 0.2, 200],
    [10, 0.2, 50],
    [10, 1, 200],
  ]);
  expect(rows).toHaveLength(8);
  for (const row of rows) {
    const own = changed(changed(model, FRICTION, row[FRICTION]), YOUNG, row[YOUNG]);
    const { iterations, strainEnergy } = await solve(own, { method: 'full-newton', cTau: row.cTau });
    expect(row).toMatchObject({ status: 'converged', iterations, strainEnergy: expect.closeTo(strainEnergy, 12) });
  }
});

test.each([
  ['contacts.0.master', [0, 0.01].map((z) => ({ plane: { point: [0, 0, z], normal: [0, 0, 1] } }))],
  ['contacts.0.master', [{ distance: 'z' }, { distance: 'z - 0.01' }, { distance: (x, y, z) => z - 0.01 * x }]],
  ['contacts.0.slave', ['cube.zmin', 'cube.xmax']],
  ['bodies.0.mesh.box.min', [0, -0.01].map((z) => [0, 0, z])],
])('pairs are kept while the friction changes, but not when %s does', async (path, values) => {
  const rows = (await sweep(model, { [path]: values, [FRICTION]: [0.2, 1] }, { workers: 1 })).objects();
  expect(rows).toHaveLength(2 * values.length);
  for (const [k, row] of rows.entries()) {
    const { strainEnergy } = await solve(changed(changed(model, path, values[k >> 1]), FRICTION, row[FRICTION]));
    expect(row.strainEnergy).toBeCloseTo(strainEnergy, 12);
  }
  expect(rows[2].strainEnergy).not.toBeCloseTo(rows[0].strainEnergy, 4);
});

test('a case that is bad input, or does not converge, leaves the others to run', async () => {
  const table = await sweep(model, { [FRICTION]: [0.3, -1], maxIterations: [1, 100] });
  expect(table.array('status')).toEqual(['not-converged', 'converged', 'failed', 'failed']);
  expect(table.array('normalForce').map((force) => force !== null)).toEqual([false, true, false, false]);
  expect(table.get('message', 2)).toMatch(/coefficient.*-1/);

  const [tiles, ...failures] = heatMap(table, { x: FRICTION, y: 'maxIterations', z: 'iterations' }).data;
  expect(tiles.z).toEqual([
    [null, null],
    [table.get('iterations', 1), null],
  ]);
  expect(failures.flatMap(({ name, x }) => x.map(() => name))).toEqual(['iteration limit', 'failed', 'failed']);
});

test.each([
  [{}, 'Name something to vary'],
  [{ cTua: [1] }, /cTua.*cTau/s],
  [{ cTau: [] }, 'cTau: Give a list'],
  [{ 'bodies.3.material.young': [1] }, /bodies.3.material.young: .*3/],
  [{ [YOUNG]: [-1, -2] }, /young.*-1/],
  [{ cN: linearRange(1, 2, 1000), cTau: linearRange(1, 2, 1000) }, 'the limit is 100000'],
])('a grid that makes no sense is refused (%#)', (grid, message) =>
  expect(sweep(model, grid)).rejects.toThrow(message),
);

describe('records', () => {
  const grid = { [FRICTION]: [0.1, 0.5, 1] };
  async function recorded(name, own = model, settings = {}) {
    const records = join(scratch, name);
    const table = await sweep(own, grid, { records, ...settings });
    return { table, files: readdirSync(records).map((file) => join(records, file)), records };
  }

  test('are read in place of solving, but for one that is damaged', async () => {
    const first = await recorded('again');
    writeFileSync(first.files[0], '{ "version": 1, "outc');
    const { table } = await recorded('again');
    expect(timeless(table)).toEqual(timeless(first.table));
    expect(table.array('seconds').filter((seconds) => first.table.array('seconds').includes(seconds))).toHaveLength(2);
  });

  test('of another model or other settings are not used', async () => {
    const soft = changed(model, YOUNG, 100);
    const stiff = await recorded('other');
    const softer = await recorded('other', soft);
    expect(softer.table.get('normalForce', 0)).toBeCloseTo(stiff.table.get('normalForce', 0) / 2, 7);
    expect((await recorded('other', soft, { method: 'ssn' })).files).toHaveLength(9);
  });

  test('say what made them, and a newer one is refused', async () => {
    const { records, files } = await recorded('made', model, { method: 'pdas' });
    expect((await readRecords(records)).object(0)).toMatchObject({
      status: 'converged',
      settings: { method: 'pdas' },
      madeBy: { node: process.versions.node, stickslip: JSON.parse(readFileSync('package.json', 'utf8')).version },
    });
    writeFileSync(files[0], '{ "version": 2 }');
    await expect(async () => readRecords(records)).rejects.toThrow('has version 2');
  });
});

test('a performance profile counts the problems solved within each factor of the best', () => {
  const runs = [
    ['p', 'a', 10],
    ['p', 'b', 30],
    ['q', 'a', 8],
    ['q', 'b', 4],
    ['r', 'a', 1, 'stall'],
    ['r', 'b', 9],
    ['s', 'b', 9],
  ].map(([problem, solver, cost, stoppedBy = 'certificate']) => ({ problem, solver, cost, stoppedBy }));
  const [a, b] = profiles(from(runs), { problem: 'problem', solver: 'solver', cost: 'cost' }).data;
  const shareAt = ({ x, y }, τ) => y[x.findLastIndex((own) => own <= τ)];
  expect([1, 2, 4].map((τ) => shareAt(a, τ))).toEqual([0.25, 0.5, 0.5]);
  expect([1, 2, 4].map((τ) => shareAt(b, τ))).toEqual([0.75, 0.75, 1]);
});

test('a row has the friction force, and the displacement at each probe', async () => {
  const probed = { ...model, probes: [{ body: model.bodies[0].name, at: [1, 1, 0] }] };
  const [row] = (await sweep(probed, { [FRICTION]: [1] })).objects();
  const { contacts, probes } = await solve(changed(probed, FRICTION, 1));
  expect(row.frictionForce).toBeCloseTo(Math.hypot(...contacts[0].force.slice(0, 2)), 9);
  expect([row.probe0x, row.probe0y, row.probe0z]).toEqual(probes[0].displacement);
});
