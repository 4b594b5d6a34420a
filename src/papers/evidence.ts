// Reading a study's results, and putting them into words.
import { InputError } from '../runtime/errors.js';
import type { Result } from './paper.js';

/** The runs of one variant, from the smallest case to the largest. A claim needs at least one. */
export function runsOf(results: readonly Result[], variant: string): Result[] {
  const runs = results.filter((result) => result.variant === variant);
  if (runs.length === 0) {
    throw new InputError(`The results have no run of ${variant}. Pass those of the paper's study.`);
  }
  return runs;
}

/** For each case, the cost of one variant over that of another. */
export function costRatios(
  results: readonly Result[],
  over: string,
  under: string,
  cost: (run: Result) => number,
): number[] {
  const others = runsOf(results, under);
  return runsOf(results, over).map((run, k) => cost(run) / cost(others[k]));
}

/** A number with few digits, for a sentence. */
export function brief(value: number): string {
  if (value !== 0 && Math.abs(value) < 0.01) return value.toExponential(0);
  const digits = value < 10 ? 2 : 4;
  return String(Number(value.toPrecision(digits)));
}

/** "2 to 3.5" */
export function span(values: readonly number[]): string {
  return [...new Set([Math.min(...values), Math.max(...values)].map(brief))].join(' to ');
}

/** The factor by which each term of a sequence follows from the one before. */
export function stepFactors(values: readonly number[]): number[] {
  return values.slice(1).map((value, k) => value / values[k]);
}

/** The least factor by which one step of a run multiplied its true error, or its residual. */
export function bestFactor({ history }: Result, key: 'error' | 'residual'): number {
  return Math.min(...stepFactors(history.map((step) => step[key] ?? NaN)));
}

/** "9 steps", or why there is no count. */
export function stepsTaken({ stoppedBy, iterations }: Pick<Result, 'stoppedBy' | 'iterations'>): string {
  return stoppedBy === 'paper rule' || stoppedBy === 'certificate'
    ? `${iterations} steps`
    : `no convergence (${stoppedBy})`;
}

/** The step that finds the final active sets, and keeps them. */
export function settlingStep({ history }: Pick<Result, 'history'>): number {
  return history.findLast(({ changed }) => changed)?.iteration ?? 0;
}

/** Whether a run met its paper's stopping rule. */
export function isDone({ stoppedBy }: Pick<Result, 'stoppedBy'>): boolean {
  return stoppedBy === 'paper rule';
}
