// What Kučera, Motyčková, Markopoulos and Haslinger say of their methods, checked.
import { prepare } from '../../solve/solve.js';
import { brief, costRatios, hasConverged, runsOf, span } from '../evidence.js';
import type { Check, Result } from '../paper.js';
import { benchmark } from './benchmark.js';
import { printedCost } from './tables.js';
import { type Decrease, measureDecrease } from './theorem.js';

/** A certified run has reached the solution if its true error is below this, which leaves room for the conditioning of A. */
const MAX_ERROR = 1e-5;

export function checks(results: readonly Result[], decreases: readonly Decrease[]): Check[] {
  const onFirstRow = results.filter((run) => run.case === 'k = 16');
  const [unscaled] = costRatios(onFirstRow, 'SSN', 'IMSSN', printedCost);
  const [unscaledInGPa] = costRatios(results, 'SSN in GPa', 'IMSSN in GPa', printedCost);
  const scaled = costRatios(results, 'SSN scaled', 'IMSSN', printedCost);
  const [mssn] = runsOf(results, 'MSSN certified');
  const [imssn] = runsOf(results, 'IMSSN certified');
  const [ssn] = runsOf(results, 'SSN certified');
  const list = (key: 'rhoFactor' | 'steps' | 'worst' | 'bound' | 'distanceRatio' | 'stopRatio'): string =>
    decreases.map((decrease) => Number(decrease[key].toPrecision(key.endsWith('Ratio') ? 2 : 5))).join(', ');
  return [
    {
      claim: 'Symmetric inner systems are cheaper than unsymmetric ones, at the loose tolerance of the table.',
      holds: scaled.every((ratio) => ratio > 1),
      evidence:
        `With scaled rows, whose cost does not depend on the units, SSN takes ${span(scaled)} times the products of IMSSN. ` +
        `With the rows of the table it takes ${brief(unscaled)} times as many at k = 16, but ${brief(unscaledInGPa)} times in GPa. (Fitted settings.)`,
    },
    {
      claim: 'Symmetric inner systems are cheaper than unsymmetric ones, when both run to a certificate of 1e-8.',
      holds: hasConverged(imssn) && imssn.products < ssn.products,
      evidence: `At ${ssn.case}, IMSSN takes ${imssn.products} products and SSN ${ssn.products}. The paper does not give its tolerance.`,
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
      claim: 'If GIMSSN ends, it ends at the solution (Theorem 38.1, ii).',
      holds: decreases.every(({ stopRatio }) => stopRatio <= 1),
      evidence: `It ends only where its reduced gradient r̃ is 0. At every step the error is at most ${list('stopRatio')} of (1 + ρ σ_max) ‖r̃‖ / σ_min.`,
    },
    {
      claim: 'The error of GIMSSN stays below C η(ρ)^(k/2) (Theorem 38.1, iii).',
      holds: decreases.every(({ distanceRatio }) => distanceRatio <= 1),
      evidence: `For the same ρ it is at most ${list('distanceRatio')} of that bound.`,
    },
  ];
}

export async function claims(results: readonly Result[]): Promise<Check[]> {
  const prepared = await prepare(benchmark({ k: 11 }));
  return checks(results, await measureDecrease(prepared, [0.5, 1, 1.9]).finally(() => prepared.release()));
}
