// A Slurm that does not answer, played by scripts. test/peers has a real one.
import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { slurmArray } from '../../src/node/slurm.js';
import { sweepBy } from '../../src/studies/sweep.js';
import { pressedBlocks } from '../models.js';
import { scratchFolder } from '../notebook/fixtures.js';

const home = scratchFolder();
afterEach(() => vi.unstubAllEnvs());

const RUN_TASK = 'while [ "${1#--}" != "$1" ]; do shift; done; SLURM_ARRAY_TASK_ID=0 sh "$@"; echo 17';
const TIME_OUT = 'echo "error: Socket timed out on send/recv operation" >&2; exit 1';

/** Each script finds the number of its call in $call. */
function sweepOn({ squeue = '', scontrol = '', sbatch = RUN_TASK }) {
  const folder = mkdtempSync(join(home, 'slurm-'));
  for (const [name, body] of Object.entries({ squeue, scontrol, sbatch })) {
    const count = 'echo >> "$0.calls"; call=$(wc -l < "$0.calls")';
    writeFileSync(join(folder, name), `#!/bin/sh\n${count}\n${body}\n`, { mode: 0o755 });
  }
  vi.stubEnv('PATH', `${folder}${delimiter}${process.env.PATH}`);
  const told = [];
  const records = join(folder, 'records');
  const delegate = slurmArray('all', { records, workers: 1, tell: (line) => told.push(line), retrySeconds: [0, 0] });
  const grid = { 'bodies.0.material.young': [100, 200] };
  const table = sweepBy(pressedBlocks({ element: 'quad4' }), grid, {}, { records, delegate });
  return { table, told, calls: (name) => readFileSync(join(folder, `${name}.calls`), 'utf8').length };
}

test.each([
  ['squeue times out now and then', { squeue: `if [ $((call % 3)) != 0 ]; then ${TIME_OUT}; fi` }, 1],
  ['scontrol times out', { scontrol: `if [ $call = 1 ]; then ${TIME_OUT}; fi` }, 1],
  ['sbatch times out, and the job was taken', { sbatch: `${RUN_TASK}; ${TIME_OUT}` }, 1],
  ['sbatch times out, and it was not', { sbatch: `if [ $call = 1 ]; then ${TIME_OUT}; fi; ${RUN_TASK}` }, 2],
])('a sweep is completed although %s', async (_, scripts, submissions) => {
  const { table, told, calls } = sweepOn(scripts);
  expect([...(await table).array('normalForce')]).toEqual([expect.closeTo(1, 8), expect.closeTo(2, 8)]);
  expect(told).toContainEqual(expect.stringMatching(/^warning: .*timed out/));
  expect(calls('sbatch')).toBe(submissions);
});

test('a Slurm that stays silent is given up, with the way to go on', async () => {
  await expect(sweepOn({ squeue: TIME_OUT }).table).rejects.toThrow(/timed out.*3 times in a row.*the same command/);
});

test('a job that Slurm rejects is not submitted again', async () => {
  const { table, calls } = sweepOn({ sbatch: 'echo "Invalid account" >&2; exit 1' });
  await expect(table).rejects.toThrow('sbatch failed: Invalid account');
  expect(calls('sbatch')).toBe(1);
});
