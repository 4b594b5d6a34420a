// Runs the studies of whole papers, and scores them.
import { at, matchName, requireKeys } from '../runtime/errors.js';
import { host } from '../runtime/host.js';
import type { Scorecard } from '../studies/scorecard.js';
import { runStudy, STUDY_KEYS, type StudyOptions } from '../studies/study.js';
import { PAPERS } from './all.js';
import type { Paper, Result, Size } from './paper.js';
import { scorecardOf } from './scorecard.js';
import { completed, type Runs } from './stored.js';

export interface ReproduceOptions extends Omit<StudyOptions, 'trueError'> {
  /** Default `'small'`. At full size, `workers` defaults to as many as the cores and the paper's memory allow. */
  readonly size?: Size;
}

/** A paper, or one part of it, with its runs and their scorecard. */
export interface Reproduction extends Runs {
  readonly paper: Paper;
  readonly card: Scorecard;
}

export async function reproductions(names: readonly string[], options: ReproduceOptions): Promise<Reproduction[]> {
  const known = [...new Set(PAPERS.map(({ name }) => name))];
  const wanted = [names].flat().map((name) => matchName('paper', name, known));
  at('options', () => requireKeys(options, ['size', ...STUDY_KEYS]));
  const { size: asked = 'small', ...rest } = options;
  const size = matchName('size', asked, ['small', 'full']) as Size;
  const done: Reproduction[] = [];
  for (const paper of PAPERS.filter(({ name }) => wanted.length === 0 || wanted.includes(name))) {
    const { workers = size === 'full' ? Math.min(host.cores, paper.casesAtOnce ?? 1) : 1 } = options;
    const results = await runStudy(paper.study(size), { ...rest, workers });
    // A full run is what gets stored, and so takes nothing from the last one.
    const runs = size === 'full' ? { runs: results.objects() as Result[] } : completed(paper, results);
    done.push({ paper, ...runs, card: await scorecardOf(paper, runs) });
  }
  return done;
}

export function joinedScorecard(parts: readonly Reproduction[]): Scorecard {
  const storedBy = [...new Set(parts.flatMap((part) => part.storedBy ?? []))].join(' and ');
  return {
    rows: parts.flatMap(({ card }) => card.rows),
    claims: parts.flatMap(({ card }) => card.claims),
    findings: Object.fromEntries(parts.map(({ paper }) => [paper.name, paper.finding])),
    ...(storedBy && { storedBy }),
  };
}
