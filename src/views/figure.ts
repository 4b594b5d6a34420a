// A figure as HTML, and as the output of a notebook cell.
import type { Figure } from '../figures/figure.js';
import { host } from '../runtime/host.js';
import { addressCode } from './address.js';
import { type Bundle, FIGURE_MIME } from './mime.js';

/** Set by our kernel's specification: the address under which Jupyter's page finds the scripts that draw. */
export const SCRIPTS_VARIABLE = 'STICKSLIP_SCRIPTS';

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

export function dataScript(data: object): string {
  return `<script type="application/json">${JSON.stringify(data).replaceAll('<', '\\u003c')}</script>`;
}

/** Loads some of our scripts, where the front end has them. VS Code runs kernels without a server. */
export function scriptTag(...names: string[]): string | undefined {
  if (host.environmentVariable?.('VSCODE_PID')) return undefined;
  const folder = host.environmentVariable?.(SCRIPTS_VARIABLE);
  return folder && `<script>${names.map((name) => `import(${addressCode(`${folder}/${name}`)})`).join(';')}</script>`;
}

/** The element that plot-element.ts draws a plain figure in. Its height is set, so the page does not jump. */
export function figureHtml(figure: Figure): string {
  return `<stickslip-plot style="display:block;height:${heightOf(figure)}px">${dataScript(figure)}</stickslip-plot>`;
}

export function figureBundle(original: Figure): Bundle {
  const figure = plainFigure(original);
  const { text, subtitle } = figure.layout.title ?? {};
  const title = [text, subtitle?.text]
    .filter(Boolean)
    .join('. ')
    .replace(/<[^>]*>/g, '');
  const script = scriptTag('plot-element.js');
  return {
    [FIGURE_MIME]: figure,
    // Jupyter does not know plotly's type without an extension, but all its front ends run the scripts in HTML.
    ...(script && { 'text/html': figureHtml(figure) + script }),
    'text/plain': title ? `Figure: ${title}` : 'Figure',
  };
}
