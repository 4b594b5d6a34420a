// Turns cells and their outputs into HTML.
import { stripVTControlCharacters } from 'node:util';
import type { Figure } from '../../figures/figure.js';
import type { Cell, Output } from '../ipynb-read.js';
import { type Bundle, EXPLORER_MIME, FIGURE_MIME } from '../../views/mime.js';
import { explorerHtml } from '../../views/explorer.js';
import { figureHtml } from '../../views/figure.js';
import { escapeHtml } from '../../runtime/html.js';
import { codeHtml, type LinkResolver, markdownHtml } from './markdown.js';

function textHtml(text: string, kind: string): string {
  return `<pre class="${kind}">\n${escapeHtml(stripVTControlCharacters(text))}</pre>`;
}

function imageHtml(type: string, base64: string): string {
  return `<img alt="" src="data:${type};base64,${escapeHtml(base64)}">`;
}

/** The richest form of an output that a page can show. HTML that a cell made on purpose is kept as it is. */
function bundleHtml(bundle: Bundle, resolveLink: LinkResolver): string {
  if (EXPLORER_MIME in bundle) return explorerHtml(bundle[EXPLORER_MIME] as object);
  if (FIGURE_MIME in bundle) return figureHtml(bundle[FIGURE_MIME] as Figure);
  const forms = bundle as Partial<Record<string, string>>;
  const prose = forms['text/markdown'] ?? forms['text/latex'];
  const svg = forms['image/svg+xml'];
  const picture = ['image/png', 'image/jpeg', 'image/gif'].find((type) => type in forms);
  if (forms['text/html'] !== undefined) return forms['text/html'];
  if (prose !== undefined) return `<div class="prose">${markdownHtml(prose, resolveLink)}</div>`;
  if (svg !== undefined) return imageHtml('image/svg+xml', Buffer.from(svg).toString('base64'));
  if (picture) return imageHtml(picture, String(forms[picture]));
  return textHtml(forms['text/plain'] ?? `(An output of type ${Object.keys(bundle).join(', ')})`, 'stdout');
}

function outputHtml(output: Output, resolveLink: LinkResolver): string {
  switch (output.output_type) {
    case 'stream':
      return textHtml(output.text, output.name === 'stderr' ? 'stderr' : 'stdout');
    case 'error':
      return textHtml(output.traceback.join('\n'), 'error');
    case 'display_data':
      return bundleHtml(output.data, resolveLink);
  }
}

function contentsHtml({ cell_type, source, outputs = [] }: Cell, resolveLink: LinkResolver): string {
  if (!source.trim()) return '';
  if (cell_type === 'markdown') return `<section class="prose">${markdownHtml(source, resolveLink)}</section>`;
  if (cell_type === 'raw') return textHtml(source, 'stdout');
  const shown = outputs.map((output) => `<div class="output">${outputHtml(output, resolveLink)}</div>`);
  return `<section class="cell">${codeHtml(source, 'typescript')}\n${shown.join('\n')}</section>`;
}

/** A cell tagged `solution` is folded. */
export function cellHtml(cell: Cell, resolveLink: LinkResolver): string {
  const { tags } = cell.metadata as { tags?: unknown };
  const html = contentsHtml(cell, resolveLink);
  const isFolded = Array.isArray(tags) && tags.includes('solution');
  return isFolded ? `<details class="solution"><summary>Solution</summary>${html}</details>` : html;
}
