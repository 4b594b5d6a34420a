// Runs the cells of one notebook.
import type { Monitor } from '../runtime/task.js';
import type { Notebook, Output } from './ipynb-read.js';
import { Kernel } from '../notebook/kernel/client.js';
import { Recorder } from './output-recorder.js';
import { type Size, SIZE_VARIABLE } from '../notebook/size.js';

export interface CellFailure {
  /** Counted from 1, over cells of all kinds. */
  readonly cell: number;
  readonly firstLine: string;
  readonly error: string;
}

export interface Execution {
  /** The notebook with its outputs, as far as it ran. */
  readonly notebook: Notebook;
  readonly failure?: CellFailure;
}

/** Runs a notebook's cells in a kernel of its own, started in `folder`, up to the first cell that fails. */
export async function executeNotebook(
  notebook: Notebook,
  { folder, size, signal, onProgress }: Monitor & { readonly folder: string; readonly size: Size },
): Promise<Execution> {
  const cells = [...notebook.cells];
  const runnable = [...cells.entries()].filter(([, cell]) => cell.cell_type === 'code' && cell.source.trim());
  if (runnable.length === 0) return { notebook };
  onProgress?.({ stage: 'starting the kernel' });
  const kernel = await Kernel.start({ folder, environment: { [SIZE_VARIABLE]: size }, signal });
  const recorder = new Recorder();

  async function runCell(source: string, place: string, outputs: Output[]): Promise<void> {
    onProgress?.({ stage: place });
    try {
      await kernel.execute(source, (message) => {
        const progress = recorder.record(message, outputs);
        if (progress?.stage) onProgress?.({ ...progress, stage: `${place}: ${progress.stage}` });
      });
    } catch (error) {
      signal?.throwIfAborted();
      const { message } = error as Error;
      outputs.push({ output_type: 'error', ename: 'KernelError', evalue: message, traceback: message.split('\n') });
    }
  }

  try {
    for (const [earlierRuns, [index, cell]] of runnable.entries()) {
      const outputs: Output[] = [];
      cells[index] = { ...cell, execution_count: earlierRuns + 1, outputs };
      await runCell(cell.source, `cell ${index + 1} of ${cells.length}`, outputs);
      const error = outputs.find((output) => output.output_type === 'error')?.traceback.join('\n');
      if (error === undefined) continue;
      const [firstLine] = cell.source.trim().split('\n');
      return { notebook: { ...notebook, cells }, failure: { cell: index + 1, firstLine, error } };
    }
    return { notebook: { ...notebook, cells } };
  } finally {
    await kernel.stop();
  }
}
