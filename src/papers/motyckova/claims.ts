// What Motyčková and Kučera say of their methods, checked.
import { sum } from '../../linalg/vector.js';
import {
  areFalling,
  costRatios,
  hasConverged,
  isDone,
  lastFactors,
  listed,
  runsOf,
  span,
  stepsTaken,
} from '../evidence.js';
import type { Check, Result } from '../paper.js';
import { RHO_FACTORS } from './study.js';
import { printedCost } from './tables.js';

/** The sizes of the sets at each step. */
function setsByStep({ history }: Result): string[] {
  return history.slice(1).map(({ closed, sticking }) => `${closed}/${sticking}`);
}

export function claims(results: readonly Result[]): Check[] {
  const total = (variant: string): number => sum(runsOf(results, variant).map(printedCost));
  const products = (run: Result): number => run.products;
  const exactInner = runsOf(results, 'SNM1');
  const savings = costRatios(results, 'SNM1', 'SNM3 certified', products);
  const race = costRatios(results, 'MPRGP certified', 'SNM3 certified', products);
  const isCertified = (variant: string): boolean => runsOf(results, variant).every(hasConverged);
  const readings = ['SNM4', 'SNM4 sets only'];
  const above = readings.flatMap((reading) => costRatios(results, reading, 'SNM3', printedCost));
  const below = readings.flatMap((reading) => costRatios(results, reading, 'MPRGP', printedCost));
  const setsOnly = runsOf(results, 'SNM4 sets only');
  const errors = (runs: readonly Result[]): number[] => runs.map(({ error }) => error ?? NaN);
  const [printed] = runsOf(results, 'SNM4 as printed');
  const exact = RHO_FACTORS.map((factor) => runsOf(results, `exact, ρ σ = ${factor}`)[0]);
  const primalSets = setsByStep(exact[0]);
  const dualSets = setsByStep(exactInner[0]);
  const sameSets = primalSets.filter((sets, k) => sets === dualSets[k]).length;
  const checks = [
    {
      claim: 'With exact inner solves the Newton method converges superlinearly.',
      holds: exactInner.every((run) => areFalling(lastFactors(run, 'error'))),
      evidence: `At ${exactInner[0].case} the last steps of SNM1 multiply its error by ${listed(lastFactors(exactInner[0], 'error'))}. We ask for falling factors on every mesh.`,
    },
    {
      claim: 'The primal and the dual algorithm take the same steps (Lemmas 1 and 3).',
      holds: hasConverged(exact[0]) && sameSets === primalSets.length,
      evidence: `At ${exact[0].case} the sets of ActiveSetTresca and of SNM1 have the same sizes in ${sameSets} of ${primalSets.length} steps.`,
    },
    {
      claim: 'Inexact inner solves are cheaper than exact ones.',
      holds: isCertified('SNM3 certified') && savings.every((saving) => saving > 1),
      evidence: `SNM1 takes ${span(savings)} times the products of SNM3 run to a certificate of 1e-8.`,
    },
    {
      claim: 'The Newton method is more efficient than MPRGP.',
      holds: isCertified('SNM3 certified') && isCertified('MPRGP certified') && race.every((ratio) => ratio > 1),
      evidence: `To a certificate of 1e-8, with every product counted, MPRGP takes ${span(race)} times as many as SNM3. In Table 1, SNM3 stops at true errors of ${span(errors(runsOf(results, 'SNM3')))}.`,
    },
    {
      claim: 'In Table 1, ρ = 1/σ_max is more efficient than ρ = 1.',
      holds: total('SNM3') < total('SNM2'),
      evidence: `Over all meshes SNM3 takes ${total('SNM3')} products and SNM2 ${total('SNM2')}. The published columns are as near to each other.`,
    },
    {
      claim: 'The cost of the globalised method lies between that of SNM3 and MPRGP.',
      holds: above.every((ratio) => ratio > 1) && below.every((ratio) => ratio < 1),
      evidence: `In its two fitted readings SNM4 takes ${span(above)} times the n_K of SNM3, and ${span(below)} times that of MPRGP.`,
    },
    {
      claim: 'The globalised method converges with ρ = 20/σ_max.',
      holds: setsOnly.every(isDone) || isDone(printed),
      evidence: `If ρ only picks the sets, it meets its rule on ${setsOnly.filter(isDone).length} of ${setsOnly.length} meshes, at true errors of ${span(errors(setsOnly))}. If ρ is also the length of a gradient step, ${printed.case} gives ${stepsTaken(printed)}. One reading that converges is enough.`,
    },
    {
      claim: 'With exact inner solves ρ plays no role in the sets.',
      holds: new Set(exact.map(stepsTaken)).size === 1,
      evidence: `At ${exact[0].case}, ρ σ_max = ${RHO_FACTORS.join(', ')} gives ${exact.map(stepsTaken).join(', ')}.`,
    },
  ];
  const problem = exactInner[0].changed ? 'Changed assumptions' : 'Inferred problem';
  return checks.map((check) => ({ ...check, evidence: `${check.evidence} (${problem}.)` }));
}
