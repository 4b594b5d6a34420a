// tslab's public display sends one MIME type per output, so we use the module behind it.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { CellWriter } from '../runtime/host.js';

const KERNEL_MODULE = join('tslab', 'dist', 'jupyter.js');
const loadedModules = createRequire(import.meta.url).cache;

/**
 * The writer of the cell that is running; undefined outside a kernel. Looking among the loaded modules finds the
 * running kernel's own copy of tslab, and loads nothing where there is no kernel.
 */
export function currentTslabCell(): CellWriter | undefined {
  return Object.keys(loadedModules)
    .filter((path) => path.endsWith(KERNEL_MODULE))
    .map((path) => (loadedModules[path]?.exports as { lastWriteDisplayData: CellWriter | null }).lastWriteDisplayData)
    .find((writer) => writer !== null);
}
