// The papers: their benchmarks, studies, tables and scorecards.
import { type ColumnTable, from } from 'arquero';
import type { PaperTable } from '../studies/paper-table.js';
import type { Scorecard } from '../studies/scorecard.js';
import { tableBeside } from './beside.js';
import type { Paper } from './paper.js';
import { paperTableOf } from './paper-table.js';
import { joinedScorecard, type ReproduceOptions, reproductions } from './reproduce.js';
import { scoreRows, scorecardOf } from './scorecard.js';
import { completed } from './stored.js';

export * as gfrerer from './gfrerer.js';
export * as haslinger from './haslinger.js';
export * as hueber from './hueber.js';
export * as kucera from './kucera.js';
export * as motyckova from './motyckova.js';
export type { Assumptions, VariantSettings } from './assumptions.js';
export type { Paper, Result, Size } from './paper.js';
export type { ReproduceOptions } from './reproduce.js';
export type { PaperTable } from '../studies/paper-table.js';
export type { Claim, Scorecard, ScoreRow, Verdict } from '../studies/scorecard.js';

/** Every published number and claim of a paper, judged against the results of its study and the stored runs. */
export async function scorecard(paper: Paper, results: ColumnTable): Promise<Scorecard> {
  return scorecardOf(paper, completed(paper, results));
}

/** A published table, such as `'Table 1'`, laid out as in the paper, with our numbers beneath the published ones. */
export function paperTable(paper: Paper, results: ColumnTable, table: string): PaperTable {
  return paperTableOf(paper, completed(paper, results), table);
}

/**
 * The results of a paper's study, with the stored runs of its full study for those that they lack. The column `stored`
 * tells them apart. Under changed assumptions nothing is added.
 */
export function withStored(paper: Paper, results: ColumnTable): ColumnTable {
  const runs = completed(paper, results).runs.map((run) => ({ ...run, stored: run.stored ?? false }));
  return from(runs, [...new Set(runs.flatMap((run) => Object.keys(run)))]);
}

/** The rows of a published table that were run, as texts that read "published → ours (true error)". */
export function beside(paper: Paper, results: ColumnTable, table: string): ColumnTable {
  const fresh = completed(paper, results).runs.filter(({ stored }) => !stored);
  return tableBeside(paper, scoreRows(paper, fresh), table);
}

/** Runs the studies of the named papers, or of all, and scores them. At the small size, stored runs fill in the rest. */
export async function reproduce(names: readonly string[] = [], options: ReproduceOptions = {}): Promise<Scorecard> {
  return joinedScorecard(await reproductions(names, options));
}
