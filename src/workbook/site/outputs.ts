// Turns the outputs of cells into HTML, when a page is written and when a cell has run in it.
import type { Figure } from '../../figures/figure.js';
import type { Output } from '../ipynb-read.js';
import { ALGORITHM_NAMES, filesOf } from '../../views/algorithm.js';
import { ALGORITHM_MIME, type Bundle, EXPLORER_MIME, FIGURE_MIME } from '../../views/mime.js';
import { explorerHtml } from '../../views/explorer.js';
import { figureHtml } from '../../views/figure.js';
import { escapeHtml } from '../../runtime/html.js';
import { buttonHtml } from '../live/controls.js';
import { codeHtml, type LinkResolver, markdownHtml } from './markdown.js';

/** What colours the text of a terminal, or moves its cursor. */
const TERMINAL_CODE = /(?!\s)\p{Cc}\[[\d;?]*[A-Za-z]/gu;

export function textHtml(text: string, kind: string): string {
  return `<pre class="${kind}">\n${escapeHtml(text.replace(TERMINAL_CODE, ''))}</pre>`;
}

function imageHtml(data: string): string {
  return `<img alt="" src="data:${escapeHtml(data)}">`;
}

/** The source is that of this build, whichever build the output was stored by. */
function algorithmHtml(bundle: Bundle): string | undefined {
  const name = ALGORITHM_NAMES.find((each) => each === (bundle[ALGORITHM_MIME] as { name?: string } | undefined)?.name);
  if (!name) return undefined;
  const files = filesOf(name);
  const button = buttonHtml('edit-algorithm', 'Edit this algorithm', `data-algorithm="${name}"`);
  const listing = codeHtml(files.map(({ text }) => text).join('\n'), 'typescript');
  return `<figure class="algorithm">
<figcaption><span>${files.map(({ path }) => `<code>${path}</code>`).join(' ')}</span>${button}</figcaption>
<div tabindex="0" role="region" aria-label="The source of ${name}">${listing}</div>
</figure>`;
}

/** The richest form of an output that a page can show. HTML that a cell made on purpose is kept as it is. */
function bundleHtml(bundle: Bundle, resolveLink: LinkResolver): string {
  const algorithm = algorithmHtml(bundle);
  if (algorithm) return algorithm;
  if (EXPLORER_MIME in bundle) return explorerHtml(bundle[EXPLORER_MIME] as object);
  if (FIGURE_MIME in bundle) return figureHtml(bundle[FIGURE_MIME] as Figure);
  const forms = bundle as Partial<Record<string, string>>;
  const prose = forms['text/markdown'] ?? forms['text/latex'];
  const svg = forms['image/svg+xml'];
  const picture = ['image/png', 'image/jpeg', 'image/gif'].find((type) => type in forms);
  if (forms['text/html'] !== undefined) return forms['text/html'];
  if (prose !== undefined) return `<div class="prose">${markdownHtml(prose, resolveLink)}</div>`;
  if (svg !== undefined) return imageHtml(`image/svg+xml,${encodeURIComponent(svg)}`);
  if (picture) return imageHtml(`${picture};base64,${forms[picture]}`);
  return textHtml(forms['text/plain'] ?? `(An output of type ${Object.keys(bundle).join(', ')})`, 'stdout');
}

export function outputHtml(output: Output, resolveLink: LinkResolver): string {
  switch (output.output_type) {
    case 'stream':
      return textHtml(output.text, output.name === 'stderr' ? 'stderr' : 'stdout');
    case 'error':
      return textHtml(output.traceback.join('\n'), 'error');
    case 'display_data':
      return bundleHtml(output.data, resolveLink);
  }
}
