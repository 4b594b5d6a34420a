// What a worker thread, its supervisor and the thread that waits for it tell each other.
import type { MessagePort } from 'node:worker_threads';

export interface Line {
  /** For jobs and replies. */
  readonly port: MessagePort;
  /** The worker counts its start here, and then every job that it ends. */
  readonly done: Int32Array;
}

export interface Supervision extends Line {
  readonly script: string;
}

/** What a worker answers to each job. */
export interface Reply {
  readonly error?: Error;
  readonly isInputError?: boolean;
}

/** The count of a worker that has died. */
export const DEAD = -1;
