// The page's side of its kernel: starts it, stops it, and keeps the files that must outlast it.
import { download } from '../../../browser/download.js';
import { type LibraryName, loadScript, startWorker } from '../scripts.js';
import type { Execution, FromKernel, OutputMessage, Thrown, ToKernel } from './messages.js';

/** The library's loops pause ten times a second. A cell that has not ended after this long is in a loop of its own. */
const MILLISECONDS_TO_OBEY = 400;

export const STOPPED: Thrown = { name: 'Error', message: 'Interrupted', frames: [] };

export interface Listener {
  onOutput(message: OutputMessage): void;
  /** The cell asks to become this source. */
  onOffer(source: string): void;
}

export class PageKernel {
  private worker?: Promise<Worker>;
  private readonly files = new Map<string, Uint8Array>();
  /** That of the latest cell, which also gets what a timer prints after it has ended. */
  private listener?: Listener;
  private endCell?: (thrown?: Thrown) => void;

  /** `onLoss` is called whenever the variables of all cells are gone. */
  constructor(private readonly onLoss: () => void) {}

  /** Starts the worker, unless it runs. */
  start(): Promise<Worker> {
    if (this.worker) return this.worker;
    const starting = startWorker('kernel').then((worker) => {
      worker.onmessage = ({ data }: MessageEvent<FromKernel>) => starting === this.worker && this.receive(data);
      worker.onerror = ({ message }) =>
        this.end({ name: 'Error', message: `The kernel failed: ${message}`, frames: [] });
      for (const [path, bytes] of this.files) worker.postMessage({ kind: 'file', path, bytes } satisfies ToKernel);
      return worker;
    });
    this.worker = starting;
    starting.catch(({ name, message }: Error) => this.end({ name, message, frames: [] }));
    return starting;
  }

  /** Gives what the cell threw, if it did. */
  execute(execution: Execution, listener: Listener): Promise<Thrown | undefined> {
    this.listener = listener;
    void this.start();
    this.tell({ kind: 'execute', ...execution });
    return new Promise((resolve) => {
      this.endCell = (thrown) => {
        this.endCell = undefined;
        resolve(thrown);
      };
    });
  }

  /** Asks the running cell to end, which keeps the variables. If it does not, the worker is ended. */
  interrupt(): void {
    const { endCell } = this;
    if (!endCell) return;
    this.tell({ kind: 'interrupt' });
    setTimeout(() => endCell === this.endCell && this.end(), MILLISECONDS_TO_OBEY);
  }

  /** Ends the worker, and with it any cell that runs. The next cell starts a new one. */
  end(reason: Thrown = STOPPED): void {
    this.worker?.then((worker) => worker.terminate()).catch(() => undefined); // it never started
    this.worker = undefined;
    this.endCell?.(reason);
    this.onLoss();
  }

  addFile(path: string, bytes: Uint8Array): void {
    this.files.set(path, bytes);
    this.tell({ kind: 'file', path, bytes });
  }

  private tell(message: ToKernel): void {
    this.worker?.then((worker) => worker.postMessage(message)).catch(() => undefined); // start reports it
  }

  private async deliver(name: LibraryName): Promise<void> {
    try {
      this.tell({ kind: 'library', name, source: await loadScript<string>(name) });
    } catch (error) {
      this.tell({ kind: 'library', name, error: (error as Error).message });
    }
  }

  private receive(message: FromKernel): void {
    switch (message.kind) {
      case 'output':
        return this.listener?.onOutput(message);
      case 'offer':
        return this.listener?.onOffer(message.source);
      case 'ended':
        return this.endCell?.(message.thrown);
      case 'library':
        return void this.deliver(message.name);
      case 'saved':
        this.files.set(message.path, message.bytes);
        return download(message.path.replace(/.*[/\\]/, ''), message.bytes);
    }
  }
}
