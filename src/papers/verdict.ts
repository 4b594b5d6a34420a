// The rule by which a number of ours is judged against a published one.
import type { Verdict } from '../studies/scorecard.js';

export type { Claim, Scorecard, ScoreRow, Verdict } from '../studies/scorecard.js';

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
