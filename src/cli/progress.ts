// Shows the progress of a command on standard error.
import type { Watcher } from '../runtime/host.js';

/** Work that ends within this time shows no progress. A log waits longer, since its lines cannot be erased. */
const QUIET_MILLISECONDS = 500;
const QUIET_MILLISECONDS_IN_LOG = 4 * QUIET_MILLISECONDS;
const MILLISECONDS_BETWEEN_LOG_LINES = 10_000;

/** Shows progress on standard error: one line redrawn in a terminal, a line now and then in a log. */
export function watchInTerminal(): Watcher {
  const { stderr } = process;
  let nextLine = performance.now() + (stderr.isTTY ? QUIET_MILLISECONDS : QUIET_MILLISECONDS_IN_LOG);
  let drawn = false;
  return {
    onProgress({ stage, fraction }) {
      if (performance.now() < nextLine) return;
      const line = fraction === undefined ? stage : `${(100 * fraction).toFixed(0).padStart(3)} %  ${stage}`;
      if (stderr.isTTY) {
        stderr.write(`\r\x1b[K${line.slice(0, (stderr.columns || 80) - 1)}`);
        drawn = true;
      } else {
        stderr.write(`${line}\n`);
        nextLine = performance.now() + MILLISECONDS_BETWEEN_LOG_LINES;
      }
    },
    close() {
      if (drawn) stderr.write('\r\x1b[K');
    },
  };
}
