// An explorer as the output of a notebook cell.
import type { Figure } from '../figures/figure.js';
import { type Bundle, EXPLORER_MIME } from './mime.js';
import { dataScript, figureBundle, scriptTag } from './figure.js';

/** The element that explorer/element.ts defines. */
export function explorerHtml(encoded: object): string {
  return `<stickslip-explorer>${dataScript(encoded)}</stickslip-explorer>`;
}

/** A viewer that cannot load our scripts shows the `preview`. Jupyter must not be offered it, or it might prefer it. */
export function explorerBundle(encoded: object, preview: Figure): Bundle {
  const scripts = scriptTag('plot-element.js', 'explorer.js');
  const still = figureBundle(preview);
  if (!scripts) return { ...still, [EXPLORER_MIME]: encoded };
  return { 'text/html': explorerHtml(encoded) + scripts, 'text/plain': still['text/plain'] };
}
