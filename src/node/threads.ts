// Worker threads that synchronous code can wait for: a job goes by message, and its end is signalled in shared memory.
import { MessageChannel, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { InputError } from '../runtime/errors.js';
import type { Thread } from '../runtime/host.js';
import { packagePath } from './package-root.js';
import { DEAD, type Reply, type Supervision } from './thread-signals.js';

const SECONDS_TO_START = 60;

/** Ends a thread that is garbage-collected without having been released. */
const unreleasedThreads = new FinalizationRegistry<Worker>((worker) => void worker.terminate());

/** `script` is what the thread runs. */
export function startThread(script: string = packagePath('dist', 'node', 'kernel-worker.js')): Thread {
  const { port1: port, port2 } = new MessageChannel();
  const done = new Int32Array(new SharedArrayBuffer(4));
  const supervisor = new Worker(packagePath('dist', 'node', 'supervisor.js'), {
    workerData: { script, port: port2, done } satisfies Supervision,
    transferList: [port2],
    execArgv: [],
  });
  supervisor.on('error', () => undefined); // wait reports a thread that does not start
  supervisor.unref();
  let posted = 0;

  function check(): void {
    const reply = receiveMessageOnPort(port)?.message as Reply | undefined;
    if (reply?.error) throw reply.isInputError ? new InputError(reply.error.message) : reply.error;
    if (Atomics.load(done, 0) === DEAD) {
      throw new Error('A worker thread died, perhaps for want of memory. Set threads to 1, or use a coarser mesh.');
    }
  }

  const thread: Thread = {
    post(job, input) {
      port.postMessage({ job, input });
      posted++;
    },
    wait() {
      if (Atomics.wait(done, 0, 0, 1000 * SECONDS_TO_START) === 'timed-out') {
        throw new Error('A worker thread did not start. Set threads to 1.');
      }
      Atomics.wait(done, 0, posted);
      check();
    },
    check,
    release: () => void supervisor.terminate(),
  };
  unreleasedThreads.register(thread, supervisor);
  return thread;
}
