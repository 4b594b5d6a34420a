// Writes files whole or not at all, and explains why one cannot be written.
import { randomBytes } from 'node:crypto';
import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  fchmodSync,
  fchownSync,
  fsyncSync,
  lstatSync,
  mkdirSync,
  openSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';

const REASONS: Readonly<Record<string, string>> = {
  ENOSPC: 'The disk is full.',
  EDQUOT: 'Your disk quota is used up.',
  EFBIG: 'It exceeds the limit on the size of a file.',
  EACCES: 'You may not write there.',
  EROFS: 'The disk is read-only.',
  EISDIR: 'It is a folder.',
};

export function isDiskFull(error: unknown): boolean {
  return ['ENOSPC', 'EDQUOT'].includes((error as NodeJS.ErrnoException).code ?? '');
}

/** Linux takes a longer chain of symbolic links for a loop. */
const MAX_LINKS = 40;

function isLink(path: string): boolean {
  try {
    return lstatSync(path).isSymbolicLink();
  } catch {
    return false;
  }
}

/** A symbolic link stays, and the file that it points to is replaced or made. Only a loop of links ends in a link. */
function targetOf(path: string): string {
  if (existsSync(path)) return realpathSync(path);
  let target = resolve(path);
  for (let links = 0; links < MAX_LINKS && isLink(target); links++) {
    target = resolve(realpathSync(dirname(target)), readlinkSync(target));
  }
  return target;
}

function takeOverAccess(descriptor: number, { uid, gid, mode }: Stats): void {
  try {
    fchmodSync(descriptor, mode);
    fchownSync(descriptor, uid, gid);
  } catch {
    // Only root may give a file away, and some disks know neither owners nor modes.
  }
}

/** The old file is replaced only once the last byte of the new one is on the disk. */
function replace(target: string, contents: string | Uint8Array): void {
  const old = statSync(target, { throwIfNoEntry: false });
  if (old && !old.isFile()) return writeFileSync(target, contents); // a pipe or a device, which must stay one
  const draft = join(dirname(target), `.stickslip-${randomBytes(6).toString('hex')}.tmp`);
  const descriptor = openSync(draft, 'wx');
  try {
    try {
      if (old) takeOverAccess(descriptor, old);
      // A single write may stop short on a full disk without an error. writeFileSync writes on, and so gets the error.
      writeFileSync(descriptor, contents);
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    renameSync(draft, target);
  } finally {
    rmSync(draft, { force: true });
  }
}

/** Writes a file whole or not at all, making its folder if need be. */
export async function writeWhole(path: string, contents: string | Uint8Array): Promise<void> {
  const target = targetOf(path);
  try {
    mkdirSync(dirname(target), { recursive: true });
    replace(target, contents);
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    const kept = existsSync(target) ? ' What was there is unchanged.' : '';
    const failure = new Error(`${path} was not written: ${REASONS[code] ?? `${message}.`}${kept}`, { cause: error });
    return Promise.reject(Object.assign(failure, { code }));
  }
}

function mayWrite(path: string): boolean {
  try {
    accessSync(path, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

/** Why `writeWhole` would fail at a path, as far as that can be told beforehand. */
export function whyUnwritable(path: string): string | undefined {
  const target = targetOf(path);
  if (isLink(target) && !existsSync(target)) return 'Its symbolic links form a loop.';
  if (existsSync(target)) {
    if (statSync(target).isDirectory()) return REASONS.EISDIR;
    if (!mayWrite(target)) return 'The file is read-only.';
    if (!statSync(target).isFile()) return undefined;
  }
  let folder = dirname(target);
  // A root is its own parent, and on Windows that of a missing drive does not exist.
  while (!existsSync(folder) && folder !== dirname(folder)) folder = dirname(folder);
  if (!existsSync(folder)) return `There is no drive ${folder}.`;
  if (!statSync(folder).isDirectory()) return `${folder} is no folder.`;
  return mayWrite(folder) ? undefined : `You may not make files in ${folder}.`;
}

export async function copyWhole(from: string, to: string): Promise<void> {
  await writeWhole(to, await readFile(from));
}

/** Where a file of a dependency is, such as `'katex/dist/katex.min.css'`. */
export function dependencyPath(specifier: string): string {
  return createRequire(import.meta.url).resolve(specifier);
}
