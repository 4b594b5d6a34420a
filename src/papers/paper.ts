// What the module of each paper provides: its study, how its numbers are measured, and its claims.
import type { Model, SolverSettings } from '../model/model.js';
import { chosenWord } from '../runtime/options.js';
import type { Case, Outcome } from '../studies/case.js';
import type { Claim, QuantityKind } from './verdict.js';

/** The smaller rows of each table, or all of them. */
export type Size = 'small' | 'full';

/** A row of a paper's study. */
export interface Result extends Outcome {
  readonly case: string;
  readonly variant: string;
}

/** How we measure one quantity of a published table. */
export interface Measure {
  /** The run it is read from. */
  readonly variant: string;
  readonly kind: QuantityKind;
  read(result: Result): number;
  /** It rests on a constant or a load that was chosen to fit the table. */
  readonly fitted?: boolean;
  /** The benchmark had to be guessed, so that the number is shown but not judged. */
  readonly reconstructed?: boolean;
  /** Numbers that share a column are shown as one entry. Default: all dimensions, and the counts of each run. */
  readonly column?: string;
  /** What was chosen, and why ours may differ. */
  readonly note?: string;
}

export type Check = Omit<Claim, 'paper'>;

export interface Paper {
  readonly name: string;
  /** The runs behind its tables and claims, labelled by `case` and `variant`. */
  study(size: Size): Case[];
  /** How many of its full-size cases fit the memory together. Default 1. @internal */
  readonly casesAtOnce?: number;
  /** By the quantity's name in the published data. A paper in several parts has the rest in the others. @internal */
  readonly measures: Readonly<Record<string, Measure>>;
  /** @internal */
  claims(results: readonly Result[]): Check[] | Promise<Check[]>;
}

/** Whether a study is asked for at full size. */
export function isFull(size: Size): boolean {
  return chosenWord('study', 'size', size, ['small', 'full']) === 'full';
}

/** One case per variant, all on one model. */
export function casesOf(label: string, model: Model, variants: Readonly<Record<string, SolverSettings>>): Case[] {
  return Object.entries(variants).map(([variant, settings]) => ({ labels: { case: label, variant }, model, settings }));
}
