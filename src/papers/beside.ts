// A published table as an arquero table of texts, each of which reads "published → ours".
import { from, type ColumnTable } from 'arquero';
import { unknownName } from '../runtime/errors.js';
import type { Measure, Paper } from './paper.js';
import type { ScoreRow } from './verdict.js';

/** The column of `tableBeside` in which a number is shown. */
function columnName({ kind, variant, column }: Measure, quantity: string): string {
  if (column !== undefined) return column;
  if (kind === 'dimension') return kind;
  return kind === 'timing' ? quantity : variant;
}

/** What a column's title says of its numbers. Programs look a column up by its title, so the rows that were run have no say. */
function titleCaveat({ isTitledFitted, reconstructed, kind }: Measure): string | undefined {
  if (isTitledFitted) return 'fitted';
  return reconstructed && kind !== 'dimension' ? 'reconstructed' : undefined;
}

function basisOf(rows: readonly ScoreRow[]): string | undefined {
  if (rows.some(({ fitted }) => fitted)) return 'fitted';
  if (rows.some(({ inferred }) => inferred)) return 'inferred';
  return rows.some(({ verdict }) => verdict === 'reconstructed') ? 'reconstructed' : undefined;
}

/** What an entry has to add to the title of its column, or to take back. */
function entryCaveats(rows: readonly ScoreRow[], inTitle: string | undefined): string[] {
  const basis = basisOf(rows);
  const caveats: string[] = [];
  if (basis && basis !== inTitle) caveats.push(basis);
  if (inTitle === 'fitted' && basis !== 'fitted') caveats.push('not fitted');
  if (rows.some(({ changed }) => changed)) caveats.push('changed');
  return caveats;
}

function withCaveats(text: string, caveats: readonly string[]): string {
  return caveats.length > 0 ? `${text} (${caveats.join(', ')})` : text;
}

/** One line for each case. Counts are followed by their true error. */
export function tableBeside(paper: Paper, all: readonly ScoreRow[], table: string): ColumnTable {
  const tables = [...new Set(all.map((row) => row.table))];
  if (!tables.includes(table)) throw unknownName('table', table, tables);

  const groups = new Map<string, Map<string, ScoreRow[]>>();
  const quantities = new Map<string, Set<string>>();
  const shown = all.filter((each) => each.table === table && each.ours !== null);
  for (const row of shown) {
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
    const inTitle = titleCaveat(paper.measures[names[0]]);
    return [
      withCaveats(title, inTitle ? [inTitle] : []),
      withCaveats(`${published} → ${ours}${error}`, entryCaveats(rows, inTitle)),
    ];
  };
  const lines = [...groups].map(([label, line]) => ({
    case: label,
    ...Object.fromEntries([...line].map(entry)),
  }));
  // A column that only some lines have keeps its place in the longest.
  const titles = lines.map((line) => Object.keys(line)).sort((a, b) => b.length - a.length);
  return from(lines, [...new Set(titles.flat())]);
}
