// K. Motyčková and R. Kučera, "Semi-smooth Newton method for solving 2D contact problems with Tresca and Coulomb
// friction": two steel beams, clamped on the left, one pressed onto the other.
import { range, sum } from '../linalg/vector.js';
import type { Body, FrictionLaw, Model, SolverSettings } from '../model/model.js';
import { InputError, matchName } from '../runtime/errors.js';
import { COUNT, vital } from '../runtime/option-kinds.js';
import { checkOptions } from '../runtime/options.js';
import type { Case } from '../studies/case.js';
import { bestFactor, brief, costRatios, isDone, stepsTaken, runsOf, span } from './evidence.js';
import { casesOf, type Check, isFull, type Measure, type Result, type Size } from './paper.js';

export const name: string = 'motyckova';

export interface BenchmarkOptions {
  /** Cells along the interface, and so contact nodes: a multiple of 3. Default 150. */
  readonly m?: number;
  /**
   * How the two numbers of the top load are read: as its value and slope (`'printed'`), or as its values at the two
   * ends (`'end-values'`, the default). The second is our inference, chosen because it fits the tables.
   */
  readonly load?: 'printed' | 'end-values';
  /** Default: Tresca's law with the paper's bound. */
  readonly friction?: FrictionLaw;
  /** The paper does not say which it used. Default `'tri3'`. */
  readonly element?: 'tri3' | 'quad4';
}

const TOP_LOADS = { printed: '-7e7 - 1e7/3 * x', 'end-values': '-7e7 * (1 - x/3) - 1e7/3 * x/3' };

/** The two beams, in SI units. */
export function benchmark(options: BenchmarkOptions = {}): Model {
  options = checkOptions('motyckova.benchmark', options, ['m', 'load', 'friction', 'element'], { m: vital(COUNT) });
  const { m = 150, load = 'end-values', friction = { law: 'tresca', bound: 1.7e7 }, element = 'tri3' } = options;
  if (m % 3 !== 0) throw new InputError(`m: The cells are square, so it must be a multiple of 3, not ${m}.`);
  const top = TOP_LOADS[matchName('load', load, Object.keys(TOP_LOADS)) as typeof load];
  const beam = (name: string, y: number): Body => ({
    name,
    mesh: { box: { min: [0, y], max: [3, y + 1], cells: [m, m / 3], element } },
    material: { young: 2.119e11, poisson: 0.277 },
    supports: [{ on: 'xmin', displacement: [0, 0] }],
  });
  const loads = [
    { on: 'ymax', traction: [0, top] },
    { on: 'xmax', traction: [0, '4e6 * (2 - y) + 1.8e7 * (y - 1)'] },
  ];
  return {
    plane: 'stress',
    bodies: [{ ...beam('upper', 1), loads }, beam('lower', 0)],
    contacts: [{ slave: 'upper.ymin', master: 'lower.ymax', pairing: 'nodal', friction }],
  };
}

const paperTolerance = 1e-6;
/** Found by a search against Table 1: the paper gives neither. */
const fittedPrecision = { rTol: 0.03, cFact: 0.99 };

/** The columns of Tables 1 and 2, each with the paper's stopping rule. */
export const variants: Readonly<Record<'MPRGP' | 'SNM1' | 'SNM2' | 'SNM3' | 'SNM4', SolverSettings>> = {
  MPRGP: { method: 'mprgp', rhoFactor: 2, paperTolerance },
  SNM1: { method: 'snm', variant: 1, paperTolerance },
  SNM2: { method: 'snm', variant: 2, precisionControl: 'change', ...fittedPrecision, paperTolerance },
  SNM3: { method: 'snm', variant: 3, precisionControl: 'change', ...fittedPrecision, paperTolerance },
  // Fitted too: the printed ρ = 20/σ_max does not converge.
  SNM4: { method: 'snm', variant: 4, rhoFactor: 2, rTol: 0.1, cFact: 0.8, paperTolerance },
};

/** The fair race: no fitted constant, and the same certificate. */
const certified = { 'MPRGP certified': { method: 'mprgp' }, 'SNM3 certified': { method: 'snm' } };

const RHO_FACTORS = [1, 100, 1000];
const onFirstMesh: Record<string, SolverSettings> = {
  'SNM4 as printed': { ...variants.SNM4, rhoFactor: 20, maxIterations: 1000 },
  ...Object.fromEntries(
    RHO_FACTORS.map((rhoFactor) => [
      `exact, ρ σ = ${rhoFactor}`,
      { method: 'active-set-tresca', rhoFactor, maxIterations: 60 },
    ]),
  ),
};

export function study(size: Size): Case[] {
  const meshes = isFull(size) ? range(21).map((k) => 150 + 15 * k) : [150, 165, 180, 225, 300];
  return meshes.flatMap((m, k) =>
    casesOf(`m = ${m}`, benchmark({ m }), { ...variants, ...certified, ...(k === 0 && onFirstMesh) }),
  );
}

const LOAD_NOTE = 'The top load is read as end values, which fits the tables.';
const EARLY_STOP = `${LOAD_NOTE} r_tol and c_fact are fitted. The rule fires when CG takes no step, so that the count is erratic and the error large.`;
const NOTES = {
  MPRGP: `${LOAD_NOTE} The paper gives neither Γ nor the stopping rule of its MPRGP.`,
  SNM1: `${LOAD_NOTE} The paper gives neither its start nor its elements; it takes a few more Newton steps.`,
  SNM2: EARLY_STOP,
  SNM3: EARLY_STOP,
  SNM4: `${LOAD_NOTE} ρ = 2/σ_max is fitted, as the printed 20/σ_max does not converge; the method is only sketched.`,
};

/** n_K as the tables seem to count it: all of MPRGP's products, but only the CG steps of the Newton methods. */
export function printedCost({ variant, products, innerProducts }: Result): number {
  return variant.startsWith('MPRGP') ? products : innerProducts;
}

/** @internal */
export const measures: Readonly<Record<string, Measure>> = {
  n: { variant: 'MPRGP', kind: 'dimension', read: (run) => run.freeUnknowns },
  m: { variant: 'MPRGP', kind: 'dimension', read: (run) => run.contactNodes },
  ...Object.fromEntries(
    Object.entries(NOTES).flatMap(([variant, note]): [string, Measure][] => [
      [`${variant} n_K`, { variant, kind: 'work', read: printedCost, fitted: true, note }],
      [`${variant} k_max`, { variant, kind: 'iterations', read: (run) => run.iterations, fitted: true, note }],
    ]),
  ),
};

// Our readings of the paper's words.
/** "Superlinearly": some step multiplies the true error by less than this. */
const SUPERLINEAR_FACTOR = 1e-3;
/** "More efficient": at most this share of the cost, so that a tie does not count. */
const MAX_COST_SHARE = 0.95;
/** "To the precision 1e-6": the true error may be a hundred times that, since the rule measures something else. */
const MAX_ERROR = 1e-4;

/** @internal */
export function claims(results: readonly Result[]): Check[] {
  const errors = (variant: string): number[] => runsOf(results, variant).map(({ error }) => error ?? NaN);
  const total = (variant: string): number => sum(runsOf(results, variant).map(printedCost));
  const lastFactors = runsOf(results, 'SNM1').map((run) => bestFactor(run, 'error'));
  const savings = costRatios(results, 'SNM1', 'SNM3 certified', (run) => run.products);
  const race = costRatios(results, 'MPRGP certified', 'SNM3 certified', (run) => run.products);
  const allCertified = Object.keys(certified).every((each) =>
    runsOf(results, each).every((run) => run.status === 'converged'),
  );
  const above = costRatios(results, 'SNM4', 'SNM3', printedCost);
  const below = costRatios(results, 'SNM4', 'MPRGP', printedCost);
  const errorSpans = Object.keys(variants).map((variant) => `${variant} ${span(errors(variant))}`);
  const [printed] = runsOf(results, 'SNM4 as printed');
  const exact = RHO_FACTORS.map((factor) => runsOf(results, `exact, ρ σ = ${factor}`)[0]);
  const checks = [
    {
      claim: 'With exact inner solves the Newton method converges superlinearly.',
      holds: lastFactors.every((factor) => factor < SUPERLINEAR_FACTOR),
      evidence: `Once SNM1 has the right sets, one step multiplies its error by ${span(lastFactors)}.`,
    },
    {
      claim: 'Inexact inner solves are cheaper than exact ones.',
      holds: allCertified && savings.every((saving) => saving > 1),
      evidence: `SNM1 takes ${span(savings)} times the products of SNM3 run to a certificate of 1e-8.`,
    },
    {
      claim: 'The Newton method is more efficient than MPRGP.',
      holds: allCertified && race.every((ratio) => ratio > 1),
      evidence: `To a certificate of 1e-8, with every product counted, MPRGP takes ${span(race)} times as many as SNM3.`,
    },
    {
      claim: 'ρ = 1/σ_max is more efficient than ρ = 1.',
      holds: total('SNM3') < MAX_COST_SHARE * total('SNM2'),
      evidence: `Over all meshes SNM3 takes ${total('SNM3')} CG steps and SNM2 ${total('SNM2')} (fitted settings); we ask for 5 % less.`,
    },
    {
      claim: 'All columns are computed to the precision 1e-6.',
      holds: Object.keys(variants).every((variant) => errors(variant).every((error) => error < MAX_ERROR)),
      evidence: `True errors: ${errorSpans.join('; ')}.`,
    },
    {
      claim: 'The cost of the globalised method lies between that of SNM3 and MPRGP.',
      holds: above.every((ratio) => ratio > 1) && below.every((ratio) => ratio < 1),
      evidence: `SNM4 takes ${span(above)} times the n_K of SNM3 and ${span(below)} times that of MPRGP (fitted settings).`,
    },
    {
      claim: 'The globalised method converges with ρ = 20/σ_max.',
      holds: isDone(printed),
      evidence: `At ${printed.case} it ends by ${printed.stoppedBy} after ${printed.iterations} steps, with a true error of ${brief(printed.error ?? NaN)}.`,
    },
    {
      claim: 'With exact inner solves ρ plays no role.',
      holds: new Set(exact.map(stepsTaken)).size === 1,
      evidence: `At ${exact[0].case}, ρ σ_max = ${RHO_FACTORS.join(', ')} gives ${exact.map(stepsTaken).join(', ')}.`,
    },
  ];
  return checks.map((check) => ({ ...check, evidence: `${check.evidence} (Fitted load.)` }));
}
