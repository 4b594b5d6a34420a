// A solution as the output of a notebook cell: its summary, and its diagnostics.
import { escapeHtml } from '../runtime/html.js';
import { textOf } from '../runtime/warnings.js';
import type { Solution } from '../solve/solution.js';
import type { Bundle } from './mime.js';
import { linesText, summaryLines } from './summary.js';

// Inline, since Jupyter drops style sheets from notebooks that were run elsewhere.
const NAME_STYLE = 'text-align:left;font-weight:600;white-space:pre;border-bottom:none';
const VALUE_STYLE = 'text-align:left;border-bottom:none';
const WARNING_STYLE = 'margin:0.4rem 0;padding-left:0.6rem;border-left:4px solid #e69f00';

export function solutionBundle(solution: Solution): Bundle {
  const lines = summaryLines(solution);
  const rows = lines.map(
    ([name, value]) =>
      `<tr><th style="${NAME_STYLE}">${escapeHtml(name)}</th><td style="${VALUE_STYLE}">${escapeHtml(value)}</td></tr>`,
  );
  const warnings = solution.diagnostics.map((each) => `${each.code}: ${textOf(each)}`);
  const paragraphs = warnings.map((text) => `<p style="${WARNING_STYLE}">${escapeHtml(text)}</p>`);
  return {
    'text/html': `<div class="tex2jax_ignore mathjax_ignore"><table>${rows.join('')}</table>${paragraphs.join('')}</div>`,
    'text/plain': [linesText(lines), ...warnings].join('\n'),
  };
}
