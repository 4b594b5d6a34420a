// A published table with our numbers in it, as plain data. papers/ makes it; figures/ and views/ draw it.
import type { ScoreRow } from './scorecard.js';

/** The title of a line or a column. Symbols stand between dollar signs, as in `$n_K$`. */
export interface Heading {
  readonly title: string;
  /** A title that neighbours share. */
  readonly group?: string;
  /** The size of the mesh, if the heading is that of a mesh. */
  readonly size?: number;
  /** Whether `group` is the reader's name for a variant of their own, and so plain text. */
  readonly isOwn?: boolean;
}

/** A number of ours, with the published one and the verdict if the paper has one in this place. */
export interface TableNumber extends Partial<ScoreRow> {
  readonly quantity: string;
  /** How our run ended, if it met no stopping rule. */
  readonly failure?: string;
}

export interface PaperTable {
  /** As the paper calls it, such as "Table 1". */
  readonly name: string;
  readonly caption: string;
  /** What the `size` of the headings measures. */
  readonly sizeTitle: string;
  readonly lines: readonly Heading[];
  readonly columns: readonly Heading[];
  /** By line and column. A cell holds the numbers that the paper joins by slashes. */
  readonly cells: readonly (readonly (readonly TableNumber[])[])[];
  /** The version that computed the stored numbers, if there are any. */
  readonly storedBy?: string;
}

export function numbersOf({ cells }: PaperTable): TableNumber[] {
  return cells.flat(2);
}

/** The assumptions that the reader has changed in any of the numbers. */
export function changesIn(numbers: readonly Pick<ScoreRow, 'changed'>[]): string[] {
  return [...new Set(numbers.flatMap(({ changed }) => changed?.split('; ') ?? []))];
}
