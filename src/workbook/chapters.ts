// Finds the notebooks of a workbook, and reads their titles and summaries.
import { existsSync, readdirSync, realpathSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { packagePath } from '../node/package-root.js';
import { InputError } from '../runtime/errors.js';
import { type Notebook, readStoredNotebook } from './ipynb-read.js';

/** A notebook as a part of the workbook. */
export interface Chapter {
  readonly path: string;
  /** The file's name without its extension, which also names its page. */
  readonly name: string;
  /** Its first heading and the paragraph after that, as Markdown. */
  readonly title: string;
  readonly summary: string;
  readonly notebook: Notebook;
}

const NOTEBOOK_FOLDER = 'notebooks';

/** The current folder's notebooks/. Commands that change notebooks insist on it, so as to leave the package alone. */
export function ownNotebookFolder(): string {
  if (existsSync(NOTEBOOK_FOLDER)) return NOTEBOOK_FOLDER;
  throw new InputError(`There is no ${NOTEBOOK_FOLDER}/ folder here. Make a workbook with: stickslip init DIR`);
}

function notebooksIn(folder: string): string[] {
  if (!existsSync(folder)) return [];
  const names = readdirSync(folder).filter((name) => name.endsWith('.ipynb') && !name.startsWith('.'));
  return names.sort(new Intl.Collator('en', { numeric: true }).compare).map((name) => join(folder, name));
}

/** The notebooks of the current folder or, if it has none and they are only to be read, those of the package. */
export function defaultNotebooks({ toChange }: { readonly toChange: boolean }): string[] {
  const folders = toChange ? [ownNotebookFolder()] : [NOTEBOOK_FOLDER, packagePath(NOTEBOOK_FOLDER)];
  const paths = folders.map(notebooksIn).find((found) => found.length > 0);
  if (paths) return paths;
  throw new InputError(`There are no .ipynb files in ${NOTEBOOK_FOLDER}/. Name the notebooks to run.`);
}

function readChapter(path: string): Chapter {
  const notebook = readStoredNotebook(path);
  const name = basename(path).replace(/\.ipynb$/i, '');
  const prose = notebook.cells.filter((cell) => cell.cell_type === 'markdown').map((cell) => cell.source);
  const [, title = name, rest = ''] = /^# +(.+)([^]*)/m.exec(prose.join('\n\n')) ?? [];
  const [paragraph] = rest.trim().split(/\n\s*\n/);
  return { path, name, title: title.trim(), summary: paragraph.startsWith('#') ? '' : paragraph, notebook };
}

/** Reads every notebook before any is run, and checks that nothing written to `out` would overwrite what is needed. */
export function readChapters(paths: readonly string[], out: string): Chapter[] {
  const chapters = paths.map(readChapter);
  const owners = new Map([['index', 'the index']]);
  for (const { path, name } of chapters) {
    const owner = owners.get(name.toLowerCase());
    if (owner) throw new InputError(`${path}: Its page would have the same name as that of ${owner}. Rename it.`);
    owners.set(name.toLowerCase(), path);
    if (existsSync(out) && realpathSync(out) === realpathSync(dirname(path))) {
      throw new InputError(`${path}: Writing to ${out} would overwrite it. Choose another --out, or use --update.`);
    }
  }
  return chapters;
}
