// Prepares an executed notebook to be committed.
import { homedir } from 'node:os';
import { parse } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Figure } from '../../figures/figure.js';
import { packagePath } from '../../node/package-root.js';
import { bundlesOf, type Notebook, type Output } from '../ipynb-read.js';
import { FIGURE_MIME } from '../../views/mime.js';
import { figuresToPng } from './pictures.js';

/** A small palette and short numbers keep the committed notebooks small. */
const PREVIEW_COLOURS = 128;
const FIGURE_DIGITS = 6;

function mapLeaves<Value>(value: Value, change: (leaf: unknown) => unknown): Value {
  return JSON.parse(JSON.stringify(value), (_, leaf) => change(leaf)) as Value;
}

function shortenNumber(value: unknown): unknown {
  return typeof value === 'number' && !Number.isInteger(value) ? Number(value.toPrecision(FIGURE_DIGITS)) : value;
}

/** Writes the folders of this computer as a reader on another would understand them. */
export function withoutLocalPaths(text: string): string {
  const folders = [
    [process.cwd(), '.'],
    [packagePath('.'), 'stickslip'],
    [homedir(), '~'],
  ];
  return folders
    .filter(([folder]) => folder !== parse(folder).root)
    .sort(([a], [b]) => b.length - a.length)
    .flatMap(([folder, name]) => [pathToFileURL(folder).href, folder].map((spelling) => [spelling, name]))
    .reduce((result, [spelling, name]) => {
      const literal = spelling.replace(/[^\w/]/g, '\\$&');
      return result.replace(new RegExp(`(?<![\\w/+])${literal}(?![\\w-])`, 'g'), name);
    }, text);
}

/** An executed notebook made fit to commit: a picture beside each figure for code hosts, short numbers, no paths. */
export async function forCommitting(notebook: Notebook): Promise<Notebook> {
  const figures = bundlesOf(notebook).flatMap((bundle) => (bundle[FIGURE_MIME] as Figure | undefined) ?? []);
  const pictures = await figuresToPng(figures, { colours: PREVIEW_COLOURS });

  function prepare(original: Output): Output {
    const output = mapLeaves(original, (leaf) => (typeof leaf === 'string' ? withoutLocalPaths(leaf) : leaf));
    if (output.output_type !== 'display_data' || !output.data[FIGURE_MIME]) return output;
    const figure = mapLeaves(output.data[FIGURE_MIME], shortenNumber);
    const picture = pictures.shift()?.toString('base64');
    return { ...output, data: { ...output.data, [FIGURE_MIME]: figure, 'image/png': picture } };
  }

  return { ...notebook, cells: notebook.cells.map((cell) => ({ ...cell, outputs: cell.outputs?.map(prepare) })) };
}
