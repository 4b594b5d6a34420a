// Tables for spreadsheets.
import { requireSolution, type Solution, type Summary } from '../solve/solution.js';
import { incrementRows } from '../solve/increment-rows.js';
import type { Diagnostic } from '../runtime/diagnostic.js';
import { requireKind } from '../runtime/errors.js';

type Row = Readonly<Record<string, unknown>>;

/** An entry of a list: a warning's text, or a diagnostic's code. */
function entryText(entry: string | Diagnostic): string {
  return typeof entry === 'string' ? entry : entry.code;
}

/** A spreadsheet would run text that starts like a formula. An apostrophe keeps it text. */
function cell(value: unknown): string {
  if (typeof value === 'number' || typeof value === 'boolean') return String(value);
  if (Array.isArray(value)) return cell(value.map(entryText).join(' | '));
  if (typeof value !== 'string') return '';
  const text = /^\s*[=+\-@]|^[\t\r]/.test(value) ? `'${value}` : value;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** The columns that hold numbers or text, in the order in which they first appear. */
export function toCsv(rows: readonly Row[], firstColumns: readonly string[] = []): string {
  const isPlain = (value: unknown): boolean => ['number', 'string', 'boolean'].includes(typeof value);
  const plainKeys = rows.flatMap((row) => Object.keys(row).filter((key) => isPlain(row[key])));
  const columns = [...new Set([...firstColumns, ...plainKeys])];
  const lines = [columns, ...rows.map((row) => columns.map((key) => row[key]))];
  return lines.map((line) => `${line.map(cell).join()}\n`).join('');
}

/** One line for each contact node. */
export function contactsCsv(solution: Solution): string {
  requireSolution(solution);
  const { bodies, contacts, increments } = solution;
  const components = (name: string, vector: readonly number[]): Row =>
    Object.fromEntries(vector.map((value, k) => [name + 'xyz'[k], value]));
  const rows = contacts.flatMap(({ slaveBody, points }, contact) =>
    points.map(
      ({ node, at, state, area, pressure, bound, gap, initialGap, normal, traction, slip, slipIncrement }) => ({
        contact,
        body: bodies[slaveBody].name,
        node,
        ...components('', at),
        state,
        area,
        pressure,
        bound,
        gap,
        initial_gap: initialGap,
        ...components('normal_', normal),
        ...components('traction_', traction),
        ...components('slip_', slip),
        ...(increments && components('slip_increment_', slipIncrement)),
      }),
    ),
  );
  return toCsv(rows, ['contact', 'body', 'node']);
}

/** One line for each step. */
export function historyCsv(solution: { readonly history: readonly object[] }): string {
  requireKind(solution, 'history', 'a solution, or a row of a study');
  return toCsv(solution.history as Row[], ['iteration', 'kind']);
}

/** One line for each increment of a load history. */
export function incrementsCsv(solution: Pick<Summary, 'increments' | 'lastHeld'>): string {
  return toCsv(incrementRows(solution));
}
