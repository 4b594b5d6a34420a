// Results as JSON: what --json prints, and --out writes.
import { type Solution, summarize, type Summary } from '../solve/solution.js';
import type { FclibSolution } from '../solve/fclib.js';
import type { Scorecard } from '../studies/scorecard.js';
import type { Tuning } from '../studies/tuning/tuning.js';
import { InputError } from '../runtime/errors.js';
import { FORMAT_VERSION, refuseNewer } from '../runtime/version.js';

type FclibSummary = Omit<FclibSolution, 'history' | 'reactions' | 'velocities'> &
  Readonly<Record<'reactions' | 'velocities', number[]>>;

export type ResultContents =
  | ({ readonly kind: 'solution' } & Summary)
  | ({ readonly kind: 'fclib-solution' } & FclibSummary)
  | { readonly kind: 'sweep'; readonly rows: readonly Readonly<Record<string, unknown>>[] }
  | ({ readonly kind: 'tuning' } & Tuning)
  | ({ readonly kind: 'scorecard' } & Scorecard);

/** The result of `solve`, `sweep`, `tune` or `reproduce`, as a file holds it. */
export type StoredResult = { readonly version: number } & ResultContents;

/** A list that every result of a kind has. */
const LISTS = new Map(
  Object.entries({
    solution: 'contacts',
    'fclib-solution': 'reactions',
    sweep: 'rows',
    tuning: 'parameters',
    scorecard: 'claims',
  }),
);

export function resultJson(contents: ResultContents, indent?: number): string {
  return `${JSON.stringify({ version: FORMAT_VERSION, ...contents }, null, indent)}\n`;
}

/** The numbers of a solution, without its fields, as JSON that `readResult` opens. */
export function toJson(solution: Solution): string {
  return resultJson({ kind: 'solution', ...summarize(solution) }, 2);
}

/** A problem file has no such key. */
export function isResult(contents: unknown): boolean {
  return 'kind' in Object(contents) && !('bodies' in Object(contents));
}

export function checkResult(contents: unknown): StoredResult {
  refuseNewer('result', contents);
  const given = Object(contents) as Record<string, unknown>;
  if (given.version === FORMAT_VERSION && Array.isArray(given[LISTS.get(String(given.kind)) ?? ''])) {
    return contents as StoredResult;
  }
  throw new InputError('This is no result of solve, sweep or reproduce.');
}
