// Divides the cases of a study among workers.
import type { Case } from '../studies/case.js';

/** Splits the cases into batches of nearly equal length. Neighbours stay together, since they often share a factor. */
export function splitIntoBatches(cases: readonly Case[], count: number): Case[][] {
  return Array.from({ length: count }, (_, k) =>
    cases.slice((k * cases.length) / count, ((k + 1) * cases.length) / count),
  );
}
