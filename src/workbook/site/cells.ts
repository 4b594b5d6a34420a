// Turns the cells of a notebook into HTML.
import type { Cell } from '../ipynb-read.js';
import { cellFrameHtml } from '../live/controls.js';
import { codeHtml, type LinkResolver, markdownHtml } from './markdown.js';
import { outputHtml, textHtml } from './outputs.js';

function contentsHtml(
  { cell_type, id, source, outputs = [] }: Cell,
  number: number,
  resolveLink: LinkResolver,
): string {
  if (!source.trim()) return '';
  if (cell_type === 'markdown') return `<section class="prose">${markdownHtml(source, resolveLink)}</section>`;
  if (cell_type === 'raw') return textHtml(source, 'stdout');
  const shown = outputs.map((output) => `<div class="output">${outputHtml(output, resolveLink)}</div>`);
  return cellFrameHtml(id, number, codeHtml(source, 'typescript'), shown.join('\n'));
}

/** `number` is that of a code cell. A cell tagged `solution` is folded. */
export function cellHtml(cell: Cell, number: number, resolveLink: LinkResolver): string {
  const { tags } = cell.metadata as { tags?: unknown };
  const html = contentsHtml(cell, number, resolveLink);
  const isFolded = Array.isArray(tags) && tags.includes('solution');
  return isFolded ? `<details class="solution"><summary>Solution</summary>${html}</details>` : html;
}
