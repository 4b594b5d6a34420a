import { lstatSync, mkdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { whyUnwritable, writeWhole } from '../../src/node/files.js';
import { findProgram } from '../../src/node/programs.js';
import { scratchFolder } from '../notebook/fixtures.js';

const folder = scratchFolder();
afterEach(() => vi.unstubAllEnvs());

test('a file that is replaced keeps its mode, and the link to it', async () => {
  const file = join(folder, 'private.txt');
  const link = join(folder, 'link.txt');
  writeFileSync(file, 'old', { mode: 0o600 });
  symlinkSync(file, link);
  await writeWhole(link, 'new');
  expect([readFileSync(file, 'utf8'), statSync(file).mode & 0o777]).toEqual(['new', 0o600]);
  expect(lstatSync(link).isSymbolicLink()).toBe(true);
});

test('a link to a file that is not there yet stays a link', async () => {
  const link = join(folder, 'dangling.txt');
  symlinkSync('later/new.txt', link);
  await writeWhole(link, 'new');
  expect(readFileSync(join(folder, 'later/new.txt'), 'utf8')).toBe('new');
  expect(lstatSync(link).isSymbolicLink()).toBe(true);
});

test('a loop of links is found before anything is written', () => {
  symlinkSync('loop.txt', join(folder, 'loop.txt'));
  expect(whyUnwritable(join(folder, 'loop.txt'))).toMatch(/loop/);
});

test('of several programs, the first on the PATH is found', () => {
  const folders = ['first', 'second'].map((name) => join(folder, name));
  for (const each of folders) mkdirSync(each);
  writeFileSync(join(folders[0], 'notebook'), '', { mode: 0o644 });
  writeFileSync(join(folders[0], 'lab'), '', { mode: 0o755 });
  writeFileSync(join(folders[1], 'notebook'), '', { mode: 0o755 });
  vi.stubEnv('PATH', folders.join(delimiter));
  expect(findProgram(['notebook', 'lab'])).toBe(join(folders[0], 'lab'));
  expect(findProgram(['absent', process.execPath])).toBe(process.execPath);
  expect(findProgram(['absent'])).toBeUndefined();
});
