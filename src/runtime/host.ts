// All that the library asks of the place where it runs. node/platform.ts fills it in for Node, and browser/platform.ts
// for a browser.
// Meshes, cases and reports belong to later layers. Here they are type parameters, which those layers name.
import type { Warning } from './diagnostic.js';
import type { Monitor } from './progress.js';

export interface HostFile {
  /** The same for a file however it was named. */
  readonly realPath: string;
  readonly bytes: Uint8Array;
}

/** A parsed mesh file. */
export interface MeshSource<Mesh = unknown> {
  /** The mesh of the cells in these physical groups, or of all cells. */
  select(groups?: readonly string[]): Mesh;
}

/** A worker thread, which does one job at a time. node/kernel-worker.ts lists the jobs. */
export interface Thread {
  post(job: string, input?: unknown): void;
  /** Blocks until the job has ended, and throws what it threw. */
  wait(): void;
  /** Throws, without waiting, if the job has failed or the thread has died. */
  check(): void;
  release(): void;
}

/** The stored reports of the cases of studies. */
export interface Records<Case = unknown, Report = unknown> {
  /** Its outcome, or why it last failed. */
  find(each: Case): Report | undefined;
  add(each: Case, report: Report): Promise<void>;
}

/** Runs cases elsewhere, and passes each report to `onReport` as it arrives. */
export interface Workers<Case = unknown, Report = unknown> {
  run(
    cases: readonly Case[],
    onReport: (each: Case, report: Report) => Promise<void>,
    signal?: AbortSignal,
  ): Promise<void>;
}

export interface Watcher extends Monitor {
  /** The work has ended, one way or another. */
  close(): void;
}

/** An output of a cell, in the form of Jupyter's `display_data` message. `data` is keyed by MIME type. */
interface CellOutput {
  readonly data: Readonly<Record<string, unknown>>;
  readonly metadata: object;
  readonly transient: { readonly display_id?: string };
}

/** Adds an output to a cell or, with `update`, replaces the one of the same display id. Each run of a cell has its own. */
export type CellWriter = (output: CellOutput, update: boolean) => void;

/** What a host leaves out, the library does without, or refuses with a message. */
export interface Host {
  // Files
  readonly files?: {
    /** Throws an InputError if the file cannot be read. */
    read(path: string): HostFile;
    write(path: string, contents: string | Uint8Array): Promise<void>;
    parseMesh(file: HostFile): Promise<MeshSource>;
    /** A path as it is meant where `file` names it. */
    beside(file: string, path: string): string;
    examplePath(name: string): string;
  };
  /** The text of a file in the package's data/ folder, such as `'published/hueber.csv'`. Throws if there is none. */
  readonly readData?: (name: string) => string;
  readonly environmentVariable?: (name: string) => string | undefined;

  // Threads and memory
  readonly cores: number;
  readonly startThread?: () => Thread;
  /** The bytes that one problem may take. */
  readonly memoryLimit: number;

  // Studies
  readonly openRecords?: (folder: string) => Promise<Records>;
  readonly workerPool?: (size: number) => Promise<Workers>;

  // Display
  /** The writer of the notebook cell that is running, if one is. */
  readonly currentCell?: () => CellWriter | undefined;
  /** Has the front end make a cell of this source, in place of the running one if that holds nothing else. */
  readonly offerCell?: (source: string) => void;
  /** Has `listener` called whenever the user interrupts a cell. */
  readonly onInterrupt?: (listener: () => void) => void;
  /** Called between the steps of work that cannot pause, and so would not hear of an interrupt otherwise. */
  readonly throwIfInterrupted?: () => void;
  /** Called as each piece of long work starts, to show its progress in a terminal or a cell. */
  readonly watch?: () => Watcher;
  /** Called with the warnings of each result. A notebook shows them; a program finds them in the result. */
  readonly showWarnings?: (warnings: readonly Warning[]) => void;
  /** Any value on one line, as the host's console would print it. */
  readonly inspect?: (value: unknown) => string;
}

/** As much as WebAssembly can address. It holds where the host does not know its memory. */
const DEFAULT_MEMORY_LIMIT = 4 * 2 ** 30;

export const host: Host = { cores: 1, memoryLimit: DEFAULT_MEMORY_LIMIT };

/** A platform calls this as it starts. The command line and the notebook then say where progress and warnings go. */
export function configureHost(parts: Partial<Host>): void {
  Object.assign(host, parts);
}
