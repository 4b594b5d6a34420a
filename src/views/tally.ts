// Counts the rows of a scorecard by their verdicts.
import { changesIn } from '../studies/paper-table.js';
import type { Scorecard, ScoreRow, Verdict } from '../studies/scorecard.js';
import type { Column, Entry } from './grid.js';

/** What a row is counted as: its verdict, unless it was fitted or is merely a size that agrees. */
export type Standing = Verdict | 'fitted' | 'size';

export const MEANINGS: Readonly<Record<Standing, string>> = {
  exact: 'a result that is equal to the digits printed',
  close: 'within 15 %, or within 2 for a count of steps; never for a size, or for the size of a set',
  differs: "anything else, or a run that never met the paper's rule",
  fitted: 'was looked at to pick a constant or a load, and so is not counted as reproduced',
  reconstructed: 'the benchmark had to be guessed, so the numbers are shown but not judged',
  size: 'the size of a mesh or a matrix, equal to the published one; it is no result',
  context: "a timing on the authors' computer, or a misprint",
  skipped: 'not run',
};

export const STANDINGS = Object.keys(MEANINGS) as Standing[];

// Tints of a colour-blind-safe palette. They are translucent, to suit dark themes too.
export const TINTS: Partial<Record<Standing, string>> = {
  exact: 'rgba(0,158,115,0.25)',
  close: 'rgba(86,180,233,0.25)',
  differs: 'rgba(213,94,0,0.25)',
  fitted: 'rgba(240,228,66,0.4)',
};

/** Text on the colour of a standing. */
export function tinted(text: string, standing: Standing): Entry {
  return { text, style: TINTS[standing] && `background-color:${TINTS[standing]}` };
}

export function standingOf({ verdict, fitted, kind }: ScoreRow): Standing {
  if (kind === 'size' && verdict === 'exact') return 'size';
  return fitted && verdict !== 'skipped' ? 'fitted' : verdict;
}

function countOf(rows: readonly ScoreRow[], standing: Standing): number {
  return rows.filter((row) => standingOf(row) === standing).length;
}

const WORDING: Partial<Record<Standing, string>> = {
  differs: 'differing',
  fitted: 'fitted (not counted as reproduced)',
  size: 'equal in size only',
  context: 'for context',
  skipped: 'skipped at this size',
};

/** The counts in one line. */
export function tallyOf(rows: readonly ScoreRow[]): string {
  const counts = STANDINGS.filter((standing) => countOf(rows, standing) > 0).map(
    (standing) => `${countOf(rows, standing)} ${WORDING[standing] ?? standing}`,
  );
  return `${rows.length} published ${rows.length === 1 ? 'number' : 'numbers'}: ${counts.join(', ')}`;
}

/** "85 of 189": the results that are exact or close and not fitted, and all results. */
export function reproducedOf(rows: readonly ScoreRow[]): string {
  const results = rows.filter(({ kind = 'result' }) => kind === 'result');
  return `${countOf(results, 'exact') + countOf(results, 'close')} of ${results.length}`;
}

/** A paper's verdict in two sentences. Its `finding` speaks of our own assumptions, and gives way to a reader's. */
export function verdictOf(rows: readonly ScoreRow[], finding: string): string {
  const changes = changesIn(rows);
  const second = changes.length > 0 ? `These assumptions were changed: ${changes.join('; ')}.` : finding;
  return `${reproducedOf(rows)} published results reproduce. ${second}`;
}

/** One line for each paper: the results that reproduce, the numbers of each standing that occurs, and the claims. */
export function summaryColumns(byPaper: ReadonlyMap<string, Scorecard>): Column[] {
  const cards = [...byPaper.values()];
  const column = (title: string, entryOf: (card: Scorecard) => Entry): Column => ({
    title,
    align: 'right',
    entries: cards.map(entryOf),
  });
  const standings = STANDINGS.filter((standing) => cards.some(({ rows }) => countOf(rows, standing) > 0));
  return [
    { title: 'paper', align: 'left', entries: [...byPaper.keys()].map((text) => ({ text })) },
    column('results reproduced', ({ rows }) => ({ text: reproducedOf(rows), style: 'font-weight:600' })),
    ...standings.map((standing) =>
      column(standing, ({ rows }) => {
        const count = countOf(rows, standing);
        return count > 0 ? tinted(String(count), standing) : { text: '0' };
      }),
    ),
    column('claims that hold', ({ claims }) => ({
      text: `${claims.filter(({ holds }) => holds).length} of ${claims.length}`,
    })),
  ];
}
