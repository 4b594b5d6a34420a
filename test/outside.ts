import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'vitest';

const FOLDER = process.env.STICKSLIP_OUTSIDE ?? join(import.meta.dirname, '../../shared/outside');

/** Other projects' files, which are not ours to commit. Where they are absent, one skipped test says so. */
export function outsideFiles(kind) {
  const manifest = join(FOLDER, kind, 'manifest.json');
  if (!existsSync(manifest)) {
    test.skip(`other projects' ${kind} files are absent: set STICKSLIP_OUTSIDE to their folder`, () => {});
    return [];
  }
  const { files } = JSON.parse(readFileSync(manifest, 'utf8'));
  return files.map((entry) => ({ ...entry, path: join(FOLDER, kind, entry.file) }));
}

/** Seeded damage: the file cut short, or with a few bytes changed, dropped or repeated. */
export function damaged(bytes, random) {
  const place = () => Math.floor(bytes.length * random());
  const at = place();
  const kind = random();
  if (kind < 0.2) return bytes.subarray(0, at);
  if (kind < 0.4) return Buffer.concat([bytes.subarray(0, at), bytes.subarray(Math.max(0, at + (place() % 40) - 20))]);
  if (kind < 0.5) return Buffer.concat([bytes.subarray(0, at), Buffer.from('99999999999'), bytes.subarray(at)]);
  const copy = Buffer.from(bytes);
  for (let k = 0; k < 3; k++) copy[place()] = kind < 0.75 ? 48 + (place() % 10) : place() % 256;
  return copy;
}
