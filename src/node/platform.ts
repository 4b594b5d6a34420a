// The host in Node. Every Node entry point imports this for its effect, before any kernel is compiled.
import { realpathSync } from 'node:fs';
import { availableParallelism, totalmem } from 'node:os';
import { dirname } from 'node:path';
import { inspect } from 'node:util';
import { setFlagsFromString } from 'node:v8';
import { parseMesh } from '../files/parse-mesh.js';
import { configureHost, type HostFile } from '../runtime/host.js';
import { packagePath } from './package-root.js';
import { readBytes, readText } from './read-text.js';
import { startThread } from './threads.js';
import { currentTslabCell } from './tslab-cell.js';
import { fileIn } from './user-paths.js';

// Later versions know neither of these flags.
if (process.versions.node.startsWith('20.')) {
  setFlagsFromString('--experimental-wasm-relaxed-simd'); // fused multiply-add
  // V8 optimises so early that it compiles many loops four times over, which takes a quarter of a small solve.
  setFlagsFromString('--interrupt-budget=500000');
}

function read(path: string): HostFile {
  const bytes = readBytes(path); // first, since it explains why a file cannot be read
  return {
    bytes,
    // On demand, since a pipe has none, and only a mesh needs one.
    get realPath() {
      return realpathSync(path);
    },
  };
}

// What few programs need is imported on first use, so that a small solve starts quickly.
configureHost({
  files: {
    read,
    write: async (path, contents) => (await import('./files.js')).writeWhole(path, contents),
    parseMesh,
    beside: (file, path) => fileIn(dirname(file), path) as string,
    examplePath: (name) => packagePath('data', 'examples', name),
  },
  readData: (name) => readText(packagePath('data', name)),
  environmentVariable: (name) => process.env[name],
  cores: availableParallelism(),
  startThread: () => startThread(),
  memoryLimit: Math.min(totalmem(), process.constrainedMemory() || Infinity),
  openRecords: async (folder) => (await import('./records.js')).openRecords(folder),
  workerPool: async (size) => (await import('./case-pool.js')).workerPool(size),
  currentCell: currentTslabCell,
  onInterrupt: (listener) => process.on('SIGINT', listener),
  inspect: (value) => inspect(value, { breakLength: Infinity }),
});
