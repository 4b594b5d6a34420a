// Sets a study's results beside the published numbers.
import { from, fromCSV, type ColumnTable } from 'arquero';
import { unknownName } from '../runtime/errors.js';
import type { Measure, Paper, Result } from './paper.js';
import { judge, type Scorecard, type ScoreRow } from './verdict.js';

interface Published {
  readonly table: string;
  readonly case: string;
  readonly quantity: string;
  readonly published: number;
  /** What is wrong with the number, if the paper has it wrong. */
  readonly misprint: string | null;
}

type Joined = Published & { readonly variant: string } & Partial<Result>;

function join(paper: Paper, csv: string, results: ColumnTable): Joined[] {
  const numbers = fromCSV(csv, { parse: { published: Number }, autoType: false }).objects() as Published[];
  const keyed = numbers
    .filter(({ quantity }) => quantity in paper.measures)
    .map((row, place) => ({ ...row, place, variant: paper.measures[row.quantity].variant }));
  return from(keyed)
    .join_left(results, [
      ['case', 'variant'],
      ['case', 'variant'],
    ])
    .orderby('place')
    .objects() as Joined[];
}

function score(paper: Paper, row: Joined): ScoreRow {
  const measure = paper.measures[row.quantity];
  const { table, quantity, published, misprint, stoppedBy, error } = row;
  const common = { paper: paper.name, table, case: row.case, quantity, published };
  const fitted = measure.fitted ?? false;
  if (!stoppedBy) return { ...common, ours: null, verdict: 'skipped', fitted, note: '' };

  const ours = measure.read(row as Result);
  const isCount = measure.kind === 'iterations' || measure.kind === 'work';
  const measured = { ...common, ours, ...(isCount && typeof error === 'number' && { trueError: error }) };
  if (misprint) return { ...measured, verdict: 'context', fitted, note: misprint };
  if (measure.reconstructed) return { ...measured, verdict: 'reconstructed', fitted, note: measure.note ?? '' };
  if (isCount && stoppedBy !== 'paper rule') {
    return { ...measured, verdict: 'differs', fitted, note: `Our run never met the paper's rule: ${stoppedBy}.` };
  }
  const verdict = judge(measure.kind, published, ours);
  return { ...measured, verdict, fitted, note: verdict === 'exact' && !fitted ? '' : (measure.note ?? '') };
}

/** Each published number of the paper, beside ours and with its verdict. */
export function scoreRows(paper: Paper, csv: string, results: ColumnTable): ScoreRow[] {
  return join(paper, csv, results).map((row) => score(paper, row));
}

export async function scorecardOf(paper: Paper, csv: string, results: ColumnTable): Promise<Scorecard> {
  const checks = await paper.claims(results.objects() as Result[]);
  return { rows: scoreRows(paper, csv, results), claims: checks.map((check) => ({ paper: paper.name, ...check })) };
}

/** The column of `tableBeside` in which a number is shown. */
function columnName({ kind, variant, column }: Measure, quantity: string): string {
  if (column !== undefined) return column;
  if (kind === 'dimension') return kind;
  return kind === 'timing' ? quantity : variant;
}

function caveat({ fitted, verdict }: ScoreRow): string {
  if (fitted) return ' (fitted)';
  return verdict === 'reconstructed' ? ' (reconstructed)' : '';
}

/** A published table in its own layout, each entry as "published → ours". Counts are followed by their true error. */
export function tableBeside(paper: Paper, all: readonly ScoreRow[], table: string): ColumnTable {
  const tables = [...new Set(all.map((row) => row.table))];
  if (!tables.includes(table)) throw unknownName('table', table, tables);

  const groups = new Map<string, Map<string, ScoreRow[]>>();
  const quantities = new Map<string, Set<string>>();
  for (const row of all.filter((each) => each.table === table && each.ours !== null)) {
    const group = columnName(paper.measures[row.quantity], row.quantity);
    const line = groups.get(row.case) ?? new Map<string, ScoreRow[]>();
    line.set(group, [...(line.get(group) ?? []), row]);
    groups.set(row.case, line);
    quantities.set(group, (quantities.get(group) ?? new Set<string>()).add(row.quantity));
  }

  const entry = ([group, rows]: [string, ScoreRow[]]): [string, string] => {
    const [{ verdict, trueError }] = rows;
    const names = [...(quantities.get(group) ?? [])];
    const title = names.map((name, k) => (k === 0 ? name : name.split(' ').at(-1))).join('/');
    const parts = names.map((name) => rows.find(({ quantity }) => quantity === name));
    const rounded = (value: number | null): number | null =>
      Number.isInteger(value) ? value : Number(value?.toPrecision(verdict === 'context' ? 2 : 6));
    const published = parts.map((row) => row?.published ?? '–').join('/');
    const ours = parts.map((row) => (row ? rounded(row.ours) : '–')).join('/');
    const error = trueError === undefined ? '' : ` (${trueError.toExponential(0)})`;
    return [title + caveat(rows[0]), `${published} → ${ours}${error}`];
  };
  const lines = [...groups].map(([label, line]) => ({
    case: label,
    ...Object.fromEntries([...line].map(entry)),
  }));
  // A column that only some lines have keeps its place in the longest.
  const titles = lines.map((line) => Object.keys(line)).sort((a, b) => b.length - a.length);
  return from(lines, [...new Set(titles.flat())]);
}
