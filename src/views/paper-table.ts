// A published table, with our line beneath each of its lines, as HTML and as plain text.
import { escapeHtml } from '../runtime/html.js';
import type { Heading, PaperTable } from '../studies/paper-table.js';
import { type Column, gridText } from './grid.js';
import type { Bundle } from './mime.js';
import { symbolsHtml, symbolsText } from './symbols.js';
import {
  type CellEntries,
  changesText,
  entriesOf,
  legendOf,
  type OurNumber,
  oursText,
  SIGNS,
} from './table-entries.js';
import { TINTS } from './tally.js';

// Styles go inline, since Jupyter drops style sheets from notebooks that were run elsewhere.
const CELL = 'white-space:nowrap;padding:0.15em 0.45em';
const NO_RULE = 'border-bottom:none';
const FAINT = 'opacity:0.7;font-size:0.85em';

function groupHtml({ group = '', isOwn }: Heading): string {
  return isOwn ? escapeHtml(group) : symbolsHtml(group);
}

function headHtml(columns: readonly Heading[]): string {
  const titles = columns.map(
    ({ title }) => `<th style="text-align:left;padding:0.15em 0.45em">${symbolsHtml(title)}</th>`,
  );
  const titleRow = `<tr><th colspan="2"></th>${titles.join('')}</tr>`;
  if (columns.every(({ group }) => !group)) return titleRow;

  const groups = columns.flatMap((column, k) => {
    if (k > 0 && columns[k - 1].group === column.group) return [];
    const end = columns.findIndex((other, j) => j > k && other.group !== column.group);
    const span = (end < 0 ? columns.length : end) - k;
    return `<th colspan="${span}" style="text-align:left;padding:0.15em 0.45em;${NO_RULE}">${groupHtml(column)}</th>`;
  });
  return `<tr><th colspan="2" style="${NO_RULE}"></th>${groups.join('')}</tr>${titleRow}`;
}

/** A size that agrees has its sign and no colour, which is kept for results. */
function numberHtml({ text, verdict, isSize }: OurNumber): string {
  if (!verdict) return text;
  const tint = isSize && verdict === 'exact' ? '' : `background-color:${TINTS[verdict]};`;
  return `<span title="${verdict}" style="${tint}padding:0.1em 0">${text}<span style="font-size:0.8em">${SIGNS[verdict]}</span></span>`;
}

function oursHtml({ ours, letters, remark }: CellEntries): string {
  const after = remark && ` <span style="${FAINT}">(${escapeHtml(remark)})</span>`;
  // Numbers of one verdict share its sign, which keeps a wide table on the page.
  const isAlike = ours.length > 0 && ours.every(({ verdict }) => verdict === ours[0].verdict);
  const numbers = isAlike ? [{ ...ours[0], text: ours.map(({ text }) => text).join('/') }] : ours;
  // The raised letters of plain text are too small to tell apart.
  const marks = letters && `<sup>${letters.normalize('NFKC')}</sup>`;
  return numbers.map(numberHtml).join('/') + marks + after;
}

function bodyHtml(table: PaperTable): string {
  const rows = entriesOf(table).map(({ source, cells }, k) => {
    const line = table.lines[k];
    const opensGroup = line.group && line.group !== table.lines[k - 1]?.group;
    const width = table.columns.length + 2;
    const published = cells.map((cell) => `<td style="text-align:left;${CELL};${NO_RULE}">${cell.published}</td>`);
    const ours = cells.map((cell) => `<td style="text-align:left;${CELL}">${oursHtml(cell)}</td>`);
    return (
      (opensGroup ? `<tr><th colspan="${width}" style="text-align:left">${groupHtml(line)}</th></tr>` : '') +
      `<tr><td rowspan="2" style="text-align:left;${CELL}">${symbolsHtml(line.title)}</td>` +
      `<td style="text-align:left;${CELL};${NO_RULE}"><span style="${FAINT}">paper</span></td>${published.join('')}</tr>` +
      `<tr><td style="text-align:left;${CELL}"><span style="${FAINT}">${source}</span></td>${ours.join('')}</tr>`
    );
  });
  return rows.join('');
}

export function paperTableHtml(table: PaperTable): string {
  const changes = changesText(table);
  return (
    '<div class="paper-table tex2jax_ignore mathjax_ignore">' +
    `<p><b>${escapeHtml(table.name)}.</b> ${symbolsHtml(table.caption)}${changes && ` <b>${escapeHtml(changes)}</b>`}</p>` +
    `<div style="overflow-x:auto"><table><thead>${headHtml(table.columns)}</thead><tbody>${bodyHtml(table)}</tbody></table></div>` +
    `<p style="${FAINT}">${escapeHtml(legendOf(table).join(' '))}</p></div>`
  );
}

/** The table with one title to a column, for formats that cannot join cells. `typeset` writes the symbols. */
export function flatColumns(table: PaperTable, typeset: (text: string) => string): Column[] {
  const entries = entriesOf(table);
  const titleOf = ({ group = '', title, isOwn }: Heading): string =>
    `${isOwn ? group : typeset(group)} ${typeset(title)}`.trim();
  const column = (title: string, align: Column['align'], texts: readonly string[][]): Column => ({
    title,
    align,
    entries: texts.flat().map((text) => ({ text })),
  });
  const labels = table.lines.map((line) => [titleOf(line), '']);
  const sources = entries.map(({ source }) => ['paper', source]);
  return [
    column('', 'left', labels),
    column('', 'left', sources),
    ...table.columns.map((heading, k) => {
      const texts = entries.map(({ cells }) => [cells[k].published, oursText(cells[k])]);
      return column(titleOf(heading), 'right', texts);
    }),
  ];
}

export function paperTableText(table: PaperTable): string {
  const caption = `${table.name}. ${symbolsText(table.caption)} ${changesText(table)}`.trim();
  return [caption, gridText(flatColumns(table, symbolsText)), legendOf(table).join(' ')].join('\n\n').trim();
}

export function paperTableBundle(table: PaperTable): Bundle {
  return { 'text/html': paperTableHtml(table), 'text/plain': paperTableText(table) };
}
