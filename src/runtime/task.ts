// Runs long work in steps, so that it can report its progress and be interrupted.
import { host } from './host.js';
import type { Monitor, Progress } from './progress.js';

export type { Monitor, Progress };

/** Long work as a generator: it yields wherever it may be reported on, or abandoned. */
export type Task<Result> = Generator<Progress, Result, void>;

export const MONITOR_KEYS = ['signal', 'onProgress'] as const;

const MILLISECONDS_BETWEEN_PAUSES = 100;

/** Runs a task to its end without a pause. */
export function finish<Result>(task: Generator<unknown, Result, void>): Result {
  try {
    for (;;) {
      const step = task.next();
      if (step.done) return step.value;
      host.throwIfInterrupted?.();
    }
  } finally {
    task.return(undefined as Result); // lets an abandoned task free what it holds
  }
}

/** Gives some work its monitor, in which the host fills what `given` leaves open. */
export async function watched<Result>(given: Monitor, work: (monitor: Monitor) => Promise<Result>): Promise<Result> {
  const watcher = host.watch?.();
  const signal = AbortSignal.any([given.signal ?? [], watcher?.signal ?? []].flat());
  try {
    return await work({ signal, onProgress: given.onProgress ?? watcher?.onProgress });
  } finally {
    watcher?.close();
  }
}

// Shared by all tasks, since a long run of short ones must pause too.
let lastPause = 0;
let lastEnd = -Infinity;

/** Runs a task, pausing so that progress is drawn and an interrupt is heard. */
export function run<Result>(task: Task<Result>, monitor: Monitor = {}): Promise<Result> {
  return watched(monitor, async ({ signal, onProgress }) => {
    if (performance.now() - lastEnd > MILLISECONDS_BETWEEN_PAUSES) lastPause = performance.now();
    try {
      for (;;) {
        signal?.throwIfAborted();
        const step = task.next();
        if (step.done) return step.value;
        if (performance.now() - lastPause < MILLISECONDS_BETWEEN_PAUSES) continue;
        onProgress?.(step.value);
        await new Promise((resume) => setTimeout(resume));
        lastPause = performance.now();
      }
    } finally {
      task.return(undefined as Result); // lets an abandoned task free what it holds
      lastEnd = performance.now();
    }
  });
}

/** The same task, with its progress reworded. */
export function* relabel<Result>(task: Task<Result>, reword: (progress: Progress) => Progress): Task<Result> {
  try {
    for (;;) {
      const step = task.next();
      if (step.done) return step.value;
      yield reword(step.value);
    }
  } finally {
    task.return(undefined as Result);
  }
}
