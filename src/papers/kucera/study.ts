// The runs behind Table 38.1 and the claims.
import type { SolverSettings } from '../../model/model.js';
import type { Case } from '../../studies/case.js';
import { type Assumptions, type Design, studyOf } from '../assumptions.js';
import { casesOf, type Size } from '../paper.js';
import { benchmark, type BenchmarkOptions } from './benchmark.js';

/** Found by a search against Table 38.1: the paper gives none of them. */
const fitted = { rhoFactor: 5, rTol: 1e-4, cFact: 0.5, paperTolerance: 1e-4 };

/** The two columns of Table 38.1, and two more runs with the same settings. */
export const variants: Readonly<Record<'IMSSN' | 'SSN' | 'SSN scaled' | 'GIMSSN', SolverSettings>> = {
  IMSSN: { method: 'imssn', ...fitted },
  SSN: { method: 'ssn', ...fitted, scaled: false },
  'SSN scaled': { method: 'ssn', ...fitted },
  GIMSSN: { method: 'gimssn', ...fitted, rhoFactor: 1.9 },
};

const onFirstMesh = {
  'MSSN certified': { method: 'mssn' },
  'IMSSN certified': { method: 'imssn' },
  'SSN certified': { method: 'ssn', rhoFactor: 5 },
};

/** The same bricks and settings, with the stresses written in another unit. */
const inGPa = {
  'IMSSN in GPa': variants.IMSSN,
  'SSN in GPa': variants.SSN,
  'SSN scaled in GPa': variants['SSN scaled'],
};

const design: Design<Omit<BenchmarkOptions, 'k'>> = {
  name: 'kucera.study',
  assumed: { element: 'hex8', friction: undefined, stressUnit: 'MPa' },
  columns: ['IMSSN', 'SSN'],
  beside: 'IMSSN',
  cases(isFull, options) {
    // The table starts at k = 16; the coarser mesh shows the trend, and serves the tight runs.
    const meshes = isFull ? [11, 16, 21, 26, 31, 36, 41] : [11, 16, 21];
    // A friction law of the reader's is written in the reader's unit, so the runs in GPa keep the paper's.
    const inOtherUnit = benchmark({ k: 16, element: options.element, stressUnit: 'GPa' });
    return meshes.flatMap((k) => [
      ...casesOf(`k = ${k}`, benchmark({ k, ...options }), { ...variants, ...(k === 11 && onFirstMesh) }),
      ...(k === 16 ? casesOf(`k = ${k}`, inOtherUnit, inGPa) : []),
    ]);
  },
};

export function study(size: Size, assumptions?: Assumptions<Omit<BenchmarkOptions, 'k'>>): Case[] {
  return studyOf(design, size, assumptions);
}
