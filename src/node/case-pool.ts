// Runs cases on worker threads. Each takes a stretch of neighbours, which share a factor, and then helps the slowest.
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { type Case, failureOf, type Report } from '../studies/case.js';
import { type Delegate, stretchesOf } from '../studies/study-host.js';
import { packagePath } from './package-root.js';

/** `once` rejects on an error, but would wait for ever for a worker that ends without one. */
function startWorker(script: string): Worker {
  const worker = new Worker(script, { execArgv: [] });
  worker.on('error', () => undefined);
  worker.on('exit', (status) => worker.emit('error', new Error(`Its worker thread died with status ${status}.`)));
  return worker;
}

/** `script` is what the workers run. */
export function poolOf(size: number, script: string = packagePath('dist', 'node', 'case-worker.js')): Delegate {
  return async (cases, handIn, signal) => {
    const count = Math.min(size, cases.length);
    const stretches = stretchesOf(cases, count);
    const stop = new AbortController();
    const stopped = AbortSignal.any([stop.signal, ...(signal ? [signal] : [])]);

    function next(own: Case[]): Case | undefined {
      const longest = stretches.reduce((a, b) => (b.length > a.length ? b : a));
      if (own.length === 0) own.push(...longest.splice(longest.length >> 1));
      return own.shift();
    }

    async function work(own: Case[]): Promise<void> {
      let worker: Worker | undefined;
      try {
        for (let each = next(own); each; each = next(own)) {
          // A worker that has died has the id −1.
          if (!worker || worker.threadId < 0) worker = startWorker(script);
          worker.postMessage(each);
          const [report] = (await once(worker, 'message', { signal: stopped }).catch((error: unknown) => {
            stopped.throwIfAborted();
            worker = undefined; // it has died, as for want of memory
            return [failureOf(error)];
          })) as [Report];
          await handIn(each, report);
        }
      } finally {
        await worker?.terminate();
      }
    }
    await Promise.all(stretches.map(work)).finally(() => stop.abort());
  };
}
