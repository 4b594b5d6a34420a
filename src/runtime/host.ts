import type { Monitor } from './task.js';

export interface Watcher extends Monitor {
  /** The work has ended, one way or another. */
  close(): void;
}

export interface Host {
  /** The bytes that one problem may take. */
  memoryLimit: number;
  /** Called as each piece of long work starts, to show its progress in a terminal or a cell. */
  watch?: () => Watcher;
}

/** What the numerical code knows of where it runs. Node, the command line and the notebook kernel fill it in. */
export const host: Host = { memoryLimit: 4 * 2 ** 30 };
