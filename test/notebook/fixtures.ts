import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll } from 'vitest';
import { packagePath } from '../../src/node/package-root.js';

/** A temporary folder inside the project, where cells can import the package. Call it while tests are collected. */
export function scratchFolder() {
  mkdirSync(packagePath('out'), { recursive: true });
  const folder = mkdtempSync(join(packagePath('out'), 'test-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export const code = (source) => ({ cell_type: 'code', metadata: {}, source, execution_count: null, outputs: [] });
export const text = (source) => ({ cell_type: 'markdown', metadata: {}, source });

export function notebookJson(cells) {
  const kernelspec = { display_name: 'TypeScript', language: 'typescript', name: 'tslab' };
  return JSON.stringify({ cells, metadata: { kernelspec }, nbformat: 4, nbformat_minor: 4 }, null, 1);
}

export function writeNotebook(path, cells) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, notebookJson(cells));
  return path;
}

/** Starts the built command. `output` grows as it runs; `ended` adds the exit status. */
export function stickslip(parameters, { cwd, env = {} }) {
  const child = spawn(process.execPath, [packagePath('dist/cli/main.js'), ...parameters], {
    cwd,
    env: { ...process.env, ...env },
  });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].setEncoding('utf8').on('data', (data) => (output[name] += data));
  return { child, output, ended: once(child, 'close').then(([status]) => ({ status, ...output })) };
}

export function isRunning(pid) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

export function scoreRow(changes = {}) {
  const row = { paper: 'first', table: '1', case: 'n = 10', quantity: 'iterations', published: 7, ours: 7 };
  return { ...row, verdict: 'exact', fitted: false, note: '', ...changes };
}

/** A cell that defines `work(seconds)`: long work that reports its progress, and counts its steps in `tally`. */
export const WORK_CELL = `const { run } = require(${JSON.stringify(packagePath('dist/runtime/task.js'))});
const tally = { steps: 0 };
function* busy(seconds: number) {
  for (const start = Date.now(); Date.now() < start + 1000 * seconds; tally.steps++) {
    yield { stage: 'grinding', fraction: (Date.now() - start) / (1000 * seconds) };
  }
}
const work = (seconds: number): Promise<void> => run(busy(seconds));`;
