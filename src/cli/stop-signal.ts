// Turns the signals that ask a command to stop into an AbortSignal.

const STOP_REQUESTS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Runs `action` with a signal that Ctrl-C aborts, so that it can end its child processes before this one ends. */
export async function withStopSignal(action: (signal: AbortSignal) => Promise<void>): Promise<void> {
  const controller = new AbortController();
  const stop = (): void => controller.abort();
  for (const name of STOP_REQUESTS) process.on(name, stop);
  try {
    await action(controller.signal);
  } finally {
    for (const name of STOP_REQUESTS) process.off(name, stop);
  }
}
