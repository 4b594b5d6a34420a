import type { Verdict } from '../studies/scorecard.js';

export type { Claim, Scorecard, ScoreRow, Verdict } from '../studies/scorecard.js';

/** What sort of number a published one is. */
export type QuantityKind = 'dimension' | 'iterations' | 'work' | 'size' | 'timing';

/** The verdict on a number that was measured, and that the paper has not misprinted. */
export function judge(kind: QuantityKind, published: number, ours: number): Verdict {
  if (kind === 'timing') return 'context';
  if (ours === published) return 'exact';
  const difference = Math.abs(ours - published);
  const isClose = difference <= 0.15 * Math.abs(published) || (kind === 'iterations' && difference <= 2);
  return isClose && kind !== 'dimension' ? 'close' : 'differs';
}
