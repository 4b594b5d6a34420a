import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { packagePath } from '../../src/node/package-root.js';
import { scratchFolder, stickslip } from '../notebook/fixtures.js';
import { cubeSweep, timeless } from '../sweeps.js';

const folder = scratchFolder();
const { start, recorded } = cubeSweep(folder, 'log:1:1000:24');
const run = (...parameters) => stickslip(['sweep', 'cube.json', ...parameters], { cwd: folder }).ended;
const unbroken = start('unbroken').ended;

test.each(['SIGKILL', 'SIGINT'])('a sweep that %s ends half way goes on to the same table', async (signal) => {
  const broken = start(signal, ['--workers', '2']);
  await vi.waitUntil(() => recorded(signal).length >= 6, { timeout: 60_000, interval: 5 });
  broken.child.kill(signal);
  expect((await broken.ended).status).not.toBe(0);
  const kept = recorded(signal).map((name) => JSON.parse(readFileSync(join(folder, signal, name), 'utf8')));
  expect(kept.length).toBeLessThan(24);

  const resumed = await start(signal).ended;
  expect(timeless(resumed)).toEqual(timeless(await unbroken));
  const seconds = JSON.parse(resumed.stdout).rows.map((row) => row.seconds);
  expect(seconds).toEqual(expect.arrayContaining(kept.map(({ outcome }) => outcome.seconds)));
});

test('another build does not use the records', async () => {
  const other = join(folder, 'other');
  for (const name of ['dist', 'package.json']) cpSync(packagePath(name), join(other, name), { recursive: true });
  for (const name of readdirSync(join(other, 'dist/cli'))) {
    const path = join(other, 'dist/cli', name);
    writeFileSync(path, readFileSync(path, 'utf8').replace(/(BUILD = .)/, '$1other'));
  }
  const command = ['sweep', 'cube.json', '--vary', 'cTau=1,2', '--records', 'builds'];
  for (const root of [packagePath(), packagePath(), other]) {
    execFileSync(process.execPath, [join(root, 'dist/cli/main.js'), ...command], { cwd: folder, stdio: 'pipe' });
  }
  expect(recorded('builds')).toHaveLength(4);
});

test('lists, vectors and ranges go to CSV and to a heat map', async () => {
  const vary = ['--vary', 'method=ssn,full-newton', '--vary', 'contacts.0.master.plane.point=[0,0,0],[0,0,-0.01]'];
  const { status, stderr } = await run(...vary, '--out', 'grid.csv', '--out', 'grid.html');
  expect(status, stderr).toBe(0);
  const lines = readFileSync(join(folder, 'grid.csv'), 'utf8').trim().split(/\r?\n/);
  expect(lines).toHaveLength(5);
  expect(lines[4]).toMatch(/^full-newton,"\[0,0,-0.01\]",converged,/);
  expect(readFileSync(join(folder, 'grid.html'), 'utf8')).toMatch(/<stickslip-plot.*"type":"heatmap"/s);
});

test.each([
  ['cTau', 'Write KEY=VALUES'],
  ['cTau=1:10', 'FROM:TO:COUNT'],
  ['cTau=log:0:10:3', 'positive ends'],
  ['cTau=1,,2', 'A value is empty'],
  ['bodies.0.materail.young=1', /materail.*material/s],
])('--vary %s is refused', async (specification, message) => {
  const { status, stderr } = await run('--vary', specification);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});
