// How often a mesh file is read and parsed. The example's two bodies share one file.
import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { prepare, solve, sweep } from '../../src/index.js';
import { checkModel } from '../../src/model/check-model.js';
import { validateModel } from '../../src/model/schema.js';
import { examplePath, readProblem } from '../../src/node/io.js';
import { readUnchecked } from '../../src/files/read-problem.js';
import { configureHost, host } from '../../src/runtime/host.js';
import { changed } from '../models.js';
import { scratchFolder } from '../notebook/fixtures.js';

const scratch = scratchFolder();
const { files } = host;
let problem;
let mesh;
let read;
let parseMesh;

beforeEach(() => {
  const folder = mkdtempSync(join(scratch, 'lug-'));
  problem = join(folder, 'lug.json');
  mesh = join(folder, 'lug.msh');
  copyFileSync(examplePath('lug.json'), problem);
  copyFileSync(examplePath('lug.msh'), mesh);
  read = vi.fn(files.read);
  parseMesh = vi.fn(files.parseMesh);
  configureHost({ files: { ...files, read, parseMesh } });
});
afterEach(() => configureHost({ files }));

const counts = () => ({
  reads: read.mock.calls.filter(([path]) => path !== problem).length,
  parses: parseMesh.mock.calls.length,
});

test('a solve reads the file once for both bodies', async () => {
  expect((await solve(readUnchecked(problem))).status).toBe('converged');
  expect(counts()).toEqual({ reads: 1, parses: 1 });
});

test('the schema reads no file', async () => {
  await validateModel(readUnchecked(problem));
  expect(counts()).toEqual({ reads: 0, parses: 0 });
});

test('after readProblem, the bytes are compared and not parsed again', async () => {
  await prepare(structuredClone(await readProblem(problem)));
  expect(counts()).toEqual({ reads: 2, parses: 1 });
});

test('a sweep parses the file once', async () => {
  const table = await sweep(readUnchecked(problem), { 'bodies.0.material.poisson': [0.2, 0.3] }, { workers: 1 });
  expect(table.array('status')).toEqual(['converged', 'converged']);
  expect(counts()).toEqual({ reads: 2, parses: 1 });
});

test('a file that changes and keeps its length is seen, and so is one that is removed', async () => {
  const model = await readProblem(problem);
  writeFileSync(mesh, readFileSync(mesh, 'utf8').replace('"pin"', '"peg"'));
  await expect(prepare(model)).rejects.toThrow(`bodies[1].mesh: ${mesh}: group: No group of cells "pin"`);
  rmSync(mesh);
  await expect(prepare(model)).rejects.toThrow(`bodies[0].mesh: ${mesh}: No such file.`);
});

test('a path that is edited while its file is read does not change that check', async () => {
  const model = readUnchecked(problem);
  const checking = checkModel(model);
  model.bodies[0].mesh.file = 'another.msh';
  expect((await checking).bodies[0].mesh.file).toBe(mesh);
});

test('a misspelt key is reported before a missing file', async () => {
  rmSync(mesh);
  await expect(prepare(changed(readUnchecked(problem), 'plain', 'stress'))).rejects.toThrow('No key "plain"');
});

test('a host without files refuses mesh.file, with the place', async () => {
  const model = readUnchecked(problem);
  configureHost({ files: undefined });
  await expect(prepare(model)).rejects.toThrow('bodies[0].mesh: Files can be read in Node only.');
});
