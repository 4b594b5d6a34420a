// The papers: their benchmarks, studies and scorecards. The published numbers are read from data/published.
import type { ColumnTable } from 'arquero';
import { PAPERS } from './all.js';
import type { Paper, Size } from './paper.js';
import { scoreRows, scorecardOf, tableBeside } from './scorecard.js';
import type { Scorecard } from '../studies/scorecard.js';
import { at, matchName, requireKeys, requireKind } from '../runtime/errors.js';
import { host } from '../runtime/host.js';
import { runStudy, STUDY_KEYS, type StudyOptions } from '../studies/study.js';
import { readPublished } from './published.js';

export * as gfrerer from './gfrerer.js';
export * as haslinger from './haslinger.js';
export * as hueber from './hueber.js';
export * as kucera from './kucera.js';
export * as motyckova from './motyckova.js';
export type { Paper, Result, Size } from './paper.js';
export type { Claim, Scorecard, ScoreRow, Verdict } from '../studies/scorecard.js';

/** Every published number and claim of a paper, judged against the results of its study. */
export function scorecard(paper: Paper, results: ColumnTable): Promise<Scorecard> {
  return scorecardOf(paper, readPublished(paper.name, 'csv'), results);
}

/** A published table, such as `'Table 1'`, with each entry as "published → ours (true error)". */
export function beside(paper: Paper, results: ColumnTable, table: string): ColumnTable {
  requireKind(paper, 'study', 'a paper first, such as gfrerer');
  requireKind(results, 'columnNames', 'the results second, as await runStudy(…) makes');
  return tableBeside(paper, scoreRows(paper, readPublished(paper.name, 'csv'), results), table);
}

export interface ReproduceOptions extends Omit<StudyOptions, 'trueError'> {
  /** Default `'small'`. At full size, `workers` defaults to as many as the cores and the paper's memory allow. */
  readonly size?: Size;
}

/** Runs the studies of the named papers, or of all, and scores them. */
export async function reproduce(names: readonly string[] = [], options: ReproduceOptions = {}): Promise<Scorecard> {
  const known = [...new Set(PAPERS.map(({ name }) => name))];
  const wanted = [names].flat().map((name) => matchName('paper', name, known));
  at('options', () => requireKeys(options, ['size', ...STUDY_KEYS]));
  const { size: asked = 'small', ...rest } = options;
  const size = matchName('size', asked, ['small', 'full']) as Size;
  const cards: Scorecard[] = [];
  for (const paper of PAPERS.filter(({ name }) => wanted.length === 0 || wanted.includes(name))) {
    const { workers = size === 'full' ? Math.min(host.cores, paper.casesAtOnce ?? 1) : 1 } = options;
    cards.push(await scorecard(paper, await runStudy(paper.study(size), { ...rest, workers })));
  }
  return { rows: cards.flatMap(({ rows }) => rows), claims: cards.flatMap(({ claims }) => claims) };
}
