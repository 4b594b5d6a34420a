// A disk that has no room for records, played by a writer that fails.
import { mkdtempSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { sweep } from '../../src/node/index.js';
import { runTask, slurmArray } from '../../src/node/slurm.js';
import { host } from '../../src/runtime/host.js';
import { sweepBy } from '../../src/studies/sweep.js';
import { pressedBlocks } from '../models.js';
import { scratchFolder } from '../notebook/fixtures.js';

const disk = vi.hoisted(() => ({ filesLeft: 0, onWrite: undefined }));

vi.mock('../../src/node/files.js', async (original) => {
  const files = await original();
  async function writeWhole(path, contents) {
    if (disk.filesLeft-- <= 0) throw Object.assign(new Error('The disk is full.'), { code: 'ENOSPC' });
    await files.writeWhole(path, contents);
    await disk.onWrite?.(path);
  }
  return { ...files, writeWhole };
});

const home = scratchFolder();
const model = pressedBlocks({ element: 'quad4' });
const grid = { 'bodies.0.material.young': [100, 200, 300] };
afterEach(() => {
  delete host.showWarnings;
  vi.unstubAllEnvs();
});

test('a sweep warns once, and finishes', async () => {
  const said = [];
  host.showWarnings = (warnings) => said.push(...warnings.map(({ message }) => message));
  disk.filesLeft = 1;
  const table = await sweep(model, grid, { records: join(home, 'records'), workers: 1 });
  expect(table.array('status')).toEqual(Array(3).fill('converged'));
  expect(said).toEqual([expect.stringMatching(/^records: The disk is full. The cases go on without records/)]);
});

test('a Slurm task stops, and the cases that came back still make a table', async () => {
  host.showWarnings = () => {};
  const folder = mkdtempSync(join(home, 'slurm-'));
  for (const name of ['sbatch', 'squeue', 'scontrol']) {
    writeFileSync(join(folder, name), '#!/bin/sh\n', { mode: 0o755 });
  }
  vi.stubEnv('PATH', `${folder}${delimiter}${process.env.PATH}`);
  vi.stubEnv('SLURM_ARRAY_TASK_ID', '0');
  disk.filesLeft = 3; // the job's two files, and one record
  let ending;
  disk.onWrite = async (path) => {
    if (path.endsWith('task.sh')) ending = await runTask(join(path, '../cases')).catch(({ message }) => message);
  };
  const records = join(folder, 'records');
  const delegate = slurmArray('all', { records, workers: 1, tell: () => {} });
  const table = await sweepBy(model, grid, {}, { records, delegate });
  expect(ending).toBe('The disk is full.');
  expect(table.array('status')).toEqual(['converged', 'failed', 'failed']);
  expect(table.get('message', 2)).toMatch(/disk is full.*the same command goes on/);
});
