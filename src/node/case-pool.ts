// Runs cases on worker threads. Each takes a batch of neighbours, which share a factor. A worker that has finished its
// batch takes over half of the longest one left (work stealing).
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { Workers } from '../runtime/host.js';
import { type Case, failureOf, type Report } from '../studies/case.js';
import { splitIntoBatches } from './case-batches.js';
import { packagePath } from './package-root.js';

/** `once` rejects on an error, but would wait for ever for a worker that ends without one. */
function startWorker(script: string): Worker {
  const worker = new Worker(script, { execArgv: [] });
  worker.on('error', () => undefined);
  worker.on('exit', (status) => worker.emit('error', new Error(`Its worker thread died with status ${status}.`)));
  return worker;
}

function takeNext(own: Case[], batches: readonly Case[][]): Case | undefined {
  if (own.length === 0) {
    const longest = batches.reduce((a, b) => (b.length > a.length ? b : a));
    own.push(...longest.splice(Math.floor(longest.length / 2)));
  }
  return own.shift();
}

/** `script` is what the workers run. */
export function workerPool(
  size: number,
  script: string = packagePath('dist', 'node', 'case-worker.js'),
): Workers<Case, Report> {
  return {
    async run(cases, onReport, signal) {
      const batches = splitIntoBatches(cases, Math.min(size, cases.length));
      const stop = new AbortController();
      const stopped = AbortSignal.any(signal ? [stop.signal, signal] : [stop.signal]);

      async function work(own: Case[]): Promise<void> {
        let worker: Worker | undefined;
        try {
          for (let each = takeNext(own, batches); each; each = takeNext(own, batches)) {
            // A worker that has died has the id −1.
            if (!worker || worker.threadId < 0) worker = startWorker(script);
            worker.postMessage(each);
            const [report] = (await once(worker, 'message', { signal: stopped }).catch((error: unknown) => {
              stopped.throwIfAborted();
              worker = undefined; // it has died, perhaps out of memory
              return [failureOf(error)];
            })) as [Report];
            await onReport(each, report);
          }
        } finally {
          await worker?.terminate();
        }
      }
      await Promise.all(batches.map(work)).finally(() => stop.abort());
    },
  };
}
