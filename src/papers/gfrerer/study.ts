// The runs behind Table 1 and the claims.
import { range } from '../../linalg/vector.js';
import type { SolverSettings } from '../../model/model.js';
import type { Case } from '../../studies/case.js';
import { type Assumptions, type Design, studyOf } from '../assumptions.js';
import { casesOf, type Size } from '../paper.js';
import { benchmark, type BenchmarkOptions } from './benchmark.js';

export const variant = 'semismooth*';

/** The method as printed: unscaled, from zero, until ‖v̂‖ ≤ 1e-6. */
export const variants: Readonly<Record<'semismooth*', SolverSettings>> = {
  [variant]: { method: 'semismooth-star', scaled: false, paperTolerance: 1e-6, maxIterations: 20 },
};

/** The benchmark hardly tests friction. Under this φ most nodes of this level stick, and the others slip. */
export const STICKY = { level: 4, phi: 3e6 };
const withFriction: Record<string, SolverSettings> = {
  'with friction': variants[variant],
  'with friction, scaled': { method: 'semismooth-star', tolerance: 1e-10 },
};

const design: Design<Omit<BenchmarkOptions, 'level'>> = {
  name: 'gfrerer.study',
  assumed: { phi: 1 },
  columns: [variant],
  beside: variant,
  cases: (isFull, options) => [
    ...casesOf(`level ${STICKY.level}`, benchmark(STICKY), withFriction),
    ...range(isFull ? 8 : 6).flatMap((k) =>
      casesOf(`level ${k + 1}`, benchmark({ level: k + 1, ...options }), variants),
    ),
  ],
};

export function study(size: Size, assumptions?: Assumptions<Omit<BenchmarkOptions, 'level'>>): Case[] {
  return studyOf(design, size, assumptions);
}
