// The increments of a load history as flat rows, for tables, figures and spreadsheets.
import { InputError } from '../runtime/errors.js';
import type { Increment, Summary } from './solution.js';

export type IncrementRow = Readonly<Record<string, number | string>>;

/** Refuses a static solution. */
export function incrementsOf<Entry extends Increment>(solution: {
  readonly increments?: readonly Entry[];
}): readonly Entry[] {
  if (Array.isArray(solution?.increments)) return solution.increments as readonly Entry[];
  throw new InputError('Give the solution of a load history, as await solve(…) makes for a model with `increments`.');
}

function components(name: string, vector: readonly number[]): [string, number][] {
  return vector.map((value, k) => [`${name}.${'xyz'[k]}`, value]);
}

export function rowOf(increment: Increment): IncrementRow {
  const { t, status, method, iterations, products, certificate, strainEnergy, maxDisplacement } = increment;
  const ofContacts = increment.contacts.flatMap((contact, c) => [
    ...(['closed', 'stick', 'slip', 'normalForce', 'maxPressure', 'dissipation'] as const).map(
      (key): [string, number] => [`contacts.${c}.${key}`, contact[key]],
    ),
    ...components(`contacts.${c}.force`, contact.force),
  ]);
  const ofReactions = increment.reactions.flatMap(({ force, displacement }, r) => [
    ...components(`reactions.${r}.force`, force),
    ...components(`reactions.${r}.displacement`, displacement),
  ]);
  const ofProbes = increment.probes.flatMap(({ displacement }, p) =>
    components(`probes.${p}.displacement`, displacement),
  );
  return {
    t,
    status,
    method,
    iterations,
    products,
    certificate: certificate.max,
    strainEnergy,
    maxDisplacement,
    ...Object.fromEntries([...ofContacts, ...ofReactions, ...ofProbes]),
  };
}

/** One row for each increment, with columns such as `t`, `reactions.0.force.x` and `contacts.0.dissipation`. One that failed has no results. */
export function incrementRows(solution: Pick<Summary, 'increments' | 'lastHeld'>): IncrementRow[] {
  const held = heldIncrements(solution);
  const failed = incrementsOf(solution).slice(held.length);
  const withoutResults = ({ t, status, method, iterations, products, certificate }: Increment): IncrementRow => ({
    t,
    status,
    method,
    iterations,
    products,
    certificate: certificate.max,
  });
  return [...held.map(rowOf), ...failed.map(withoutResults)];
}

/** The increments that have a solution. That is all of them, or all but the last. */
export function heldIncrements<Entry extends Increment>(solution: {
  readonly increments?: readonly Entry[];
  readonly lastHeld?: number | null;
}): readonly Entry[] {
  const increments = incrementsOf(solution);
  return solution.lastHeld === undefined ? increments : increments.slice(0, -1);
}
