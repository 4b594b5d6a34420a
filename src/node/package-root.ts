// Finds the files of the installed package.
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** A path inside the installed package, such as `packagePath('data', 'published')`. */
export function packagePath(...parts: string[]): string {
  return join(fileURLToPath(new URL('../..', import.meta.url)), ...parts);
}
