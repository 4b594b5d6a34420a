// The scorecard's types, and the rule by which a number of ours is judged against a published one.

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

/** What sort of number a published one is. */
export type QuantityKind = 'dimension' | 'iterations' | 'work' | 'size' | 'timing';

/** Ours is close within this share of the published number. A small count of iterations is also close within two steps. */
const CLOSE_SHARE = 0.15;
const CLOSE_STEPS = 2;

/** The verdict on a number that was measured, and that the paper has not misprinted. */
export function judge(kind: QuantityKind, published: number, ours: number): Verdict {
  if (kind === 'timing') return 'context';
  if (ours === published) return 'exact';
  const difference = Math.abs(ours - published);
  const isClose =
    difference <= CLOSE_SHARE * Math.abs(published) || (kind === 'iterations' && difference <= CLOSE_STEPS);
  return isClose && kind !== 'dimension' ? 'close' : 'differs';
}
