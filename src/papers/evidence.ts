// Reading a study's results, and putting them into words.
import { InputError } from '../runtime/errors.js';
import type { Result } from './paper.js';

/** The runs of one variant, from the smallest case to the largest. A claim needs at least one. */
export function runsOf(results: readonly Result[], variant: string): Result[] {
  const runs = results.filter((result) => result.variant === variant);
  if (runs.length === 0) {
    throw new InputError(
      `The results have no run of ${variant}. A claim needs it: run the paper's study with all its rows.`,
    );
  }
  return runs;
}

/** The run of a variant on its largest case. */
export function finestRun(results: readonly Result[], variant: string): Result {
  return runsOf(results, variant).at(-1) as Result;
}

/** For each case that has both, the cost of one variant over that of another. */
export function costRatios(
  results: readonly Result[],
  over: string,
  under: string,
  cost: (run: Result) => number,
): number[] {
  const others = runsOf(results, under);
  return runsOf(results, over).flatMap((run) =>
    others.filter((other) => other.case === run.case).map((other) => cost(run) / cost(other)),
  );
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

/**
 * The term that follows one below this may be rounding, which says nothing about the method. A true error is only as good
 * as its reference, and so has the higher floor.
 */
const ROUNDING_FLOORS = { error: 1e-8, residual: 1e-10 };
/** Superlinear convergence is judged on so many steps, over which the factor must fall at least so many times. */
const LAST_STEPS = 3;
const MIN_FALL = 10;

/** The factors by which the last steps of a run multiplied its true error, or its residual. */
export function lastFactors({ history }: Pick<Result, 'history'>, key: 'error' | 'residual'): number[] {
  const values = history.map((step) => step[key] ?? NaN);
  const end = values.findIndex((value) => value < ROUNDING_FLOORS[key]);
  return stepFactors(end < 0 ? values : values.slice(0, end + 1)).slice(-LAST_STEPS);
}

/** Whether the factors fall towards 0. Those of a linear method settle at a constant, however small that is. */
export function areFalling(factors: readonly number[]): boolean {
  const last = factors[factors.length - 1];
  return factors.length === LAST_STEPS && last === Math.min(...factors) && MIN_FALL * last < factors[0];
}

/** "0.3, 2e-3, 1e-8" */
export function listed(values: readonly number[]): string {
  return values.map(brief).join(', ');
}

/** Whether a run met the paper's rule or its certificate. */
export function hasConverged({ stoppedBy }: Pick<Result, 'stoppedBy'>): boolean {
  return stoppedBy === 'paper rule' || stoppedBy === 'certificate';
}

/** "9 steps", or why there is no count. */
export function stepsTaken(run: Pick<Result, 'stoppedBy' | 'iterations'>): string {
  return hasConverged(run) ? `${run.iterations} steps` : `no convergence (${run.stoppedBy})`;
}

/** The step that finds the final active sets, and keeps them. */
export function settlingStep({ history }: Pick<Result, 'history'>): number {
  return history.findLast(({ changed }) => changed)?.iteration ?? 0;
}

/** Whether a run met its paper's stopping rule. */
export function isDone({ stoppedBy }: Pick<Result, 'stoppedBy'>): boolean {
  return stoppedBy === 'paper rule';
}
