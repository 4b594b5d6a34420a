// The symbols in the headings of a published table. Between dollar signs stands a letter, perhaps with a subscript.
import { escapeHtml } from '../runtime/html.js';

const SYMBOL = /\$(\p{L})(?:_\{?([\p{L}\d]+)\}?)?\$/gu;

/** Plain HTML, which needs no typesetter and so looks the same in a page, in Jupyter and in Markdown. */
export function symbolsHtml(text: string): string {
  // A single letter is a variable, and a word or a number is upright.
  const styled = (name: string): string => (/^\p{L}$/u.test(name) ? `<i>${name}</i>` : name);
  return escapeHtml(text).replace(SYMBOL, (_, letter: string, index?: string) =>
    index ? `${styled(letter)}<sub>${styled(index)}</sub>` : styled(letter),
  );
}

export function symbolsText(text: string): string {
  return text.replace(SYMBOL, (_, letter: string, index?: string) => (index ? `${letter}_${index}` : letter));
}
