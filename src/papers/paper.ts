// What the module of each paper provides: its study, how its numbers are measured and laid out, and its claims.
import type { ColumnTable } from 'arquero';
import type { Model, SolverSettings } from '../model/model.js';
import type { Case, Outcome } from '../studies/case.js';
import type { Heading } from '../studies/paper-table.js';
import type { Claim, QuantityKind } from './verdict.js';

/** The smaller rows of each table, or all of them. */
export type Size = 'small' | 'full';

/** A row of a paper's study. */
export interface Result extends Outcome {
  readonly case: string;
  readonly variant: string;
  /** The assumptions that the reader has changed in this run. */
  readonly changed?: string;
  /** For a variant of the reader's own: the paper's variant whose problem it solves. */
  readonly beside?: string;
  /** Whether it comes from the stored full run. It then lacks the columns that no table or claim reads. */
  readonly stored?: boolean;
}

/** How we measure one quantity of a published table. */
export interface Measure {
  /** The run it is read from. */
  readonly variant: string;
  readonly kind: QuantityKind;
  /** NaN if the run has no such number. */
  read(result: Result): number;
  /** Whether the number of a case was looked at to pick a setting, or is predicted by a setting that others picked. */
  readonly basis?: (label: string) => 'fitted' | 'inferred' | undefined;
  /** The benchmark had to be guessed, so that the number is shown but not judged. */
  readonly reconstructed?: boolean;
  /** Numbers that share a column of `beside` are one entry. Default: all dimensions, and the counts of each run. */
  readonly column?: string;
  /** Whether the title of its column of `beside` ends in "(fitted)". An entry that departs from the title says so. */
  readonly isTitledFitted?: boolean;
  /** What was chosen, and why ours may differ. */
  readonly note?: string;
}

/** A line or a column of a table. Each cell takes what its line says, together with what its column says. */
export interface Place extends Heading {
  readonly case?: string;
  /** The names of the cell's numbers in the published data, after the `prefix` if there is one. */
  readonly quantities?: readonly string[];
  readonly prefix?: string;
  /** Another run to read them from than the measures name: a second reading of the paper. */
  readonly variant?: string;
}

/** A table as the paper lays it out. `'cases'` stands for one line or column to each case. */
export interface Layout {
  readonly caption: string;
  readonly sizeTitle: string;
  readonly lines: readonly Place[] | 'cases';
  readonly columns: readonly Place[] | 'cases';
}

/** A table of ours that the paper does not have. */
export interface Experiment {
  readonly title: string;
  readonly text: string;
  table(results: ColumnTable): ColumnTable;
}

export type Check = Omit<Claim, 'paper'>;

export interface Paper {
  readonly name: string;
  /** The runs behind its tables and claims, labelled by `case` and `variant`. */
  study(size: Size): Case[];
  /** Names the stored runs of one part of a paper. Default: `name`. @internal */
  readonly part?: string;
  /** How many of its full-size cases fit the memory together. Default 1. @internal */
  readonly casesAtOnce?: number;
  /** By the quantity's name in the published data. A paper in several parts has the rest in the others. @internal */
  readonly measures: Readonly<Record<string, Measure>>;
  /** By the table's name in the published data. @internal */
  readonly layouts: Readonly<Record<string, Layout>>;
  /** The variants whose histories are stored, as its tables or claims read them. Default: all. @internal */
  readonly storedHistories?: readonly string[];
  /** The second sentence of its verdict. The first counts the results that reproduce. @internal */
  readonly finding: string;
  /** @internal */
  readonly experiments?: readonly Experiment[];
  /** @internal */
  claims(results: readonly Result[]): Check[] | Promise<Check[]>;
}

/** One case per variant, all on one model. */
export function casesOf(label: string, model: Model, variants: Readonly<Record<string, SolverSettings>>): Case[] {
  return Object.entries(variants).map(([variant, settings]) => ({ labels: { case: label, variant }, model, settings }));
}

/** The number in the label of a case, such as "m = 150" or "level 3". */
export function sizeOf(label: string): number {
  return Number(/\d+/.exec(label)?.[0]);
}
