// A scorecard as a page of Markdown: each published table beside ours, the causes, the claims, and each paper's reading.
import { readPublished } from '../papers/published.js';
import { PAPERS } from '../papers/all.js';
import { tableBeside } from '../papers/scorecard.js';
import type { Scorecard, ScoreRow } from '../studies/scorecard.js';
import { countOf, MEANINGS, STANDINGS, tallyOf } from '../views/tally.js';

/** A note on more columns than this gives their number in place of their names. */
const MAX_COLUMNS_NAMED = 4;

const distinct = <Item>(items: readonly Item[]): Item[] => [...new Set(items)];

function markdownTable(titles: readonly string[], rows: readonly (readonly (string | number)[])[]): string {
  const line = (cells: (typeof rows)[number]): string =>
    `| ${cells.map((cell) => String(cell).replace(/[|*<]|(?<!\S)_/g, '\\$&')).join(' | ')} |`;
  return [titles, titles.map(() => '---'), ...rows].map(line).join('\n');
}

/** One line for each note, with the numbers that it speaks of. */
function causes(rows: readonly ScoreRow[]): string {
  const lines = distinct(rows.map(({ note }) => note).filter(Boolean)).map((note) => {
    const own = rows.filter((row) => row.note === note);
    const quantities = distinct(own.map(({ quantity }) => quantity));
    const named = quantities.length > MAX_COLUMNS_NAMED ? `${quantities.length} columns` : quantities.join(', ');
    const differing = own.filter(({ verdict }) => verdict === 'differs').length;
    return `- **${named}**${differing > 0 ? ` (${differing} of ${own.length} differ)` : ''}: ${note}`;
  });
  return lines.join('\n');
}

function tableSections(name: string, rows: readonly ScoreRow[]): string[] {
  return PAPERS.filter((paper) => paper.name === name).flatMap((paper) => {
    const own = rows.filter(({ quantity, ours }) => quantity in paper.measures && ours !== null);
    return distinct(own.map(({ table }) => table)).flatMap((title) => {
      const table = tableBeside(paper, own, title);
      const titles = table.columnNames();
      const lines = table.objects() as Record<string, string | undefined>[];
      const entries = lines.map((line) => titles.map((column) => line[column] ?? ''));
      return [`### ${title}`, markdownTable(titles, entries), causes(own.filter((row) => row.table === title))];
    });
  });
}

function paperSection(name: string, { rows, claims }: Scorecard): string[] {
  const [citation, ...reading] = readPublished(name, 'md')
    .trim()
    .split(/\n\n(?=### )/);
  const checks = claims.map(({ claim, holds, evidence }) => [claim, holds ? 'holds' : 'does not hold', evidence]);
  return [
    `## ${name}`,
    citation,
    `${tallyOf(rows)}.`,
    ...tableSections(name, rows),
    '### Claims',
    markdownTable(['Claim', 'Verdict', 'Evidence'], checks),
    ...reading,
  ];
}

/** `command` is the one that made the scorecard. */
export function reproductionPage({ rows, claims }: Scorecard, command: string): string {
  const cards = distinct(rows.map(({ paper }) => paper)).map((name) => ({
    name,
    rows: rows.filter(({ paper }) => paper === name),
    claims: claims.filter(({ paper }) => paper === name),
  }));
  const totals = cards.map((card) => [
    `[${card.name}](#${card.name})`,
    ...STANDINGS.map((standing) => countOf(card.rows, standing)),
    `${card.claims.filter(({ holds }) => holds).length} of ${card.claims.length}`,
  ]);
  const parts = [
    '# Reproduction',
    `This page is written by \`${command}\`. The published numbers are in \`data/published\`, and no solver reads them.`,
    markdownTable(['Paper', ...STANDINGS, 'claims that hold'], totals),
    markdownTable(['Verdict', 'Meaning'], Object.entries(MEANINGS)),
    'Each entry below reads "published → ours". In brackets stands the true error: the relative distance of that ' +
      "run's λ from a solution with a certificate of 1e-11. Rounding alone moves counts by a few units, and " +
      "BiCGSTAB's by a few per cent.",
    ...cards.flatMap((card) => paperSection(card.name, card)),
  ];
  return `${parts.filter(Boolean).join('\n\n')}\n`;
}
