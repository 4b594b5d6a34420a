// What the page, its compiler and its kernel say to each other.
import type { LibraryName } from '../scripts.js';

/** The module from which a compiled cell takes the names of the cells above it. */
export const EARLIER_CELLS = '#cells';

export function noModuleMessage(name: string): string {
  return `A page has no module '${name}'. It has stickslip, stickslip/figures, /papers, /files, /notebook and /algorithms, arquero and mathjs.`;
}

/** A compiled cell: the body of a function of `exports`, `require` and `$cell`. */
export interface Program {
  readonly code: string;
  readonly sourceMap: string;
  /** What it imports. */
  readonly modules: readonly string[];
}

export interface Execution extends Program {
  readonly cell: string;
  /** For each name that the cell can see, the id of the cell that declares it. */
  readonly owners: ReadonlyMap<string, string>;
}

export interface Thrown {
  readonly name: string;
  readonly message: string;
  /** The lines of cells that were running, the innermost first. */
  readonly frames: readonly { readonly cell: string; readonly line: number }[];
}

/** The types and contents are those of Jupyter's messages. */
export interface OutputMessage {
  readonly type: 'stream' | 'display_data' | 'update_display_data';
  readonly content: Record<string, unknown>;
}

export type ToKernel =
  | ({ readonly kind: 'execute' } & Execution)
  | { readonly kind: 'interrupt' }
  | { readonly kind: 'file'; readonly path: string; readonly bytes: Uint8Array }
  | { readonly kind: 'library'; readonly name: LibraryName; readonly source?: string; readonly error?: string };

export type FromKernel =
  | ({ readonly kind: 'output' } & OutputMessage)
  | { readonly kind: 'ended'; readonly thrown?: Thrown }
  | { readonly kind: 'saved'; readonly path: string; readonly bytes: Uint8Array }
  | { readonly kind: 'offer'; readonly source: string }
  | { readonly kind: 'library'; readonly name: LibraryName };

/** For the kernel's worker only. */
export function tellPage(message: FromKernel): void {
  postMessage(message);
}
