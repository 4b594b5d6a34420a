// The results of a study beside published ones, as plain data. papers/ makes it; formats/ and views/ write it.

export type Verdict = 'exact' | 'close' | 'differs' | 'reconstructed' | 'context' | 'skipped';

/** One published number beside ours. */
export interface ScoreRow {
  readonly paper: string;
  readonly table: string;
  readonly case: string;
  readonly quantity: string;
  readonly published: number;
  /** Null where the case was not run. */
  readonly ours: number | null;
  /** Beside a count of work: the relative error in λ with which that run stopped. */
  readonly trueError?: number;
  readonly verdict: Verdict;
  /** The row rests on a constant or a load chosen to fit its table, and so never counts as reproduced. */
  readonly fitted: boolean;
  readonly note: string;
}

/** A statement of a paper, checked against our results. */
export interface Claim {
  readonly paper: string;
  readonly claim: string;
  readonly holds: boolean;
  readonly evidence: string;
}

export interface Scorecard {
  readonly rows: readonly ScoreRow[];
  readonly claims: readonly Claim[];
}
