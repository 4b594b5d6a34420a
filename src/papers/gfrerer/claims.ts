// What Gfrerer, Outrata and Valdman say of their method, checked.
import { areFalling, brief, finestRun, isDone, lastFactors, listed, runsOf, span } from '../evidence.js';
import type { Check, Result } from '../paper.js';
import { STICKY, variant } from './study.js';

// Our readings of the paper's words.
/** "Only slightly": by at most so many steps, as in its own table. */
const MAX_EXTRA_STEPS = 3;
/** The paper bounds the error by an unknown multiple of ‖v̂‖. We allow a hundred times its threshold of 1e-6. */
const MAX_ERROR = 1e-4;

export function claims(results: readonly Result[]): Check[] {
  const runs = runsOf(results, variant);
  const counts = runs.map(({ iterations }) => iterations);
  const finest = finestRun(results, variant);
  const sticky = finestRun(results, 'with friction');
  const scaled = finestRun(results, 'with friction, scaled');
  const factors = (run: Result): number[] => lastFactors(run, 'error');
  const errorOf = (run: Result): number => run.error ?? NaN;
  const where = `With φ = ${STICKY.phi.toExponential()} on level ${STICKY.level}, where friction matters,`;
  return [
    {
      claim: 'The number of steps grows only slightly with the mesh.',
      holds: runs.every(isDone) && Math.max(...counts) - counts[0] <= MAX_EXTRA_STEPS,
      evidence: `${counts.join(', ')} steps for ${span(runs.map((run) => run.contactNodes))} contact nodes.`,
    },
    {
      claim: 'The method converges superlinearly.',
      holds: [...runs, scaled].every((run) => areFalling(factors(run))),
      evidence:
        `On ${finest.case} the last steps multiply the true error by ${listed(factors(finest))}. That shows little, as a linear method ends as fast on this benchmark. ` +
        `${where} the factors are ${listed(factors(scaled))} if the method is scaled to be free of units. Unscaled it stops at the factors ${listed(factors(sticky))}.`,
    },
    {
      claim: 'A small ‖v̂‖ may serve as a stopping rule.',
      holds: [...runs, sticky].every((run) => isDone(run) && errorOf(run) < MAX_ERROR),
      evidence:
        `At ‖v̂‖ ≤ 1e-6 the true error on the benchmark is ${span(runs.map(errorOf))}. ` +
        `${where} it is ${brief(errorOf(sticky))}, and the certificate is ${brief(sticky.certificate)} where we would ask for 1e-8. The check asks for an error below 1e-4.`,
    },
  ];
}
