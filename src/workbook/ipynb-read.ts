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

const cellSchema = z.object({
  cell_type: z.enum(['code', 'markdown', 'raw']),
  id: z.string().optional(),
  metadata: z.looseObject({}).default({}),
  source: z.union([z.string(), z.array(z.string())], 'expected a string or a list of strings'),
  attachments: z.record(z.string(), z.looseObject({})).optional(),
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
  return cells.map(({ cell_type, id = '', metadata, source, attachments }, index) => ({
    cell_type,
    id: /^[\w-]{1,64}$/.test(id) && cells.findIndex((cell) => cell.id === id) === index ? id : newId(index + 1),
    metadata,
    source: [source].flat().join('').replace(/\r\n?/g, '\n'),
    ...(cell_type === 'code' ? { execution_count: null, outputs: [] } : { attachments }),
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

/** Reads a notebook, leaving out the outputs of earlier runs. */
export function readNotebook(path: string): Notebook {
  return at(path, () => parseNotebook(readText(path)));
}

/** The forms of every rich output of a notebook, in order. */
export function bundlesOf({ cells }: Notebook): Bundle[] {
  return cells.flatMap(({ outputs = [] }) => outputs.flatMap((output) => ('data' in output ? [output.data] : [])));
}
