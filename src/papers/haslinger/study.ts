// The runs behind Tables 1 and 2 and the claims.
import type { SolverSettings } from '../../model/model.js';
import type { Case } from '../../studies/case.js';
import { type Assumptions, type Design, studyOf } from '../assumptions.js';
import { casesOf, type Size } from '../paper.js';
import { benchmark, type BenchmarkOptions, frictions, MATERIALS } from './benchmark.js';

/** As the paper has them: H/h = 10, and a relative tolerance of 1e-4. */
export const settings: SolverSettings = { method: 'tfeti', subdomainCells: 10, paperTolerance: 1e-4 };

const VARIANTS = {
  a: { '(a)': settings },
  b: { '(b)': settings },
  c: { '(c) circles': { ...settings, circles: true }, '(c) ellipses': settings },
  d: { '(d) circles': { ...settings, circles: true }, '(d) ellipses': settings },
};
export const RUNS = Object.values(VARIANTS).flatMap((variants) => Object.keys(variants));

/** A case takes about a gibibyte. Two of them use two cores better than two threads in one. */
export const casesAtOnce: number = 3;

const design: Design<Omit<BenchmarkOptions, 'n'>> = {
  name: 'haslinger.study',
  assumed: { ...MATERIALS, friction: frictions.d },
  columns: RUNS,
  beside: '(d) ellipses',
  cases(isFull, options) {
    // The option `friction` is that of case (d), as in the benchmark.
    const laws = { ...frictions, d: options.friction };
    return (isFull ? [1, 2, 3, 4] : [1, 2]).flatMap((k) =>
      Object.entries(VARIANTS)
        .flatMap(([letter, variants]) => {
          const model = benchmark({ ...options, n: 10 * k, friction: laws[letter as keyof typeof VARIANTS] });
          return casesOf(`${4 * k ** 3} subdomains`, model, variants);
        })
        .map((each) => ({ ...each, trueError: k === 1 })),
    );
  },
};

export function study(size: Size, assumptions?: Assumptions<Omit<BenchmarkOptions, 'n'>>): Case[] {
  return studyOf(design, size, assumptions);
}
