// What each place of a published table says, whatever it is written in: the numbers, their signs, and the legend.
import { changesIn, numbersOf, type PaperTable, type TableNumber } from '../studies/paper-table.js';
import type { Verdict } from '../studies/scorecard.js';
import { formatNumber } from './grid.js';

/** So that a verdict can be read without its colour. */
export const SIGNS: Partial<Record<Verdict, string>> = { exact: '✓', close: '≈', differs: '✗' };

/** A true error is shown if it is above this, where a count may owe something to stopping early. */
const NOTABLE_ERROR = 1e-6;

/** What a line is called after if it holds for all of its cells. Otherwise each such cell has the letter. */
interface Mark {
  readonly word: string;
  readonly letter: string;
  readonly meaning: string;
  /** Undefined if the mark could not apply to this kind of number. */
  holdsFor(number: TableNumber): boolean | undefined;
}

const ofResult = (number: TableNumber, holds?: boolean): boolean | undefined =>
  number.kind === 'result' ? Boolean(holds) : undefined;

const MARKS: readonly Mark[] = [
  {
    word: 'fitted',
    letter: 'ᶠ',
    meaning: 'looked at to pick a setting, and not counted as reproduced',
    holdsFor: (number) => ofResult(number, number.fitted),
  },
  {
    word: 'inferred',
    letter: 'ⁱ',
    meaning: 'predicted by a setting that was picked on other rows',
    holdsFor: (number) => ofResult(number, number.inferred),
  },
  {
    word: 'changed',
    letter: 'ᶜ',
    meaning: 'computed under the changed assumptions',
    holdsFor: (number) => ofResult(number, Boolean(number.changed)),
  },
  {
    word: 'stored',
    letter: 'ˢ',
    meaning: 'from the stored full run; the rest was computed by this cell',
    holdsFor: (number) => (number.kind && number.ours !== null ? Boolean(number.stored) : undefined),
  },
];

/** Our value is shown to no fewer digits than the paper prints. */
export function formatLike(published: number, value: number | null): string {
  const printedDigits = Math.abs(published).toExponential().split('e')[0].replace('.', '').length;
  return value === null ? '' : formatNumber(value, Math.min(Math.max(4, printedDigits), 10));
}

export interface OurNumber {
  readonly text: string;
  /** Absent where the number is not judged. */
  readonly verdict?: Verdict;
  readonly isSize: boolean;
}

export interface CellEntries {
  readonly published: string;
  readonly ours: readonly OurNumber[];
  /** The letters of its marks. */
  readonly letters: string;
  /** A notable true error, or why the run failed. */
  readonly remark: string;
}

export interface LineEntries {
  /** "ours", with the marks of the whole line. */
  readonly source: string;
  readonly cells: readonly CellEntries[];
}

function ourNumber({ published = 0, ours = null, verdict, kind }: TableNumber): OurNumber {
  const text = kind === 'timing' && ours !== null ? formatNumber(ours, 2) : formatLike(published, ours) || '–';
  return { text, verdict: verdict && verdict in SIGNS ? verdict : undefined, isSize: kind === 'size' };
}

function remarkOn(numbers: readonly TableNumber[]): string {
  const failure = numbers.find((number) => number.failure)?.failure;
  if (failure) return failure;
  // Of two counts of one run, the last is its cost.
  const error = numbers.at(-1)?.trueError ?? 0;
  return error > NOTABLE_ERROR ? error.toExponential(0) : '';
}

function lineEntries(cells: readonly (readonly TableNumber[])[]): LineEntries {
  const has = (numbers: readonly TableNumber[], mark: Mark): boolean => numbers.some((each) => mark.holdsFor(each));
  const concerned = (mark: Mark): typeof cells =>
    cells.filter((numbers) => numbers.some((each) => mark.holdsFor(each) !== undefined));
  const present = MARKS.filter((mark) => has(cells.flat(), mark));
  const common = present.filter((mark) => concerned(mark).every((numbers) => has(numbers, mark)));
  const printed = ({ published }: TableNumber): string =>
    published === undefined ? '–' : formatLike(published, published);
  return {
    source: ['ours', ...common.map(({ word }) => word)].join(', '),
    cells: cells.map((numbers) => ({
      published: numbers.map(printed).join('/'),
      ours: numbers.map(ourNumber),
      letters: present.flatMap((mark) => (!common.includes(mark) && has(numbers, mark) ? mark.letter : [])).join(''),
      remark: remarkOn(numbers),
    })),
  };
}

export function entriesOf(table: PaperTable): LineEntries[] {
  return table.cells.map(lineEntries);
}

/** A cell of ours in plain text, such as "729≈/12✓ (5e-2)". */
export function oursText({ ours, letters, remark }: CellEntries): string {
  const numbers = ours.map(({ text, verdict }) => text + (verdict ? SIGNS[verdict] : '')).join('/');
  return numbers + letters + (remark && ` (${remark})`);
}

/** The verdicts on the results in the table, fitted or not. */
function agreementOf(numbers: readonly TableNumber[]): string {
  const judged = numbers.filter(({ kind, verdict }) => kind === 'result' && verdict && verdict in SIGNS);
  const count = (verdict: Verdict): number => judged.filter((number) => number.verdict === verdict).length;
  const fitted = judged.filter((number) => number.fitted).length;
  const verdicts = `${count('exact')} exact (✓), ${count('close')} close (≈), ${count('differs')} differing (✗)`;
  return `${judged.length} results${fitted > 0 ? `, ${fitted} of them fitted` : ''}: ${verdicts}.`;
}

/** The sentences under a table. */
export function legendOf(table: PaperTable): string[] {
  const numbers = numbersOf(table);
  const isJudged = numbers.some(({ kind, verdict }) => kind === 'result' && verdict && verdict in SIGNS);
  const marks = MARKS.filter((mark) => numbers.some((number) => mark.holdsFor(number)));
  const hasErrors = numbers.some(({ trueError = 0 }) => trueError > NOTABLE_ERROR);
  return [
    isJudged && agreementOf(numbers),
    numbers.some(({ verdict }) => verdict === 'reconstructed') &&
      'The benchmark is reconstructed, so its results are not judged.',
    hasErrors && 'In brackets stands the true error of our λ, where it is above 10⁻⁶.',
    ...marks.map(({ word, letter, meaning }) => `${word[0].toUpperCase()}${word.slice(1)} (${letter}): ${meaning}.`),
    table.storedBy && `The stored run was made by ${table.storedBy}.`,
  ].filter((sentence) => typeof sentence === 'string');
}

/** A sentence that says which assumptions the reader has changed, if any. */
export function changesText(table: PaperTable): string {
  const changes = changesIn(numbersOf(table));
  return changes.length > 0 ? `Changed assumptions: ${changes.join('; ')}.` : '';
}
