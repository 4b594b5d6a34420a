// The page's kernel: a worker in which the cells run. It adds the running cell to the browser's host.
import { inspect } from 'node-inspect-extracted';
import { keepFile } from '../../../browser/memory-files.js';
import '../../../browser/platform.js';
import { hostFiles } from '../../../files/host-files.js';
import { connectToCells } from '../../../notebook/connect.js';
import { configureHost } from '../../../runtime/host.js';
import { execute } from './executor.js';
import { receiveLibrary } from './libraries.js';
import { type Execution, tellPage, type ToKernel } from './messages.js';
import { CellOutputs, redirectConsole } from './outputs.js';

/** Enough to reach from deep in the library back to the cell. The default is 10. */
Error.stackTraceLimit = 100;

let outputs = new CellOutputs();
const interruptListeners: (() => void)[] = [];

function write(path: string, contents: string | Uint8Array): Promise<void> {
  tellPage({ kind: 'saved', path, bytes: keepFile(path, contents) });
  return Promise.resolve();
}

configureHost({
  files: { ...hostFiles(), write },
  currentCell: () => outputs.display,
  offerCell: (source) => tellPage({ kind: 'offer', source }),
  onInterrupt: (listener) => interruptListeners.push(listener),
  inspect: (value) => inspect(value, { breakLength: Infinity }),
});
connectToCells();
redirectConsole(() => outputs);

async function run(execution: Execution): Promise<void> {
  outputs = new CellOutputs();
  const thrown = await execute(execution);
  outputs.flush();
  tellPage({ kind: 'ended', thrown });
}

addEventListener('message', ({ data: message }: MessageEvent<ToKernel>) => {
  if (message.kind === 'execute') void run(message);
  else if (message.kind === 'interrupt') interruptListeners.forEach((listener) => listener());
  else if (message.kind === 'file') keepFile(message.path, message.bytes);
  else receiveLibrary(message);
});

// A stray error in a timer or a promise must not cost the reader all their variables.
function onStray(event: Event, error: unknown): void {
  event.preventDefault();
  console.error(`Uncaught ${String(error)}`);
}
addEventListener('error', (event) => onStray(event, event.error));
addEventListener('unhandledrejection', (event) => onStray(event, event.reason));
