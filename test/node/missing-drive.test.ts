// Windows's paths, on a computer that has none of their drives.
import { expect, test, vi } from 'vitest';

vi.mock('node:path', async (original) => (await original()).win32);

test('a path on a missing drive is unwritable', async () => {
  vi.resetModules();
  const { whyUnwritable } = await import('../../src/node/files.js');
  expect(whyUnwritable('Q:\\results\\a.vtu')).toBe('There is no drive Q:\\.');
});
