// A scorecard as HTML and as plain text.
import type { Claim, Scorecard, ScoreRow } from '../studies/scorecard.js';
import { type Bundle, SCORECARD_MIME } from './mime.js';
import { type Column, type Entry, gridHtml, gridText } from './grid.js';
import { escapeHtml } from '../runtime/html.js';
import { formatLike } from './table-entries.js';
import { standingOf, tallyOf, tinted, verdictOf } from './tally.js';

const MAX_ROWS_UNFOLDED = 12;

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

function verdictText({ verdict, fitted, inferred }: ScoreRow): string {
  if (fitted) return `fitted (${verdict})`;
  return inferred ? `${verdict} (inferred)` : verdict;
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
    columnOf(rows, 'verdict', (row) => tinted(verdictText(row), standingOf(row))),
    ...(rows.some(({ stored }) => stored) ? [columnOf(rows, 'run', (row) => (row.stored ? 'stored' : 'now'))] : []),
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

/** The verdict on each paper, and where the stored rows come from. */
function openingOf({ rows, findings = {}, storedBy }: Scorecard): string[] {
  const papers = Object.entries(findings);
  const verdicts = papers.map(([name, finding]) => {
    const own = rows.filter(({ paper }) => paper === name);
    return `${papers.length > 1 ? `${name}: ` : ''}${verdictOf(own, finding)}`;
  });
  const stored = rows.filter((row) => row.stored).length;
  const origin = `${stored} of the numbers, and the claims in part, rest on the stored full run of ${storedBy}.`;
  return storedBy ? [...verdicts, origin] : verdicts;
}

export function scorecardHtml(card: Scorecard): string {
  const { rows, claims } = card;
  const opening = openingOf(card).map((text) => `<p>${escapeHtml(text)}</p>`);
  const claimsHtml = claims.length > 0 ? gridHtml(claimColumns(claims)) : '';
  return `<div class="scorecard tex2jax_ignore mathjax_ignore">${opening.join('')}${rowsHtml(rows)}${claimsHtml}</div>`;
}

export function scorecardText(card: Scorecard): string {
  const { rows, claims } = card;
  const { listed, notes } = listing(rows);
  return [
    openingOf(card).join('\n'),
    rows.length > 0 && tallyOf(rows),
    listed.length > 0 && gridText(rowColumns(listed, notes)),
    notes.map((note, i) => `${i + 1}. ${note}`).join('\n'),
    claims.length > 0 && gridText(claimColumns(claims)),
  ]
    .filter(Boolean)
    .join('\n\n');
}

export function scorecardBundle({ rows, claims, findings, storedBy }: Scorecard): Bundle {
  const card = { rows, claims, findings, storedBy };
  return { [SCORECARD_MIME]: card, 'text/html': scorecardHtml(card), 'text/plain': scorecardText(card) };
}
