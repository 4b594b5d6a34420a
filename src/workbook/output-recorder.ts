// Collects a kernel's messages into the outputs of cells.
import type { Progress } from '../runtime/task.js';
import type { Output } from './ipynb-read.js';
import type { Failure } from '../notebook/kernel/executor.js';
import type { Message } from '../notebook/kernel/wire.js';
import { type Bundle, PROGRESS_MIME } from '../views/mime.js';

interface DisplayContent {
  readonly data: Bundle;
  readonly metadata?: object;
  readonly transient?: { readonly display_id?: string };
}

/** Turns what a kernel publishes into the outputs that a notebook keeps. One recorder serves all its cells. */
export class Recorder {
  private readonly displays = new Map<string, { outputs: Output[]; index: number }[]>();

  /** Adds a message to a cell's `outputs`. Progress is returned instead of kept. */
  record({ type, content }: Pick<Message, 'type' | 'content'>, outputs: Output[]): Partial<Progress> | undefined {
    if (type === 'stream') {
      this.recordStream(content.name as string, content.text as string, outputs);
    } else if (type === 'error') {
      outputs.push({ output_type: 'error', ...(content as unknown as Failure) });
    } else if (type === 'display_data' || type === 'update_display_data') {
      const display = content as unknown as DisplayContent;
      if (PROGRESS_MIME in display.data) return display.data[PROGRESS_MIME] as Partial<Progress>;
      this.recordDisplay(display, type === 'update_display_data', outputs);
    }
    return undefined;
  }

  private recordStream(name: string, text: string, outputs: Output[]): void {
    const last = outputs.at(-1);
    if (last?.output_type !== 'stream' || last.name !== name) outputs.push({ output_type: 'stream', name, text });
    else outputs[outputs.length - 1] = { ...last, text: last.text + text };
  }

  private recordDisplay({ data, metadata = {}, transient }: DisplayContent, update: boolean, outputs: Output[]): void {
    const output: Output = { output_type: 'display_data', data, metadata };
    const id = transient?.display_id;
    const earlier = this.displays.get(id ?? '') ?? [];
    // An id may be shown in several places, and an update reaches them all.
    if (update) return earlier.forEach((place) => (place.outputs[place.index] = output));
    if (id) this.displays.set(id, [...earlier, { outputs, index: outputs.length }]);
    outputs.push(output);
  }
}
