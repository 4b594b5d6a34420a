// The results of each paper's full run, which come with the package in data/stored.
import type { ColumnTable } from 'arquero';
import type { Step } from '../driver/history.js';
import { BUILD, VERSION } from '../runtime/build.generated.js';
import { InputError, requireKind } from '../runtime/errors.js';
import { FORMAT_VERSION } from '../runtime/version.js';
import type { Paper, Result } from './paper.js';
import { readData } from './published.js';

/** What tables, claims and plots read of a run, and of each step of its history. */
const COLUMNS = [
  'case',
  'variant',
  'status',
  'stoppedBy',
  'method',
  'iterations',
  'products',
  'innerProducts',
  'certificate',
  'error',
  'unknowns',
  'freeUnknowns',
  'meshNodes',
  'contactNodes',
  'heldPairs',
  'maxDisplacement',
  'maxComponents',
  'decomposition',
  'assemblySeconds',
  'factorizationSeconds',
  'iterationSeconds',
  'history',
] as const;
const STEP_COLUMNS = ['iteration', 'residual', 'error', 'closed', 'sticking', 'slipping', 'changed'] as const;

/** The significant digits of a stored fraction: one more than any paper prints. */
const DIGITS = 7;

/** Each run, and each step of its history, is a list in the order of the columns. */
interface StoredFile {
  readonly madeBy: { readonly stickslip: string; readonly build: string };
  readonly columns: readonly string[];
  readonly stepColumns: readonly string[];
  readonly runs: readonly unknown[][];
}

export function storedFileName(paper: Paper): string {
  return `${paper.part ?? paper.name}.json`;
}

/** The file for the results of a paper's full study, with one run to a line. */
export function storedText(paper: Paper, results: readonly Result[]): string {
  const { storedHistories } = paper;
  const shortened = (_: string, value: unknown): unknown =>
    typeof value === 'number' && !Number.isInteger(value) ? Number(value.toPrecision(DIGITS)) : value;
  const lines = results.map((run) => {
    const steps = (storedHistories?.includes(run.variant) ?? true) ? run.history : [];
    const packed = { ...run, history: steps.map((step) => STEP_COLUMNS.map((key) => step[key])) };
    const values = COLUMNS.map((key) => packed[key]);
    return JSON.stringify(values, shortened);
  });
  const madeBy = { stickslip: VERSION, build: BUILD };
  const head = { version: FORMAT_VERSION, madeBy, columns: COLUMNS, stepColumns: STEP_COLUMNS };
  return `${JSON.stringify(head).slice(0, -1)},"runs":[\n${lines.join(',\n')}\n]}\n`;
}

function unpacked(columns: readonly string[], values: readonly unknown[]): Record<string, unknown> {
  return Object.fromEntries(columns.flatMap((key, k) => (values[k] === null ? [] : [[key, values[k]]])));
}

export interface Runs {
  readonly runs: Result[];
  /** The version that computed those of them that are stored. */
  readonly storedBy?: string;
}

export function storedRuns(paper: Paper): Required<Runs> {
  const { madeBy, columns, stepColumns, runs } = JSON.parse(readData(`stored/${storedFileName(paper)}`)) as StoredFile;
  return {
    storedBy: `stickslip ${madeBy.stickslip}, build ${madeBy.build}`,
    runs: runs.map((values) => {
      const run = unpacked(columns, values);
      const history = (run.history as unknown[][]).map((step) => unpacked(stepColumns, step) as unknown as Step);
      return { error: null, ...run, history, stored: true } as Result;
    }),
  };
}

/** The results, with stored runs for those that they lack. Those would not fit under changed assumptions, and then stay out. */
export function completed(paper: Paper, results: ColumnTable): Runs {
  requireKind(paper, 'study', 'a paper first, such as gfrerer');
  requireKind(results, 'columnNames', 'the results second, as await runStudy(…) makes');
  const fresh = results.objects() as Result[];
  const { runs: stored, storedBy } = storedRuns(paper);
  const variants = new Set(stored.map(({ variant }) => variant));
  if (!fresh.some(({ variant, beside }) => variants.has(beside ?? variant))) {
    throw new InputError(`The results have no run of this paper's study. Its variants include ${stored[0].variant}.`);
  }
  if (fresh.some(({ changed }) => changed)) return { runs: fresh };

  // A key that is set again keeps its place, so that the runs stay in the order of the full study.
  const byLabels = new Map([...stored, ...fresh].map((run) => [`${run.case}\n${run.variant}`, run]));
  const runs = [...byLabels.values()];
  return { runs, ...(runs.some((run) => run.stored) && { storedBy }) };
}
