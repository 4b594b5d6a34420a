import type { Figure } from '../../figures/figure.js';
import { type Bundle, FIGURE_MIME } from '../mime.js';

/** Set by `stickslip lab`: the address from which Jupyter's page can load the script that draws figures. */
export const PLOT_SCRIPT_VARIABLE = 'STICKSLIP_PLOT_SCRIPT';

const PLOTLY_DEFAULT_HEIGHT = 450;

export function heightOf({ layout }: Figure): number {
  return Number(layout?.height) || PLOTLY_DEFAULT_HEIGHT;
}

/** A copy that survives JSON, which would make objects of typed arrays. */
export function plainFigure({ data, layout }: Figure): Figure {
  const json = JSON.stringify({ data, layout }, (_, value: unknown) =>
    ArrayBuffer.isView(value) ? Array.from(value as Float64Array) : value,
  );
  return JSON.parse(json) as Figure;
}

/** The element that plot-element.ts draws a plain figure in. Its height is set, so the page does not jump. */
export function figureHtml(figure: Figure): string {
  const json = JSON.stringify(figure).replaceAll('<', '\\u003c');
  return (
    `<stickslip-plot style="display:block;height:${heightOf(figure)}px">` +
    `<script type="application/json">${json}</script></stickslip-plot>`
  );
}

export function figureBundle(original: Figure): Bundle {
  const figure = plainFigure(original);
  const title = figure.layout.title?.text?.replace(/<[^>]*>/g, '');
  const script = process.env[PLOT_SCRIPT_VARIABLE];
  return {
    [FIGURE_MIME]: figure,
    // Jupyter does not know plotly's type without an extension, but all its front ends run the scripts in HTML.
    ...(script && { 'text/html': `${figureHtml(figure)}<script>import(${JSON.stringify(script)})</script>` }),
    'text/plain': title ? `Figure: ${title}` : 'Figure',
  };
}
