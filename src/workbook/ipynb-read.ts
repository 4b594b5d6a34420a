// Reads and checks .ipynb files.
import * as z from 'zod';
import { toDotPath } from 'zod/v4/core';
import { readText } from '../node/read-text.js';
import { at, InputError } from '../runtime/errors.js';
import { parseJson } from '../runtime/json.js';
import { KERNELSPEC, LANGUAGE_INFO } from '../notebook/kernel/language.js';
import type { Bundle } from '../views/mime.js';

export type Output =
  | { readonly output_type: 'stream'; readonly name: string; readonly text: string }
  | { readonly output_type: 'display_data'; readonly data: Bundle; readonly metadata: object }
  | { readonly output_type: 'error'; readonly ename: string; readonly evalue: string; readonly traceback: string[] };

export interface Cell {
  readonly cell_type: 'code' | 'markdown' | 'raw';
  readonly id: string;
  readonly metadata: object;
  readonly source: string;
  /** Images pasted into a text cell, by name. */
  readonly attachments?: Readonly<Record<string, Bundle>>;
  /** Code cells have these two; the count is null until the cell has run. */
  readonly execution_count?: number | null;
  readonly outputs?: readonly Output[];
}

export interface Notebook {
  readonly cells: readonly Cell[];
  readonly metadata: object;
}

/** Jupyter stores a text as one string, or as a list of its lines. */
const textSchema = z.union([z.string(), z.array(z.string()).transform((lines) => lines.join(''))]);

const bundleSchema = z.record(z.string(), z.unknown()).transform((bundle): Bundle => {
  const forms = Object.entries(bundle).map(([type, form]) => [
    type,
    type.endsWith('json') ? form : textSchema.catch('').parse(form),
  ]);
  return Object.fromEntries(forms) as Bundle;
});

const outputSchema: z.ZodType<Output> = z.union([
  z.object({ output_type: z.literal('stream'), name: z.string(), text: textSchema }),
  z.object({ output_type: z.literal('error'), ename: z.string(), evalue: z.string(), traceback: z.array(z.string()) }),
  z.object({
    output_type: z.enum(['display_data', 'execute_result']).transform(() => 'display_data' as const),
    data: bundleSchema,
    metadata: z.looseObject({}).default({}),
  }),
]);

const UNREADABLE: Output = { output_type: 'stream', name: 'stderr', text: 'A stored output could not be read.\n' };

const cellSchema = z.object({
  cell_type: z.enum(['code', 'markdown', 'raw']),
  id: z.string().optional(),
  metadata: z.looseObject({}).default({}),
  source: z.union([z.string(), z.array(z.string())], 'expected a string or a list of strings'),
  attachments: z.record(z.string(), z.looseObject({})).optional(),
  // What an earlier run has left must not keep a notebook from running again.
  execution_count: z.number().nullable().catch(null),
  outputs: z.array(outputSchema.catch(UNREADABLE)).catch([]),
});

const notebookSchema = z.object({
  nbformat: z.literal(4, 'expected 4, the version of the notebook format that can be read'),
  metadata: z.looseObject({ kernelspec: z.looseObject({ language: z.string().optional() }).optional() }).default({}),
  cells: z.array(cellSchema),
});

/** Cells keep their ids, so that a refreshed notebook differs little from the last one. */
function withIds(cells: z.infer<typeof cellSchema>[]): Cell[] {
  const taken = new Set(cells.map(({ id }) => id));
  const newId = (number: number): string => {
    while (taken.has(`cell-${number}`)) number++;
    taken.add(`cell-${number}`);
    return `cell-${number}`;
  };
  return cells.map(({ cell_type, id = '', metadata, source, attachments, execution_count, outputs }, index) => ({
    cell_type,
    id: /^[\w-]{1,64}$/.test(id) && cells.findIndex((cell) => cell.id === id) === index ? id : newId(index + 1),
    metadata,
    source: [source].flat().join('').replace(/\r\n?/g, '\n'),
    ...(cell_type === 'code' ? { execution_count, outputs } : { attachments }),
  }));
}

function parseNotebook(text: string): Notebook {
  const { data, error } = notebookSchema.safeParse(parseJson(text));
  if (error) {
    const [{ path, message }] = error.issues;
    throw new InputError(`Not a notebook: ${toDotPath(path) || 'the top level'}: ${message}.`);
  }
  const language = data.metadata.kernelspec?.language ?? KERNELSPEC.language;
  if (!/^(type|java)script$/i.test(language)) throw new InputError(`This is a ${language} notebook, not TypeScript.`);
  return {
    cells: withIds(data.cells),
    metadata: { ...data.metadata, kernelspec: KERNELSPEC, language_info: LANGUAGE_INFO },
  };
}

/** Reads a notebook, with the outputs that are stored in it. */
export function readStoredNotebook(path: string): Notebook {
  return at(path, () => parseNotebook(readText(path)));
}

export function withoutOutputs(notebook: Notebook): Notebook {
  const clear = (cell: Cell): Cell =>
    cell.cell_type === 'code' ? { ...cell, execution_count: null, outputs: [] } : cell;
  return { ...notebook, cells: notebook.cells.map(clear) };
}

/** Reads a notebook, leaving out the outputs of earlier runs. */
export function readNotebook(path: string): Notebook {
  return withoutOutputs(readStoredNotebook(path));
}

/** The forms of every rich output of a notebook, in order. */
export function bundlesOf({ cells }: Notebook): Bundle[] {
  return cells.flatMap(({ outputs = [] }) => outputs.flatMap((output) => ('data' in output ? [output.data] : [])));
}
