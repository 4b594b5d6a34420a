import type { Monitor } from './task.js';
import type { Warning } from './warnings.js';

export interface Watcher extends Monitor {
  /** The work has ended, one way or another. */
  close(): void;
}

/** A worker thread, which does one job at a time. node/worker.ts lists the jobs. */
export interface Thread {
  post(job: string, input?: unknown): void;
  /** Blocks until the job has ended, and throws what it threw. */
  wait(): void;
  /** Throws, without waiting, if the job has failed or the thread has died. */
  check(): void;
  release(): void;
}

export interface Host {
  cores: number;
  startThread?: () => Thread;
  /** The bytes that one problem may take. */
  memoryLimit: number;
  /** Called as each piece of long work starts, to show its progress in a terminal or a cell. */
  watch?: () => Watcher;
  /** Called with the warnings of each result. A notebook shows them; a program finds them in the result. */
  showWarnings?: (warnings: readonly Warning[]) => void;
}

/** What the numerical code knows of where it runs. Node, the command line and the notebook kernel fill it in. */
export const host: Host = { cores: 1, memoryLimit: 4 * 2 ** 30 };
