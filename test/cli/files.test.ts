import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Ajv } from 'ajv';
import { fromCSV } from 'arquero';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/node/package-root.js';
import { caseNames, changed, pressedBlocks, referenceCase } from '../models.js';
import { scratchFolder, stickslip } from '../notebook/fixtures.js';

const cwd = scratchFolder();
const command = (...parameters) => stickslip(parameters, { cwd }).ended;
const read = (name) => readFileSync(join(cwd, name), 'utf8');
const write = (name, model) => {
  writeFileSync(join(cwd, name), JSON.stringify(model));
  return name;
};
const out = (...names) => names.flatMap((name) => ['--out', name]);
const model = pressedBlocks({ element: 'quad4', lower: 3, friction: { law: 'coulomb', coefficient: 0.3 } });

test.each(['<b>"=1+1', '=1+1'])('a body named %s stays text in every output', async (name) => {
  const file = write('named.json', changed(changed(model, 'bodies.0.name', name), 'contacts.0.slave', `${name}.ymin`));
  const { status } = await command('solve', file, ...out('a.csv', 'a-history.csv', 'a.vtu', 'a.html', 'a.json'));
  expect(status).toBe(0);
  const row = { body: name.startsWith('=') ? `'${name}` : name, state: 'stick', pressure: expect.closeTo(0.5, 8) };
  expect(fromCSV(read('a.csv')).objects()).toMatchObject(Array(5).fill(row));
  expect(fromCSV(read('a-history.csv')).array('kind')).toEqual(['start', 'Newton']);
  expect(JSON.parse(read('a.json'))).toMatchObject({ version: 1, status: 'converged' });
  for (const output of ['a.vtu', 'a.html']) {
    expect(read(output)).toContain(name.replace('<b>"', '&lt;b&gt;&quot;'));
    expect(read(output)).not.toContain('<b>"');
  }
});

test('a body that is pulled off gives status 3, is named, and leaves no file that looks solved', async () => {
  const loose = changed(changed(model, 'bodies.0.supports', []), 'bodies.0.loads', [{ on: 'ymax', pressure: -1 }]);
  const { status, stdout, stderr } = await command('solve', write('loose.json', loose), '--json', ...out('loose.vtu'));
  expect([status, JSON.parse(stdout).status, existsSync(join(cwd, 'loose.vtu'))]).toEqual([3, 'no-equilibrium', false]);
  expect(stderr).toMatch(/"upper" move along y[^]*loose.vtu was not written/);
});

test.each([
  ['result.txt', /End its name with/],
  ['input.json', /the input file/],
  ['input.json/result.vtu', /No file can be written/],
])('--out %s is refused before the solve', async (name, message) => {
  const { status, stdout, stderr } = await command('solve', write('input.json', model), ...out(name));
  expect([status, stdout, stderr]).toEqual([2, '', expect.stringMatching(message)]);
});

test('an exported FCLIB file is inspected and solved', async () => {
  await command('solve', write('export.json', model), ...out('export.hdf5'));
  const inspected = await command('inspect', 'export.hdf5', '--json');
  const solved = await command('solve', 'export.hdf5', '--json', '--tolerance', '1e-10');
  expect(JSON.parse(inspected.stdout)).toMatchObject({ kind: 'local', dimension: 2, contacts: 5, mu: [0.3, 0.3] });
  expect(JSON.parse(solved.stdout).reactions.slice(0, 4)).toEqual(
    [0.0625, 0, 0.125, 0].map((r) => expect.closeTo(r, 8)),
  );
});

test('a mesh is found from its problem file, whatever the folder is called', async () => {
  mkdirSync(join(cwd, 'été 1'));
  for (const name of ['lug.json', 'lug.msh']) {
    copyFileSync(packagePath('data/examples', name), join(cwd, 'été 1', name));
  }
  const problem = await command('inspect', 'été 1/lug.json', '--json');
  const mesh = await command('inspect', 'été 1/lug.msh');
  expect(JSON.parse(problem.stdout)).toMatchObject({
    bodies: [{ name: 'lug' }, { name: 'pin' }],
    contacts: [{ minGap: expect.closeTo(0.02, 3) }],
  });
  expect(mesh.stdout).toMatch(/name hole, tag \d+, dimension 1/);
});

test('the JSON Schema is current, takes every example and reference case, and finds mistakes', async () => {
  const schema = JSON.parse(readFileSync(packagePath('data/problem.schema.json'), 'utf8'));
  expect(JSON.parse((await command('schema')).stdout)).toEqual(schema);
  const isValid = new Ajv({ allowUnionTypes: true }).compile(schema);
  const examples = readdirSync(packagePath('data/examples'))
    .filter((name) => name.endsWith('.json'))
    .map((name) => JSON.parse(readFileSync(packagePath('data/examples', name), 'utf8')));
  for (const problem of [...examples, ...caseNames(/./).map((name) => referenceCase(name).problem)]) {
    expect(isValid(problem), JSON.stringify(isValid.errors)).toBe(true);
  }
  const mistakes = { 'bodies.0.materail': {}, 'bodies.0.mesh.box.element': 'hex9', solver: { method: 'magic' } };
  for (const [path, value] of Object.entries(mistakes)) expect(isValid(changed(model, path, value))).toBe(false);
});
