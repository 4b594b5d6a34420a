// Starts a worker, and signals its death. Only an idle thread can hear of that: the one that waits for it is blocked,
// and a worker that runs out of memory gets no last word.
import { Worker, workerData } from 'node:worker_threads';
import { DEAD, type Line, type Supervision } from './thread-signals.js';

const { script, port, done } = workerData as Supervision;

const worker = new Worker(script, { workerData: { port, done } satisfies Line, transferList: [port] });
worker.on('error', () => undefined); // its exit follows
worker.on('exit', () => {
  Atomics.store(done, 0, DEAD);
  Atomics.notify(done, 0);
});
