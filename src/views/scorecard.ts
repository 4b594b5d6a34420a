// A scorecard as HTML and as plain text.
import type { Claim, Scorecard, ScoreRow } from '../studies/scorecard.js';
import { type Bundle, SCORECARD_MIME } from './mime.js';
import { type Column, type Entry, formatNumber, gridHtml, gridText } from './grid.js';
import { escapeHtml } from '../runtime/html.js';
import { type Standing, standingOf, tallyOf } from './tally.js';

const MAX_ROWS_UNFOLDED = 12;

// Tints of a colour-blind-safe palette. They are translucent, to suit dark themes too.
const TINTS: Partial<Record<Standing, string>> = {
  exact: 'rgba(0,158,115,0.25)',
  close: 'rgba(86,180,233,0.25)',
  differs: 'rgba(213,94,0,0.25)',
  fitted: 'rgba(240,228,66,0.4)',
};

/** Text on the colour of a standing. */
export function tinted(text: string, standing: Standing): Entry {
  return { text, style: TINTS[standing] && `background-color:${TINTS[standing]}` };
}

/** Our value is shown to no fewer digits than the paper prints. */
function formatLike(published: number, value: number | null): string {
  const printedDigits = Math.abs(published).toExponential().split('e')[0].replace('.', '').length;
  return value === null ? '' : formatNumber(value, Math.min(Math.max(4, printedDigits), 10));
}

function columnOf<Item>(
  items: readonly Item[],
  title: string,
  entryOf: (item: Item) => string | Entry,
  align: Column['align'] = 'left',
): Column {
  const entries = items.map(entryOf).map((entry) => (typeof entry === 'string' ? { text: entry } : entry));
  return { title, align, entries };
}

/** A column that names the paper, where there is more than one. */
function paperColumn(items: readonly (ScoreRow | Claim)[]): Column[] {
  return new Set(items.map(({ paper }) => paper)).size > 1 ? [columnOf(items, 'paper', ({ paper }) => paper)] : [];
}

function rowColumns(rows: readonly ScoreRow[], notes: readonly string[]): Column[] {
  const noteNumber = ({ note }: ScoreRow): string => (note ? String(notes.indexOf(note) + 1) : '');
  return [
    ...paperColumn(rows),
    columnOf(rows, 'table', (row) => row.table),
    columnOf(rows, 'case', (row) => row.case),
    columnOf(rows, 'quantity', (row) => row.quantity),
    columnOf(rows, 'published', (row) => formatLike(row.published, row.published), 'right'),
    columnOf(rows, 'ours', (row) => formatLike(row.published, row.ours), 'right'),
    ...(rows.some(({ trueError }) => trueError !== undefined)
      ? [columnOf(rows, 'true error', (row) => row.trueError?.toExponential(0) ?? '', 'right')]
      : []),
    columnOf(rows, 'verdict', (row) => tinted(row.fitted ? `fitted (${row.verdict})` : row.verdict, standingOf(row))),
    ...(notes.length > 0 ? [columnOf(rows, 'note', noteNumber, 'right')] : []),
  ];
}

function claimColumns(claims: readonly Claim[]): Column[] {
  return [
    ...paperColumn(claims),
    columnOf(claims, 'claim', ({ claim }) => claim),
    columnOf(claims, 'verdict', ({ holds }) => (holds ? tinted('holds', 'exact') : tinted('does not hold', 'differs'))),
    columnOf(claims, 'evidence', ({ evidence }) => evidence),
  ];
}

/** The rows that were run, and their notes: many rows share a note, so each is given once and cited by number. */
function listing(rows: readonly ScoreRow[]): { listed: ScoreRow[]; notes: string[] } {
  const listed = rows.filter(({ verdict }) => verdict !== 'skipped');
  return { listed, notes: [...new Set(listed.map(({ note }) => note).filter(Boolean))] };
}

function rowsHtml(rows: readonly ScoreRow[]): string {
  if (rows.length === 0) return '';
  const { listed, notes } = listing(rows);
  const summary = tallyOf(rows);
  if (listed.length === 0) return `<p>${summary}</p>`;
  const noteItems = notes.map((note) => `<li>${escapeHtml(note)}</li>`).join('');
  return (
    `<details${listed.length > MAX_ROWS_UNFOLDED ? '' : ' open'}>` +
    `<summary style="display:list-item;cursor:pointer">${summary}</summary>` +
    `${gridHtml(rowColumns(listed, notes))}${noteItems && `<ol>${noteItems}</ol>`}</details>`
  );
}

export function scorecardHtml({ rows, claims }: Scorecard): string {
  const claimsHtml = claims.length > 0 ? gridHtml(claimColumns(claims)) : '';
  return `<div class="scorecard tex2jax_ignore mathjax_ignore">${rowsHtml(rows)}${claimsHtml}</div>`;
}

export function scorecardText({ rows, claims }: Scorecard): string {
  const { listed, notes } = listing(rows);
  return [
    rows.length > 0 && tallyOf(rows),
    listed.length > 0 && gridText(rowColumns(listed, notes)),
    notes.map((note, i) => `${i + 1}. ${note}`).join('\n'),
    claims.length > 0 && gridText(claimColumns(claims)),
  ]
    .filter(Boolean)
    .join('\n\n');
}

export function scorecardBundle({ rows, claims }: Scorecard): Bundle {
  const card = { rows, claims };
  return { [SCORECARD_MIME]: card, 'text/html': scorecardHtml(card), 'text/plain': scorecardText(card) };
}
