// The results of a study beside published ones, as plain data. papers/ makes it; formats/ and views/ write it.

export type Verdict = 'exact' | 'close' | 'differs' | 'reconstructed' | 'context' | 'skipped';

/** One published number beside ours. */
export interface ScoreRow {
  readonly paper: string;
  readonly table: string;
  readonly case: string;
  readonly quantity: string;
  /** The size of a mesh or a matrix, a result, or a timing. Only results count as reproduced. Default `'result'`. */
  readonly kind?: 'size' | 'result' | 'timing';
  readonly published: number;
  /** Null where the case was not run. */
  readonly ours: number | null;
  /** Beside a count of work: the relative error in λ with which that run stopped. */
  readonly trueError?: number;
  readonly verdict: Verdict;
  /** The row was looked at to pick a constant or a load, and so never counts as reproduced. */
  readonly fitted: boolean;
  /** The row is a prediction: it rests on a setting that was picked on other rows. */
  readonly inferred?: boolean;
  /** Ours comes from the full run that is stored with the package, and was not computed now. */
  readonly stored?: boolean;
  /** The assumptions that the reader has changed in this row's run. */
  readonly changed?: string;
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
  /** For each paper, the sentence of its verdict that follows the count. */
  readonly findings?: Readonly<Record<string, string>>;
  /** The version that computed the stored rows, if there are any. */
  readonly storedBy?: string;
}
