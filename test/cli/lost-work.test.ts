// Full disks, closed pipes and bad paths. A limit on the size of files cuts a write short, just as a full disk does.
import { spawnSync } from 'node:child_process';
import { chmodSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { writeOutputs } from '../../src/cli/outputs.js';
import { packagePath } from '../../src/node/package-root.js';
import { pressedBlocks } from '../models.js';
import { scratchFolder, stickslip } from '../notebook/fixtures.js';

const home = scratchFolder();
let cwd;
const read = (name) => readFileSync(join(cwd, name), 'utf8');

beforeEach(() => {
  cwd = mkdtempSync(join(home, 'case-'));
  writeFileSync(join(cwd, 'blocks.json'), JSON.stringify(pressedBlocks({ element: 'quad4', upper: 100 })));
  vi.stubEnv('TMPDIR', cwd);
});
afterEach(() => vi.unstubAllEnvs());

/** Runs the command where no file may have more than a few thousand bytes. */
function withLittleRoom(words) {
  const command = [process.execPath, packagePath('dist/cli/main.js')];
  return spawnSync('sh', ['-c', `ulimit -f 8; exec "$@" ${words}`, 'sh', ...command], { cwd, encoding: 'utf8' });
}

test('a short write keeps the old file, is reported, and does not stop the later files', () => {
  writeFileSync(join(cwd, 'a.vtu'), 'good');
  const { status, stderr } = withLittleRoom('solve blocks.json --out a.vtu --out a.json');
  expect([status, stderr]).toEqual([1, expect.stringMatching(/a.vtu was not written: .* What was there is unchanged/)]);
  expect([read('a.vtu'), JSON.parse(read('a.json')).status]).toEqual(['good', 'converged']);
  expect(readdirSync(cwd).sort()).toEqual(['a.json', 'a.vtu', 'blocks.json']);
});

test('a short write to standard output is reported', () => {
  const { status, stderr } = withLittleRoom('schema > schema.json');
  expect([status, stderr]).toEqual([1, expect.stringMatching(/Standard output is incomplete/)]);
});

test.each([
  [['solve', 'blocks.json'], 102],
  [['sweep', 'blocks.json', '--vary', 'bodies.0.material.young=1,2,3', '--workers', '1'], 4],
])('%j writes its files although nothing reads what it prints', async (words, lines) => {
  const { child, ended } = stickslip([...words, '--out', 'a.csv'], { cwd });
  child.stdout.destroy();
  child.stderr.destroy();
  expect((await ended).status).toBe(0);
  expect(read('a.csv').trim().split('\n')).toHaveLength(lines);
});

test('a result whose folder has gone is saved elsewhere, and a writer that fails stops no other', async () => {
  const paths = ['blocks.json/a.vtu', 'a.hdf5', 'a.csv'].map((name) => join(cwd, name));
  const writers = {
    '.vtu': () => 'fields',
    '.hdf5': () => Promise.reject(new Error('Too large.')),
    '.csv': () => 'rows',
  };
  const { message } = await writeOutputs(paths, writers).catch((error) => error);
  expect(readFileSync(/saved as (.*) instead/.exec(message)[1], 'utf8')).toBe('fields');
  expect(message).toContain('a.hdf5 was not written: Too large.');
  expect(read('a.csv')).toBe('rows');
});

// Root may write anywhere. test/peers/disks.test.ts tries this for root.
test.skipIf(process.getuid?.() === 0)('a writable file in a read-only folder is refused before the solve', async () => {
  mkdirSync(join(cwd, 'locked'));
  writeFileSync(join(cwd, 'locked/a.vtu'), '');
  chmodSync(join(cwd, 'locked'), 0o555);
  const { status, stdout, stderr } = await stickslip(['solve', 'blocks.json', '--out', 'locked/a.vtu'], { cwd }).ended;
  chmodSync(join(cwd, 'locked'), 0o755);
  expect([status, stdout, stderr]).toEqual([2, '', expect.stringMatching(/may not make files in .*locked/)]);
});
