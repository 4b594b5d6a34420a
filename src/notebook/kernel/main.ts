// The kernel process: `node main.js CONNECTION_FILE`.
import { readFileSync } from 'node:fs';
import '../../node/platform.js';
import { connectToCells } from '../connect.js';
import type { Connection } from './connection.js';
import { createExplainingExecutor } from './executor.js';
import { hearInterrupts } from './interrupts.js';
import { KernelServer } from './server.js';

const MILLISECONDS_BETWEEN_PARENT_CHECKS = 1000;
/** For the last reply to leave. A cell's timers and threads must not keep the process alive after that. */
const MILLISECONDS_TO_SHUT_DOWN = 100;

/** Whether `pid` is still the parent. On Windows, ppid does not change when the parent dies, so the process is probed. */
function isParent(pid: number): boolean {
  try {
    return process.platform === 'win32' ? process.kill(pid, 0) : process.ppid === pid;
  } catch {
    return false;
  }
}

// A kernel whose owner was killed would otherwise run for ever.
const parent = process.ppid;
setInterval(() => {
  if (!isParent(parent)) process.exit(1);
}, MILLISECONDS_BETWEEN_PARENT_CHECKS).unref();

await hearInterrupts();
// Also for cells that never import stickslip/notebook.
connectToCells();

const connection = JSON.parse(readFileSync(process.argv[2], 'utf8')) as Connection;
const executor = createExplainingExecutor();
process.on('SIGINT', () => executor.interrupt());
// A stray error in a timer or a promise must not cost the reader all their variables.
process.on('uncaughtException', (error) => console.error('Uncaught', error));

new KernelServer(executor, connection).serve().then(
  () => setTimeout(() => process.exit(0), MILLISECONDS_TO_SHUT_DOWN),
  (error: unknown) => {
    console.error(error);
    process.exit(1);
  },
);
