// The progress bar of a notebook cell, and the interruption of its work.
import { type CellWriter, host, type Watcher } from '../runtime/host.js';
import type { Progress } from '../runtime/task.js';
import { type Bundle, PROGRESS_MIME } from '../views/mime.js';
import { escapeHtml } from '../runtime/html.js';

/** What all the work of one cell shares, so that a loop of solves has one bar and one interrupt ends it. */
interface CellState {
  readonly interruption: AbortController;
  barId?: string;
}

const states = new WeakMap<CellWriter, CellState>();

function stateOf(cell: CellWriter): CellState {
  const state = states.get(cell) ?? { interruption: new AbortController() };
  states.set(cell, state);
  return state;
}

/** Not `crypto.randomUUID`, which a page lacks if it was served without https. */
export function newDisplayId(): string {
  return crypto.getRandomValues(new Uint32Array(4)).join('-');
}

// The protocol cannot take back a single output. A finished bar is blanked, and dropped when the notebook is saved.
const FINISHED: Bundle = { [PROGRESS_MIME]: {}, 'text/html': '', 'text/plain': '' };

function progressBundle({ stage, fraction }: Progress): Bundle {
  const value = fraction === undefined ? '' : ` value="${fraction.toFixed(3)}"`;
  return {
    [PROGRESS_MIME]: { stage, fraction },
    'text/html': `<progress${value}></progress> ${escapeHtml(stage)}`,
    'text/plain': stage,
  };
}

/** Shows progress in the running cell, and passes on the kernel's interrupt. */
export function watchInCell(cell: CellWriter): Watcher {
  const state = stateOf(cell);
  let id: string | undefined;
  const write = (data: Bundle, update: boolean): void =>
    cell({ data, metadata: {}, transient: { display_id: id } }, update);
  return {
    signal: state.interruption.signal,
    onProgress(progress) {
      const update = (id ?? state.barId) !== undefined;
      if (id === undefined) {
        state.barId ??= newDisplayId();
        id = state.barId;
      }
      write(progressBundle(progress), update);
    },
    close() {
      if (id !== undefined) write(FINISHED, true);
    },
  };
}

/** Makes the next bar appear below what the cell has shown so far, where the reader is looking. */
export function startNewBar(cell: CellWriter): void {
  stateOf(cell).barId = undefined;
}

/** Aborts the work of the running cell. By itself tslab reports an interrupt, but lets asynchronous work go on. */
export function interruptCurrentCell(): void {
  const cell = host.currentCell?.();
  if (cell) stateOf(cell).interruption.abort(new Error('Interrupted'));
}
