// Imported for its effect by every Node entry point, before any kernel is compiled.
import { realpathSync } from 'node:fs';
import { availableParallelism, totalmem } from 'node:os';
import { setFlagsFromString } from 'node:v8';
import { meshFiles } from '../model/mesh-files.js';
import { at } from '../runtime/errors.js';
import { host } from '../runtime/host.js';
import { studyHost } from '../studies/study-host.js';
import { readBytes } from './read-text.js';
import { startThread } from './threads.js';

// Later versions know neither of these flags.
if (process.versions.node.startsWith('20.')) {
  setFlagsFromString('--experimental-wasm-relaxed-simd'); // fused multiply-add
  // V8 optimises so early that it compiles many loops four times over, which takes a quarter of a small solve.
  setFlagsFromString('--interrupt-budget=500000');
}

host.memoryLimit = Math.min(totalmem(), process.constrainedMemory() || Infinity);
host.cores = availableParallelism();
host.startThread = () => startThread();

meshFiles.load = async (path, groups) => {
  const [{ readGmsh }, { bodyMesh }] = await Promise.all([
    import('../formats/gmsh/read.js'),
    import('../formats/gmsh/body.js'),
  ]);
  return at(path, () => bodyMesh(readGmsh(readBytes(path)), groups, realpathSync(path)));
};

studyHost.records = async (folder) => (await import('./records.js')).openRecords(folder);
studyHost.pool = async (workers) => (await import('./case-pool.js')).poolOf(workers);
