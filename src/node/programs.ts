// Finds other programs on the PATH.
import { delimiter, resolve } from 'node:path';
import which from 'which';

/** The one of `names` that comes first on the PATH, as an activated environment expects. A name may be an absolute path. */
export function findProgram(names: readonly string[]): string | undefined {
  for (const folder of (process.env.PATH ?? '').split(delimiter)) {
    for (const name of names) {
      // Given a path, which tries the endings of PATHEXT on Windows, and does not look in the current folder.
      const found = which.sync(resolve(folder.replace(/^"(.*)"$/, '$1'), name), { nothrow: true });
      if (found) return found;
    }
  }
  return undefined;
}
