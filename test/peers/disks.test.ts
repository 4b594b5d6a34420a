// A disk that is really full, and a folder that is really read-only. Both need root to set up.
import { execFileSync, spawnSync } from 'node:child_process';
import { chmodSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { packagePath } from '../../src/node/package-root.js';
import { examplePath } from '../../src/node/io.js';
import { stickslip } from '../notebook/fixtures.js';

const NOBODY = 65_534;
const home = mkdtempSync(join(tmpdir(), 'disks-'));
chmodSync(home, 0o755);
afterAll(() => rmSync(home, { recursive: true }));

test('on a full disk the old file stays, and the result is saved elsewhere', async ({ skip }) => {
  const disk = join(home, 'small');
  mkdirSync(disk);
  skip(spawnSync('mount', ['-t', 'tmpfs', '-o', 'size=300k', 'tmpfs', disk]).status !== 0, 'no tmpfs can be mounted');
  try {
    writeFileSync(join(disk, 'a.vtu'), 'good');
    const words = ['solve', examplePath('punch-2d.json'), '--out', 'a.vtu'];
    const { status, stderr } = await stickslip(words, { cwd: disk, env: { TMPDIR: home } }).ended;
    expect([status, stderr]).toEqual([1, expect.stringContaining('a.vtu was not written: The disk is full.')]);
    expect([readdirSync(disk), readFileSync(join(disk, 'a.vtu'), 'utf8')]).toEqual([['a.vtu'], 'good']);
    expect(readFileSync(/saved as (.*) instead/.exec(stderr)[1], 'utf8')).toMatch(/<\/VTKFile>\n$/);
  } finally {
    execFileSync('umount', [disk]);
  }
});

test.skipIf(process.getuid?.() !== 0)('a writable file in a read-only folder is unwritable', () => {
  const file = join(home, 'a.vtu');
  writeFileSync(file, '');
  chmodSync(file, 0o666);
  // The process drops its privileges once it has loaded the module.
  const source = `const { whyUnwritable } = await import(process.argv[1]);
process.setuid(${NOBODY});
console.log(whyUnwritable(process.argv[2]));`;
  const module = packagePath('dist/node/files.js');
  const printed = execFileSync(process.execPath, ['--input-type=module', '-e', source, module, file]);
  expect(String(printed)).toBe(`You may not make files in ${home}.\n`);
});
