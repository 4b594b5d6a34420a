// The runs behind Tables 4.1 to 5.1 and the claims.
import { range } from '../../linalg/vector.js';
import type { SolverSettings } from '../../model/model.js';
import type { Case } from '../../studies/case.js';
import { type Assumptions, type Design, studyOf } from '../assumptions.js';
import { casesOf, type Size } from '../paper.js';
import { benchmark, type BenchmarkOptions, BOUND } from './benchmark.js';

const common: SolverSettings = { method: 'pdas', cN: 100, cTau: 100, paperTolerance: 1e-10 };

/** The paper's inexact strategy, with its parameters, its stopping rule, and the coarse rule that we infer from its counts. */
export const inexact: SolverSettings = { ...common, cycles: 1, coarseRule: 'hold' };
export const direct: SolverSettings = { ...common, linearSolver: 'direct' };
export const C_TAUS = [1, 10, 100, 1000, 10_000];

const tresca: Record<string, SolverSettings> = {
  // Table 4.1 counts no cycles, and so needs no inferred rule.
  'exact to 1e-9': { ...common, cycles: 'exact', paperTolerance: 1e-9 },
  exact: { ...inexact, cycles: 'exact' },
  nested: { ...inexact, start: 'nested' },
  ...Object.fromEntries(C_TAUS.map((cTau) => [`c_τ = ${cTau}`, { ...inexact, cTau, maxIterations: 60 }])),
};
const coulomb = { Coulomb: inexact, 'Coulomb nested': { ...inexact, start: 'nested' } } as const;

/** On level 3: each Robin system, with exact solves. */
export const ROBIN: Record<string, SolverSettings> = {
  '(3.6)': { modification: 0 },
  '(3.11)': { modification: 1 },
  '(3.12)': { modification: 2 },
  '(3.13)': { modification: 3 },
  '(3.14)': { complementarity: 'projection' },
};

/** The single brick of level 0 has no coarser mesh to cycle on, or to start from. */
function withoutLevels(each: Case): Case {
  return { ...each, settings: { ...each.settings, cycles: undefined, coarseRule: undefined, start: undefined } };
}

const design: Design<Omit<BenchmarkOptions, 'level' | 'law'>> = {
  name: 'hueber.cube.study',
  assumed: { bound: BOUND, coefficient: 1 },
  columns: [...Object.keys(tresca), ...Object.keys(coulomb)],
  beside: 'exact',
  cases(isFull, options) {
    const robin = Object.entries(ROBIN).map(
      ([variant, more]) => [variant, { ...direct, maxIterations: 60, ...more }] as const,
    );
    const casesAt = (level: number): Case[] => [
      ...casesOf(`level ${level}`, benchmark({ level, ...options }), {
        ...tresca,
        ...(level === 3 && Object.fromEntries(robin)),
      }),
      ...casesOf(`level ${level}`, benchmark({ level, law: 'coulomb', ...options }), coulomb),
    ];
    return range(isFull ? 6 : 4).flatMap((level) => (level === 0 ? casesAt(0).map(withoutLevels) : casesAt(level)));
  },
};

export function study(size: Size, assumptions?: Assumptions<Omit<BenchmarkOptions, 'level' | 'law'>>): Case[] {
  return studyOf(design, size, assumptions);
}
