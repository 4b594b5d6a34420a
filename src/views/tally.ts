// Counts the rows of a scorecard by their verdicts.
import type { ScoreRow, Verdict } from '../studies/scorecard.js';

/** What a row is counted as: its verdict, unless it was fitted. */
export type Standing = Verdict | 'fitted';

export const MEANINGS: Readonly<Record<Standing, string>> = {
  exact: 'equal to the digits printed',
  close: 'within 15 %, or within 2 for a count of steps; never for a dimension or the size of a set',
  differs: "anything else, or a run that never met the paper's rule",
  fitted: 'rests on a constant or a load chosen to fit the table, and so is not counted as reproduced',
  reconstructed: 'the benchmark had to be guessed, so the numbers are shown but not judged',
  context: "a timing on the authors' computer, or a misprint",
  skipped: 'not run at this size',
};

export const STANDINGS = Object.keys(MEANINGS) as Standing[];

export function standingOf({ verdict, fitted }: ScoreRow): Standing {
  return fitted && verdict !== 'skipped' ? 'fitted' : verdict;
}

export function countOf(rows: readonly ScoreRow[], standing: Standing): number {
  return rows.filter((row) => standingOf(row) === standing).length;
}

const WORDING: Partial<Record<Standing, string>> = {
  differs: 'differing',
  fitted: 'fitted (not counted as reproduced)',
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
