// Hears Jupyter's interrupt, a SIGINT, even while a cell computes without a pause.
//
// Node passes a signal on only between tasks. Its one exception is a script that runs with `breakOnSigint`, which tslab
// uses for a cell up to its first `await`. So a second thread sleeps in such a script, and raises a flag in shared memory
// when it is woken. The library's loops look at that flag. Of two such scripts, the later one gets the signal.
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { configureHost } from '../../runtime/host.js';

const SLEEPER = `
const { parentPort, workerData: flag } = require('node:worker_threads');
globalThis.sleep = () => {
  parentPort.postMessage('asleep');
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
};
for (;;) {
  try {
    require('node:vm').runInThisContext('sleep()', { breakOnSigint: true });
  } catch (error) {
    if (error.code !== 'ERR_SCRIPT_EXECUTION_INTERRUPTED') throw error;
    Atomics.store(flag, 0, 1);
  }
}`;

/** Node takes the signal over as soon as anyone listens for it, and the sleeping thread would then never be woken. */
function keepSignalFromNode(): void {
  const emitter: NodeJS.EventEmitter = process;
  for (const listener of emitter.listeners('newListener') as ((...parameters: unknown[]) => void)[]) {
    emitter.off('newListener', listener);
    emitter.on('newListener', (event: unknown, ...rest: unknown[]) => {
      if (event !== 'SIGINT') listener.call(process, event, ...rest);
    });
  }
}

/** Call it before anything listens for SIGINT. Listeners are then called as usual, or sooner. */
export async function hearInterrupts(): Promise<void> {
  const flag = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  function passOn(): boolean {
    const wasRaised = Atomics.exchange(flag, 0, 0) === 1;
    if (wasRaised) process.emit('SIGINT');
    return wasRaised;
  }
  keepSignalFromNode();
  const sleeper = new Worker(SLEEPER, { eval: true, workerData: flag }).on('message', passOn);
  await once(sleeper, 'message');
  sleeper.unref();
  configureHost({
    throwIfInterrupted() {
      if (passOn()) throw new Error('Interrupted');
    },
  });
}
