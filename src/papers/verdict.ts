// The rule by which a number of ours is judged against a published one.
import type { ScoreRow, Verdict } from '../studies/scorecard.js';

export type { Claim, Scorecard, ScoreRow, Verdict } from '../studies/scorecard.js';

/** What a published number is: the dimension of a mesh or a matrix, the size of an active set, a count, a value or a time. */
export type QuantityKind = 'dimension' | 'set' | 'iterations' | 'work' | 'value' | 'timing';

export function rowKind(kind: QuantityKind): ScoreRow['kind'] {
  if (kind === 'dimension') return 'size';
  return kind === 'timing' ? 'timing' : 'result';
}

/** Whether it counts the cost of a run, and so means something only if that run met its stopping rule. */
export function isCount(kind: QuantityKind): boolean {
  return kind === 'iterations' || kind === 'work';
}

/** Ours is close within this share of the published number. A small count of iterations is also close within two steps. */
const CLOSE_SHARE = 0.15;
const CLOSE_STEPS = 2;

/** The verdict on a number that was measured, and that the paper has not misprinted. */
export function judge(kind: QuantityKind, published: number, ours: number): Verdict {
  if (kind === 'timing') return 'context';
  if (ours === published) return 'exact';
  if (kind === 'dimension' || kind === 'set') return 'differs';
  const difference = Math.abs(ours - published);
  const isClose =
    difference <= CLOSE_SHARE * Math.abs(published) || (kind === 'iterations' && difference <= CLOSE_STEPS);
  return isClose ? 'close' : 'differs';
}
