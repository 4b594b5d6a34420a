// Writes notebooks as .ipynb text.
import type { Notebook } from './ipynb-read.js';

/** The keys under which Jupyter keeps text as a list of lines, for the sake of diffs. */
const MULTILINE_KEY = /^(source|text|text\/.*)$/;

/** JSON as Jupyter lays it out, except that data such as a figure's take one line rather than a line per number. */
function layOut(value: unknown, indent: string, key: string = ''): string {
  if (typeof value !== 'object' || value === null || key.endsWith('+json')) {
    const isText = typeof value === 'string' && MULTILINE_KEY.test(key);
    return isText ? layOut(value.split(/(?<=\n)/), indent) : JSON.stringify(value);
  }
  const inner = `${indent} `;
  const block = (open: string, items: string[], close: string): string =>
    items.length === 0 ? open + close : `${open}\n${inner}${items.join(`,\n${inner}`)}\n${indent}${close}`;
  if (Array.isArray(value)) {
    const items = value.map((item) => layOut(item, inner));
    return block('[', items, ']');
  }
  const members = Object.entries(value)
    .filter(([, member]) => member !== undefined)
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([name, member]) =>
      name === 'metadata'
        ? `"metadata": ${JSON.stringify(member, null, 1).replaceAll('\n', `\n${inner}`)}`
        : `${JSON.stringify(name)}: ${layOut(member, inner, name)}`,
    );
  return block('{', members, '}');
}

/** The text of an .ipynb file, in version 4.5 of the format. */
export function serializeNotebook(notebook: Notebook): string {
  return `${layOut({ ...notebook, nbformat: 4, nbformat_minor: 5 }, '')}\n`;
}
