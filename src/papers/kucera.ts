// R. Kučera, K. Motyčková, A. Markopoulos and J. Haslinger, "Symmetrized semi-smooth Newton method for solving 3D
// contact problems" (2017): two bricks, clamped at opposite ends. Lengths are in m and stresses in MPa.
import type { Body, FrictionLaw, Model, SolverSettings } from '../model/model.js';
import { prepare } from '../solve/solve.js';
import { COUNT, vital } from '../runtime/option-kinds.js';
import { checkOptions } from '../runtime/options.js';
import type { Case } from '../studies/case.js';
import { brief, costRatios, runsOf, span } from './evidence.js';
import { casesOf, type Check, isFull, type Measure, type Result, type Size } from './paper.js';
import { measureDecrease } from './theorem.js';

export { type Decrease, measureDecrease } from './theorem.js';

export const name: string = 'kucera';

export interface BenchmarkOptions {
  /** Nodes along every edge of each brick. Default 16. */
  readonly k?: number;
  /** The paper has tetrahedra, but not how it splits a cell. Default `'hex8'`, whose counts are nearer to its table. */
  readonly element?: 'hex8' | 'tet4';
  /** Default: Tresca's law with the paper's bound. */
  readonly friction?: FrictionLaw;
}

/** The two bricks, in m and MPa. */
export function benchmark(options: BenchmarkOptions = {}): Model {
  options = checkOptions('kucera.benchmark', options, ['k', 'element', 'friction'], { k: vital(COUNT) });
  const { k = 16, element = 'hex8', friction = { law: 'tresca', bound: 0.09 } } = options;
  const brick = (name: string, z: number, poisson: number, clamped: string): Body => ({
    name,
    mesh: { box: { min: [0, 0, z], max: [2, 1, z + 1], cells: [k - 1, k - 1, k - 1], element } },
    material: { young: 50_000, poisson },
    supports: [{ on: clamped, displacement: [0, 0, 0] }],
  });
  // The text gives the loaded end to the lower brick, but the coordinates that it prints are those of the upper one.
  const loads = [{ on: ['zmax', 'xmin'], traction: [0, 0, -1] }];
  return {
    bodies: [{ ...brick('upper', 1, 0.277, 'xmax'), loads }, brick('lower', 0, 0.35, 'xmin')],
    contacts: [{ slave: 'upper.zmin', master: 'lower.zmax', pairing: 'nodal', friction }],
  };
}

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

export function study(size: Size): Case[] {
  // The table starts at k = 16; the coarser mesh shows the trend, and serves the tight runs.
  const meshes = isFull(size) ? [11, 16, 21, 26, 31, 36, 41] : [11, 16, 21];
  return meshes.flatMap((k) => casesOf(`k = ${k}`, benchmark({ k }), { ...variants, ...(k === 11 && onFirstMesh) }));
}

/** n_A as the table seems to count it: one gradient per step and the inner products, but not the stopping test's. */
export function printedCost({ iterations, innerProducts }: Pick<Result, 'iterations' | 'innerProducts'>): number {
  return iterations + innerProducts;
}

const FITTED_NOTE = 'ρ, r_tol, c_fact, the tolerance and the hexahedra are fitted: the paper gives no settings.';
const NOTES = {
  IMSSN: FITTED_NOTE,
  SSN: `${FITTED_NOTE} Nor does it give its dual SSN. Leaving the active rows unscaled is our choice, and brings the cost to the published order.`,
};

/** @internal */
export const measures: Readonly<Record<string, Measure>> = {
  n: { variant: 'IMSSN', kind: 'dimension', read: (run) => run.unknowns },
  m: { variant: 'IMSSN', kind: 'dimension', read: (run) => run.contactNodes },
  ...Object.fromEntries(
    Object.entries(NOTES).flatMap(([variant, note]): [string, Measure][] => [
      [`${variant} iter`, { variant, kind: 'iterations', read: (run) => run.iterations, fitted: true, note }],
      [`${variant} n_A`, { variant, kind: 'work', read: printedCost, fitted: true, note }],
    ]),
  ),
};

/** A certified run has reached the solution if its true error is below this, which leaves room for the conditioning of A. */
const MAX_ERROR = 1e-5;

/** @internal */
export async function claims(results: readonly Result[]): Promise<Check[]> {
  const unscaled = costRatios(results, 'SSN', 'IMSSN', printedCost);
  const scaled = costRatios(results, 'SSN scaled', 'IMSSN', printedCost);
  const [mssn] = runsOf(results, 'MSSN certified');
  const [imssn] = runsOf(results, 'IMSSN certified');
  const [ssn] = runsOf(results, 'SSN certified');
  const prepared = await prepare(benchmark({ k: 11 }));
  const decreases = await measureDecrease(prepared, [0.5, 1, 1.9]).finally(() => prepared.release());
  const list = (key: 'rhoFactor' | 'steps' | 'worst' | 'bound' | 'distanceRatio'): string =>
    decreases.map((decrease) => Number(decrease[key].toPrecision(key === 'distanceRatio' ? 2 : 5))).join(', ');
  return [
    {
      claim: 'The symmetric inner systems of IMSSN are cheaper than the unsymmetric ones of SSN.',
      holds: [...unscaled, ...scaled].every((ratio) => ratio > 1),
      evidence:
        `At the fitted, loose tolerance SSN takes ${span(unscaled)} times the products, or ${span(scaled)} with scaled rows. ` +
        `To a certificate of 1e-8 at ${ssn.case}, IMSSN takes ${imssn.products} and SSN ${ssn.products}.`,
    },
    {
      claim: 'If MSSN converges, its limit is the solution (Lemma 38.1).',
      holds: mssn.status === 'converged' && (mssn.error ?? NaN) < MAX_ERROR,
      evidence: `At ${mssn.case} it is ${brief(mssn.error ?? NaN)} from SSN's solution after ${mssn.iterations} steps.`,
    },
    {
      claim: 'Each step of GIMSSN multiplies q − q* by η(ρ) or less (Theorem 38.1, i).',
      holds: decreases.every(({ worst, bound }) => worst <= bound),
      evidence: `At k = 11, for ρ σ_max = ${list('rhoFactor')} the worst of ${list('steps')} steps gives ${list('worst')}, against η = ${list('bound')}.`,
    },
    {
      claim: 'The error of GIMSSN stays below C η(ρ)^(k/2) (Theorem 38.1, iii).',
      holds: decreases.every(({ distanceRatio }) => distanceRatio <= 1),
      evidence: `For the same ρ it is at most ${list('distanceRatio')} of that bound.`,
    },
  ];
}
