// Lays out columns of text as an HTML table or as aligned plain text.
import { escapeHtml } from '../runtime/html.js';

export interface Entry {
  readonly text: string;
  /** CSS for the entry. It goes inline, since Jupyter drops style sheets from notebooks that were run elsewhere. */
  readonly style?: string;
}

export interface Column {
  readonly title: string;
  readonly align: 'left' | 'right';
  readonly entries: readonly Entry[];
}

/** Integers in full, other numbers to `digits` significant digits. */
export function formatNumber(value: number, digits: number = 4): string {
  if (Number.isSafeInteger(value) || !Number.isFinite(value)) return String(value);
  const size = Math.abs(value);
  const rounded = Number(value.toPrecision(digits));
  if (size < 1e-3 || size >= 1e6) return rounded.toExponential();
  return size >= 10 ** digits ? value.toFixed(0) : String(rounded);
}

function mapRows<Row>(columns: readonly Column[], makeRow: (entries: Entry[]) => Row): Row[] {
  return (columns[0]?.entries ?? []).map((_, row) => makeRow(columns.map(({ entries }) => entries[row])));
}

/** Keeps a short entry, and a number such as 5e-4, on one line. */
function unbroken(text: string): string {
  const whole = /^(?=.* ).{1,10}$|(?<!\S)\(?[\d.]+e-\d+\S*(?=\s)|(?<=\s)\(?[\d.]+e-\d+\S*/g;
  return escapeHtml(text).replace(whole, '<span style="white-space:nowrap">$&</span>');
}

/** An HTML table that scrolls sideways when it is wider than the page. */
export function gridHtml(columns: readonly Column[]): string {
  const cell = (tag: string, { text, style }: Entry, column: number): string =>
    `<${tag} style="text-align:${columns[column].align}${style ? `;${style}` : ''}">${unbroken(text)}</${tag}>`;
  const head = columns.map(({ title }, column) => cell('th', { text: title }, column)).join('');
  const body = mapRows(columns, (entries) => `<tr>${entries.map((entry, i) => cell('td', entry, i)).join('')}</tr>`);
  // The two other classes keep Jupyter from reading dollar signs as TeX.
  return (
    '<div class="grid tex2jax_ignore mathjax_ignore" style="overflow-x:auto">' +
    `<table><thead><tr>${head}</tr></thead><tbody>${body.join('')}</tbody></table></div>`
  );
}

/** The same table in aligned plain text. */
export function gridText(columns: readonly Column[]): string {
  const widths = columns.map(({ title, entries }) =>
    entries.reduce((width, { text }) => Math.max(width, text.length), title.length),
  );
  const line = (entries: Entry[]): string =>
    entries
      .map(({ text }, i) => (columns[i].align === 'right' ? text.padStart(widths[i]) : text.padEnd(widths[i])))
      .join('  ')
      .trimEnd();
  return [line(columns.map(({ title }) => ({ text: title }))), ...mapRows(columns, line)].join('\n');
}
