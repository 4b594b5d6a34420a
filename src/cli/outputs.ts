// The files that --out writes, by the ending of their names.
import { mkdtempSync, rmdirSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { whyUnwritable, writeWhole } from '../node/files.js';
import { InputError } from '../runtime/errors.js';

/** Each gives a file's contents, or nothing if that would pass a failed solve off as a solution. */
export type Writers = Readonly<
  Record<string, (path: string) => string | Uint8Array | undefined | Promise<string | Uint8Array | undefined>>
>;

export function endingOf(path: string, endings: readonly string[]): string | undefined {
  return endings.find((ending) => path.toLowerCase().endsWith(ending));
}

function isSameFile(a: string, b: string): boolean {
  const [first, second] = [a, b].map((path) => statSync(path, { throwIfNoEntry: false, bigint: true }));
  return !!first && first.ino === second?.ino && first.dev === second.dev;
}

/** Checks the paths before the solve, so that a long solve does not end with nowhere to write its result. */
export function requireOutputs(paths: readonly string[], endings: readonly string[], input?: string): void {
  for (const path of paths) {
    const complain = (message: string): InputError => new InputError(`--out ${path}: ${message}`);
    if (!endingOf(path, endings)) throw complain(`End its name with one of: ${endings.join(', ')}.`);
    const reason = whyUnwritable(path);
    if (reason) throw complain(`No file can be written there. ${reason}`);
    if (input && isSameFile(path, input)) throw complain('This is the input file.');
  }
}

/** Saves what could not go to its own place in a temporary folder, and says what became of it. */
async function rescue(name: string, contents: string | Uint8Array): Promise<string> {
  let folder: string | undefined;
  try {
    folder = mkdtempSync(join(tmpdir(), 'stickslip-'));
    await writeWhole(join(folder, name), contents);
    return `It is saved as ${join(folder, name)} instead.`;
  } catch {
    if (folder) rmdirSync(folder);
    return `Nor could it be saved in ${tmpdir()}.`;
  }
}

/** Every file is tried before any failure is reported. */
export async function writeOutputs(paths: readonly string[], writers: Writers): Promise<void> {
  const failures: string[] = [];
  for (const path of paths) {
    let contents: string | Uint8Array | undefined;
    try {
      contents = await writers[endingOf(path, Object.keys(writers)) as string](path);
      if (contents === undefined) console.error(`warning: ${path} was not written, as there is no solution.`);
      else await writeWhole(path, contents);
    } catch (error) {
      const { message } = error as Error;
      if (contents === undefined) failures.push(`${path} was not written: ${message}`);
      else failures.push(`${message} ${await rescue(basename(path), contents)}`);
    }
  }
  if (failures.length > 0) throw new Error(failures.join('\n'));
}
