// Starts the user's Jupyter on a workbook.
import { once } from 'node:events';
import { rm } from 'node:fs/promises';
import { resolve } from 'node:path';
import spawn from 'cross-spawn';
import { ownNotebookFolder } from './chapters.js';
import { findProgram } from '../node/programs.js';
import { prepareJupyterState } from './jupyter-state.js';
import { makeSocketFolder } from '../notebook/kernel/connection.js';

export interface LabOptions {
  /** Default: the first free port from 8888. */
  readonly port?: number;
  readonly openBrowser: boolean;
  /** Aborting it shuts Jupyter and its kernels down. */
  readonly signal: AbortSignal;
}

const NO_JUPYTER = `Jupyter was not found on the PATH. Install it in one of these ways:
  pipx install notebook
  conda install notebook
  apt install jupyter-notebook
To run and read the notebooks without Jupyter: stickslip workbook`;

/** Serves the current folder's notebooks with the user's Jupyter, until that ends. */
export async function runLab({ port, openBrowser, signal }: LabOptions): Promise<void> {
  const jupyter = findProgram(['jupyter-notebook', 'jupyter-lab']);
  if (!jupyter) throw new Error(NO_JUPYTER);
  const parameters = [
    '--ip=127.0.0.1',
    `--notebook-dir=${resolve(ownNotebookFolder())}`,
    ...(port === undefined ? [] : [`--port=${port}`, '--port-retries=0']),
    ...(openBrowser ? [] : ['--no-browser']),
    ...(process.getuid?.() === 0 ? ['--allow-root'] : []), // as in most containers
  ];
  const stateFolder = resolve('.jupyter');
  const variables = await prepareJupyterState(stateFolder);
  // Jupyter puts each kernel's sockets beside its connection file, in the runtime folder.
  const runtimeFolder = await makeSocketFolder(stateFolder);
  try {
    if (signal.aborted) return;
    const env = { ...process.env, ...variables, JUPYTER_RUNTIME_DIR: runtimeFolder };
    // On Windows the program may be a .cmd or a .bat file, which Node's own spawn refuses.
    const server = spawn(jupyter, parameters, { env, stdio: ['ignore', 'inherit', 'inherit'] });
    signal.addEventListener('abort', () => server.kill('SIGTERM'));
    const [status, killedBy] = (await once(server, 'exit')) as [number | null, string | null];
    if (status !== 0 && !signal.aborted) throw new Error(`Jupyter ended with ${killedBy ?? `status ${status}`}.`);
  } finally {
    await rm(runtimeFolder, { recursive: true, force: true });
  }
}
