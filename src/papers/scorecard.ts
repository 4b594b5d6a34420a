// Judges each published number of a paper against the results of its study.
import type { Measure, Paper, Result } from './paper.js';
import { type Published, publishedNumbers } from './published.js';
import type { Runs } from './stored.js';
import { isCount, judge, rowKind, type Scorecard, type ScoreRow } from './verdict.js';

export function findRun(runs: readonly Result[], label: string, variant: string): Result | undefined {
  return runs.find((run) => run.case === label && run.variant === variant);
}

/** What a row says of our own number, whether or not the paper has one. */
export function measured(measure: Measure, run: Result): Pick<ScoreRow, 'ours' | 'trueError' | 'stored' | 'changed'> {
  const { error, stored, changed } = run;
  return {
    ours: measure.read(run),
    ...(isCount(measure.kind) && typeof error === 'number' && { trueError: error }),
    ...(stored && { stored }),
    ...(changed && { changed }),
  };
}

function verdictOn(number: Published, measure: Measure, run: Result): Pick<ScoreRow, 'verdict' | 'note'> {
  // A note gives the cause under our own assumptions.
  const note = run.changed ? '' : (measure.note ?? '');
  if (number.misprint) return { verdict: 'context', note: number.misprint };
  if (measure.reconstructed) return { verdict: 'reconstructed', note };
  if (isCount(measure.kind) && run.stoppedBy !== 'paper rule') {
    return { verdict: 'differs', note: `Our run never met the paper's rule: ${run.stoppedBy}.` };
  }
  const verdict = judge(measure.kind, number.published, measure.read(run));
  return { verdict, note: verdict === 'exact' && !measure.basis?.(run.case) ? '' : note };
}

export function score(paper: Paper, number: Published, measure: Measure, run?: Result): ScoreRow {
  const { table, quantity, published } = number;
  const basis = measure.basis?.(number.case);
  const row = { paper: paper.name, table, case: number.case, quantity, kind: rowKind(measure.kind), published };
  const marks = { fitted: basis === 'fitted', inferred: basis === 'inferred' };
  if (!run) return { ...row, ours: null, ...marks, verdict: 'skipped', note: '' };
  return { ...row, ...measured(measure, run), ...marks, ...verdictOn(number, measure, run) };
}

/** Each published number of the paper, beside ours and with its verdict. */
export function scoreRows(paper: Paper, runs: readonly Result[]): ScoreRow[] {
  return publishedNumbers(paper.name)
    .filter(({ quantity }) => quantity in paper.measures)
    .map((number) => {
      const measure = paper.measures[number.quantity];
      return score(paper, number, measure, findRun(runs, number.case, measure.variant));
    });
}

export async function scorecardOf(paper: Paper, { runs, storedBy }: Runs): Promise<Scorecard> {
  const checks = await paper.claims(runs);
  return {
    rows: scoreRows(paper, runs),
    claims: checks.map((check) => ({ paper: paper.name, ...check })),
    findings: { [paper.name]: paper.finding },
    ...(storedBy && { storedBy }),
  };
}
