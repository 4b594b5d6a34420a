// Starts a worker, and signals its death. This needs a thread of its own: the thread that waits for the worker is blocked
// and receives no events, and a worker that runs out of memory cannot send a message.
import { Worker, workerData } from 'node:worker_threads';
import { DEAD, type Line, type Supervision } from './thread-signals.js';

const { script, port, done } = workerData as Supervision;

const worker = new Worker(script, { workerData: { port, done } satisfies Line, transferList: [port] });
worker.on('error', () => undefined); // its exit follows
worker.on('exit', () => {
  Atomics.store(done, 0, DEAD);
  Atomics.notify(done, 0);
});
