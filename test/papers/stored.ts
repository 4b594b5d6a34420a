// Holds the stored full run against runs that a test has just computed.
import { expect } from 'vitest';
import { scoreRows } from '../../src/papers/scorecard.js';
import { storedRuns } from '../../src/papers/stored.js';

/** Rounding on another processor moves a count of work by up to this share, most of all BiCGSTAB's. */
const ROUNDING_SHARE = 0.1;

/** What differs between fresh runs and the stored ones of the same labels. */
export function staleIn(paper, fresh, stored = storedRuns(paper).runs) {
  const lacking = fresh.filter((run) => !stored.some((old) => old.case === run.case && old.variant === run.variant));
  const isNear = (a, b) => Math.abs(a - b) <= Math.max(2, ROUNDING_SHARE * b);
  const runs = fresh.flatMap((run) => {
    const old = stored.find((each) => each.case === run.case && each.variant === run.variant);
    // A run that fails wanders, and only its failure can be compared.
    const hasEnded = ['paper rule', 'certificate'].includes(run.stoppedBy);
    const agrees = !old || (run.status === old.status && (!hasEnded || isNear(run.products, old.products)));
    return agrees ? [] : `${run.case}, ${run.variant}: ${old.products} products are now ${run.products}`;
  });

  const before = scoreRows(paper, stored);
  const rows = scoreRows(paper, fresh).flatMap((row, k) => {
    const { kind } = paper.measures[row.quantity];
    const old = before[k].ours;
    const allowed = {
      dimension: 0,
      set: 0,
      iterations: 0,
      work: ROUNDING_SHARE * old,
      value: 1e-4 * old,
      timing: Infinity,
    };
    // SMALSE-M's loose solves, and SNM4's many short steps, carry rounding into their steps and sets.
    const isLoose = paper.name === 'haslinger' || row.quantity.startsWith('SNM4');
    const isCounted = kind === 'set' || kind === 'iterations';
    const agrees = isLoose && isCounted ? isNear(row.ours, old) : Math.abs(row.ours - old) <= allowed[kind];
    return row.ours === null || agrees ? [] : `${row.case}, ${row.quantity}: ${old} is now ${row.ours}`;
  });
  return [...lacking.map((run) => `${run.case}, ${run.variant} is not stored`), ...runs, ...rows];
}

export function expectStoredAsFresh(paper, results) {
  expect(results.numRows()).toBeGreaterThan(0);
  expect(staleIn(paper, results.objects()), 'data/stored is stale. Renew it with: npm run reproduce').toEqual([]);
}
