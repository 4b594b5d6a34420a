// The runs behind the tables and claims of Motyčková and Kučera.
import { range } from '../../linalg/vector.js';
import type { SolverSettings } from '../../model/model.js';
import type { Case } from '../../studies/case.js';
import { type Assumptions, type Design, studyOf } from '../assumptions.js';
import { casesOf, type Size } from '../paper.js';
import { benchmark, type BenchmarkOptions, FRICTION, inferred } from './benchmark.js';

const paperTolerance = 1e-6;
/** The paper gives neither r_tol nor c_fact. These were picked on the first rows of Table 1. */
const C_FACT = 0.95;
const precision = { precisionControl: 'change', rTol: 0.1, cFact: C_FACT } as const;

/** The columns of Tables 1 and 2, each with its stopping rule. SNM4 has two readings, and both are fitted. */
export const variants: Readonly<
  Record<'MPRGP' | 'SNM1' | 'SNM2' | 'SNM3' | 'SNM4' | 'SNM4 sets only', SolverSettings>
> = {
  MPRGP: { method: 'mprgp', rhoFactor: 2, paperTolerance },
  SNM1: { method: 'snm', variant: 1, paperTolerance },
  SNM2: { method: 'snm', variant: 2, ...precision, paperTolerance },
  SNM3: { method: 'snm', variant: 3, ...precision, paperTolerance },
  SNM4: { method: 'snm', variant: 4, rhoFactor: 5, rTol: 0.1, cFact: 0.8, paperTolerance },
  'SNM4 sets only': { method: 'snm', variant: 4, gradientStep: false, rhoFactor: 20, ...precision, paperTolerance },
};

/** The fair race: no fitted constant, and the same certificate. */
const certified = { 'MPRGP certified': { method: 'mprgp' }, 'SNM3 certified': { method: 'snm' } };

export const RHO_FACTORS = [1, 100, 1000];
const onFirstMesh: Record<string, SolverSettings> = {
  'SNM4 as printed': { ...variants.SNM4, rhoFactor: 20, maxIterations: 1000 },
  ...Object.fromEntries(
    RHO_FACTORS.map((rhoFactor) => [
      `exact, ρ σ = ${rhoFactor}`,
      { method: 'active-set-tresca', rhoFactor, maxIterations: 60 },
    ]),
  ),
};

/** SNM2 and SNM3 are run with these too, to show how much hangs on the choice. */
export const C_FACTS = [0.8, 0.85, 0.9, C_FACT, 0.99];

export function withCFact(variant: string, cFact: number): string {
  return cFact === C_FACT ? variant : `${variant}, c_fact = ${cFact}`;
}

const neighbours: Record<string, SolverSettings> = Object.fromEntries(
  C_FACTS.filter((cFact) => cFact !== C_FACT).flatMap((cFact) =>
    (['SNM2', 'SNM3'] as const).map((variant) => [withCFact(variant, cFact), { ...variants[variant], cFact }]),
  ),
);

const design: Design<Omit<BenchmarkOptions, 'm'>> = {
  name: 'motyckova.study',
  assumed: { ...inferred, friction: FRICTION, element: 'tri3' },
  columns: Object.keys(variants),
  beside: 'SNM3',
  cases(isFull, options) {
    const meshes = isFull ? range(21).map((k) => 150 + 15 * k) : [150, 165, 180, 270, 300];
    return meshes.flatMap((m, k) =>
      casesOf(`m = ${m}`, benchmark({ m, ...options }), {
        ...variants,
        ...certified,
        ...(k === 0 && onFirstMesh),
        ...((isFull || k === 0) && neighbours),
      }),
    );
  },
};

export function study(size: Size, assumptions?: Assumptions<Omit<BenchmarkOptions, 'm'>>): Case[] {
  return studyOf(design, size, assumptions);
}
