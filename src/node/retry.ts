// Repeats an action that may fail for a while, with pauses between the attempts.
import { setTimeout } from 'node:timers/promises';

export interface RetryOptions {
  /** The pause before each further attempt. */
  readonly seconds: readonly number[];
  readonly onRetry: (error: Error, seconds: number) => void;
  readonly signal?: AbortSignal;
}

/** Tries until it succeeds or the pauses are used up, and then rejects with the last error. */
export async function retrying<Result>(attempt: () => Promise<Result>, options: RetryOptions): Promise<Result> {
  for (const pause of options.seconds) {
    try {
      return await attempt();
    } catch (error) {
      options.onRetry(error as Error, pause);
      await setTimeout(1000 * pause, undefined, { signal: options.signal });
    }
  }
  return attempt();
}
