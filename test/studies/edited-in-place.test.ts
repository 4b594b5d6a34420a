// People edit models in place, and the variables that their functions read. No answer may be that of the old model.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import * as cholesky from '../../src/linalg/cholesky.js';
import { ModelCache } from '../../src/solve/model-cache.js';
import { METHODS, runStudy, solve, sweep } from '../../src/node/index.js';
import { examplePath } from '../../src/node/io.js';
import { openRecords } from '../../src/node/records.js';
import { pressedBlocks } from '../models.js';
import { scratchFolder } from '../notebook/fixtures.js';

const scratch = scratchFolder();
const grid = { tolerance: [1e-8, 1e-9] };
/** Its normal force is 100 times its push. */
const block = () => pressedBlocks({ element: 'quad4' });
const setPush = (model, push) => (model.bodies[0].supports[0].displacement[1] = push);
const forces = (table) => table.array('normalForce').map((force) => Number(force.toFixed(6)));

test('a model that gains a function is no longer recorded, nor sent to a worker', async () => {
  const model = block();
  const records = join(scratch, 'function');
  expect(forces(await sweep(model, grid, { records }))).toEqual([1, 1]);
  setPush(model, () => -0.02);
  await expect(sweep(model, grid, { records })).rejects.toThrow('formulas in place of functions');
  expect(forces(await sweep(model, grid, { workers: 2 }))).toEqual([2, 2]);
  setPush(model, -0.03);
  expect(forces(await sweep(model, grid, { records }))).toEqual([3, 3]);
});

test('code is found in objects of a class too', async () => {
  class Support {
    on = 'ymax';
    displacement = [null, () => -0.02];
  }
  const model = block();
  model.bodies[0].supports[0] = new Support();
  const records = join(scratch, 'class');
  await expect(sweep(model, grid, { records })).rejects.toThrow('formulas in place of functions');
  const method = Object.create(METHODS[0]);
  await expect(sweep(block(), grid, { records, method })).rejects.toThrow('formulas in place of functions');
});

test.each([
  ['sweep', (model, options) => sweep(model, grid, options)],
  [
    'runStudy',
    (model, options) =>
      runStudy(
        [1, 2].map((k) => ({ labels: { k }, model })),
        options,
      ),
  ],
])('%s solves and records the model as it was at the call', async (name, run) => {
  const model = block();
  const records = join(scratch, name);
  const first = run(model, { records });
  setPush(model, -0.02);
  expect(forces(await first)).toEqual([1, 1]);
  expect(forces(await run(model, { records }))).toEqual([2, 2]);
  expect(forces(await run(block(), { records }))).toEqual([1, 1]);
});

test('NaN does not find the record of null', async () => {
  const model = block();
  const records = join(scratch, 'NaN');
  await sweep(model, grid, { records });
  model.bodies[0].supports[0].displacement[0] = NaN;
  await expect(sweep(model, grid, { records })).rejects.toThrow('It is NaN');
});

test('nothing is recorded once a mesh file has been saved anew', async () => {
  const file = join(scratch, 'mesh.msh');
  writeFileSync(file, readFileSync(examplePath('lug.msh')));
  const each = { labels: {}, model: { bodies: [{ mesh: { file } }] } };
  const records = openRecords(join(scratch, 'saved'));
  expect(records.find(each)).toBeUndefined();
  writeFileSync(file, 'another mesh');
  await records.add(each, { status: 'converged' });
  expect(readdirSync(join(scratch, 'saved'))).toEqual([]);
});

test.each([
  ['a number', (model, size) => setPush(model, -0.01 * size.value), 2, true],
  ['a support', (model, size) => setPush(model, () => -0.01 * size.value), 2],
  ['a warp', (model, size) => (model.bodies[0].mesh.warp = [(x) => size.value * x, 'y']), 2],
  ['an obstacle', (model, size) => (model.contacts[0].master = { distance: (x, y) => y - 0.01 * (size.value - 1) }), 2],
])('a model cache sees the change of %s', async (_, edit, force, editsAgain) => {
  const bench = new ModelCache();
  const model = block();
  const size = { value: 1 };
  const normalForce = async () => (await solve(await bench.prepare(model, {}))).contacts[0].normalForce;
  edit(model, size);
  expect(await normalForce()).toBeCloseTo(1, 7);
  size.value = 2;
  if (editsAgain) edit(model, size);
  expect(await normalForce()).toBeCloseTo(force, 7);
});

test('functions that give the same values keep the prepared model and its factor', async () => {
  const factorize = vi.spyOn(cholesky, 'factorize');
  const bench = new ModelCache();
  const model = block();
  Object.assign(model.bodies[0].mesh, { refine: 1, warp: [(x) => x * x, 'y'] });
  const first = await bench.prepare(model, {});
  await solve(first);
  await solve(first, { method: 'pdas' });
  expect(await bench.prepare(model, {})).toBe(first);
  setPush(model, -0.02);
  await solve(await bench.prepare(model, {}));
  expect(factorize).toHaveBeenCalledTimes(1);
});

test('a model that contains itself is refused, with the place', async () => {
  const model = { bodies: [{ mesh: {} }] };
  model.bodies[0].mesh.box = model;
  await expect(sweep(model, { rho: [1] })).rejects.toThrow(/^bodies\[0\].mesh.box: This is the very object/);
  await expect(sweep({}, { plane: [model] })).rejects.toThrow(/^plane: .*the very object/);
});
