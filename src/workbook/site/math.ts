// Typesets the formulas in Markdown with KaTeX.
import katex from 'katex';
import { escapeHtml } from '../../runtime/html.js';

const CODE_OR_MATH = new RegExp(
  [
    /(?<fence>`+|~{3,})[^]*?(?<!`)\k<fence>(?!`)/, // code, in which a dollar sign starts no formula
    /\\[$`\\]/,
    /\$\$(?<display>[^]+?)\$\$/,
    /(?<environment>\\begin\{(?<name>[a-z]+\*?)\}[^]+?\\end\{\k<name>\})/,
    /\$(?<inline>(?:\\.|[^\\$`\n]|\n(?!\s*\n))+)\$(?!\d)/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'g',
);

// Characters for private use stand around the number of each formula.
const PLACEHOLDER = /\uE000(\d+)\uE001/g;
const TAG_OR_PLACEHOLDER = new RegExp(`<[^>]*>|${PLACEHOLDER.source}`, 'g');

/** Typesets the TeX in Markdown. As in Jupyter, it is set aside during `convert`, which would misread _, * and |. */
export function withMath(markdown: string, convert: (markdown: string) => string): string {
  const formulas: { tex: string; html: string }[] = [];
  const prose = markdown.replace(/[\uE000\uE001]/g, '').replace(CODE_OR_MATH, (match: string, ...rest: unknown[]) => {
    const { display, environment, inline } = rest.at(-1) as Partial<Record<string, string>>;
    const tex = display ?? environment ?? inline;
    if (tex === undefined) return match;
    const html = katex.renderToString(tex, { displayMode: inline === undefined, throwOnError: false, strict: false });
    return `\uE000${formulas.push({ tex, html }) - 1}\uE001`;
  });
  return convert(prose).replace(TAG_OR_PLACEHOLDER, (match: string, number: string | undefined) =>
    number === undefined
      ? match.replace(PLACEHOLDER, (_, inTag: string) => escapeHtml(formulas[Number(inTag)].tex))
      : formulas[Number(number)].html,
  );
}
