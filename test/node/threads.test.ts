// A thread that dies is reported, and never waited for.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test } from 'vitest';
import { ThreadTeam } from '../../src/kernels/thread-team.js';
import { workerPool } from '../../src/node/case-pool.js';
import { startThread } from '../../src/node/threads.js';
import { host } from '../../src/runtime/host.js';
import { scratchFolder } from '../notebook/fixtures.js';

const folder = scratchFolder();
let scripts = 0;

function script(source) {
  const path = join(folder, `${++scripts}.mjs`);
  writeFileSync(path, `import { parentPort, workerData } from 'node:worker_threads';\n${source}`);
  return path;
}

/** A worker that starts as ours do, and then meets its first job with `action`. */
const onFirstJob = (action) =>
  script(`const { port, done } = workerData;
port.on('message', ({ input }) => { ${action} });
Atomics.add(done, 0, 1);
Atomics.notify(done, 0);`);

test.each([
  ['exits', onFirstJob('process.exit(0)')],
  ['crashes', onFirstJob('throw new Error("lost")')],
  ['cannot be loaded', join(folder, 'absent.mjs')],
])('waiting for a thread that %s is an error', (_, path) => {
  const thread = startThread(path);
  thread.post('work');
  expect(() => thread.wait()).toThrow(/A worker thread died/);
  thread.release();
});

const { startThread: ownThread } = host;
afterEach(() => {
  host.startThread = ownThread;
});

test('a team does not wait for the part that a dead helper took', () => {
  // The helper takes the second part while this thread is kept busy with the first.
  const takePart = `const counters = new Int32Array(input.control.buffer);
while (Atomics.compareExchange(counters, 0, 1, 2) !== 1);
process.exit(1);`;
  const helper = startThread(onFirstJob(takePart));
  host.startThread = () => helper;
  const team = new ThreadTeam({ clear: () => expect(() => helper.wait()).toThrow() });
  team.startHelpers(new WebAssembly.Memory({ initial: 1, maximum: 1, shared: true }), 1);
  expect(() => team.each('clear', [0], [0, 2, 1])).toThrow(/A worker thread died/);
  team.stopHelpers();
});

test('a case whose worker exits fails, and the next case gets a new worker', async () => {
  const worker = script(
    `parentPort.on('message', (each) => each.fatal ? process.exit(7) : parentPort.postMessage('done'));`,
  );
  const reports = [];
  await workerPool(1, worker).run([{ fatal: true }, {}], async (_, report) => void reports.push(report));
  expect(reports).toEqual([expect.objectContaining({ message: 'Its worker thread died with status 7.' }), 'done']);
});
