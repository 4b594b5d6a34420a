import type { Watcher } from '../runtime/host.js';

const QUIET_MILLISECONDS = 500;
const MILLISECONDS_BETWEEN_LOG_LINES = 10_000;

/** Shows progress on standard error: one line redrawn in a terminal, a line now and then in a log. */
export function watchInTerminal(): Watcher {
  const { stderr } = process;
  let nextLine = performance.now() + (stderr.isTTY ? QUIET_MILLISECONDS : 4 * QUIET_MILLISECONDS);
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
