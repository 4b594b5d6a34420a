// The runs behind Table 6.1, Figure 6.5 and the claims.
import { range } from '../../linalg/vector.js';
import type { SolverSettings } from '../../model/model.js';
import type { Case } from '../../studies/case.js';
import { type Assumptions, type Design, studyOf } from '../assumptions.js';
import { casesOf, type Size } from '../paper.js';
import { ring, sphere, type SphereOptions } from './benchmark.js';

/** Algorithm 2 as section 6 runs it, with the coarse rule that we infer from the cube. */
export const inexact: SolverSettings = {
  method: 'pdas',
  cN: 100,
  cTau: 100,
  cycles: 1,
  coarseRule: 'hold',
  start: 'closed',
  paperTolerance: 1e-9,
};

/** The two methods of section 7, both with direct solves. */
function race(label: string, settings: SolverSettings): Record<string, SolverSettings> {
  const common = { paperTolerance: 1e-9, ...settings };
  return {
    [`pdas, ${label}`]: { ...common, method: 'pdas', linearSolver: 'direct' },
    [`full-newton, ${label}`]: { ...common, method: 'full-newton' },
  };
}

export const COEFFICIENTS = [0.2, 0.4, 0.6];
/** That of Figure 6.5. */
export const FIGURE_COEFFICIENT = 0.5;

/** The variants of Table 6.1. */
export const COLUMNS = COEFFICIENTS.flatMap((coefficient) => [`F = ${coefficient}`, `F = ${coefficient} nested`]);

/** Level 0 has no coarser mesh to cycle on, so its systems are solved directly. */
function inexactOn(level: number): SolverSettings {
  return level > 0 ? inexact : { ...inexact, cycles: undefined, coarseRule: undefined };
}

function spheresOn(level: number, isRaced: boolean, options: SphereOptions): Case[] {
  const casesWith = (coefficient: number, variants: Record<string, SolverSettings>): Case[] =>
    casesOf(`level ${level}`, sphere({ level, coefficient, ...options }), variants);
  const inTable = COEFFICIENTS.flatMap((coefficient) =>
    casesWith(coefficient, {
      [`F = ${coefficient}`]: inexactOn(level),
      [`F = ${coefficient} nested`]: { ...inexactOn(level), start: level > 0 ? 'nested' : 'closed' },
      ...(isRaced && race(`F = ${coefficient}`, { cN: 100, cTau: 100, start: 'closed' })),
    }),
  );
  const inFigure = level > 0 ? casesWith(FIGURE_COEFFICIENT, { [`F = ${FIGURE_COEFFICIENT}`]: inexact }) : [];
  return [...inTable, ...inFigure];
}

const design: Design<Pick<SphereOptions, 'load'>> = {
  name: 'hueber.twoBodies.study',
  assumed: { load: 'displacement' },
  columns: [...COLUMNS, `F = ${FIGURE_COEFFICIENT}`],
  beside: 'F = 0.4',
  cases(isFull, options) {
    const racedLevels = isFull ? [1, 2] : [1];
    const onRing = race('ring', { cN: 1e8, cTau: 1e8 });
    return [
      ...range(isFull ? 4 : 3).flatMap((level) => spheresOn(level, racedLevels.includes(level), options)),
      ...casesOf('ring', ring({ n: 3 }), onRing),
      ...(isFull ? casesOf('fine ring', ring({ n: 8 }), onRing) : []),
    ];
  },
};

export function study(size: Size, assumptions?: Assumptions<Pick<SphereOptions, 'load'>>): Case[] {
  return studyOf(design, size, assumptions);
}
