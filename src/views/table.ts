// An arquero table as HTML and as plain text.
import type { Table } from 'arquero';
import { columnTitle } from '../figures/rows.js';
import { sum } from '../linalg/vector.js';
import type { Diagnostic } from '../runtime/diagnostic.js';
import { host } from '../runtime/host.js';
import type { Bundle } from './mime.js';
import { type Column, formatNumber, gridHtml, gridText } from './grid.js';

function isDiagnostics(value: unknown): value is Diagnostic[] {
  return Array.isArray(value) && value.every((entry) => 'code' in Object(entry) && 'message' in Object(entry));
}

/** Warnings would fill the rows with the same long texts. Their codes stand for them, if there are any. */
function columnsShown(table: Table): string[] {
  const names = table.columnNames();
  if (!names.includes('warnings') || !names.includes('diagnostics')) return names;
  const hasAny = (table.array('diagnostics') as unknown[]).some((value) => formatValue(value) !== '');
  return names.filter((name) => name !== 'warnings' && (hasAny || name !== 'diagnostics'));
}

function formatValue(value: unknown): string {
  if (value === null || value === undefined) return '';
  if (typeof value === 'string') return value;
  if (typeof value === 'number') return formatNumber(value);
  if (isDiagnostics(value)) return [...new Set(value.map(({ code }) => code))].join(', ');
  if (Array.isArray(value) && typeof value[0] === 'object') return `${value.length} entries`; // such as a history
  if (Array.isArray(value) || value instanceof Float64Array) return Array.from(value, formatValue).join(', ');
  return host.inspect?.(value) ?? JSON.stringify(value);
}

/** A table is transposed if its first row has at least so many characters, and it has at most so many rows. */
const MIN_WIDTH_TO_TRANSPOSE = 180;
const MAX_ROWS_TO_TRANSPOSE = 4;

/** A table of a few long rows of text fits the page better with its rows as columns. */
function transposedIfWide(columns: readonly Column[]): readonly Column[] {
  const [first, ...others] = columns;
  const width = sum(columns.map(({ entries }) => entries[0]?.text.length ?? 0));
  if (width < MIN_WIDTH_TO_TRANSPOSE || first.entries.length > MAX_ROWS_TO_TRANSPOSE || first.align === 'right') {
    return columns;
  }
  return [
    { ...first, entries: others.map(({ title }) => ({ text: title })) },
    ...first.entries.map(({ text }, row) => ({
      ...first,
      title: text,
      entries: others.map(({ entries }) => entries[row]),
    })),
  ];
}

/** Every row of an arquero table, in the table's order. */
export function tableBundle(table: Table): Bundle {
  const rows = table.objects() as Record<string, unknown>[];
  const columns = columnsShown(table).map((name): Column => {
    const values = rows.map((row) => row[name]);
    return {
      title: columnTitle(rows, name),
      align: values.some((value) => typeof value === 'number') ? 'right' : 'left',
      entries: values.map((value) => ({ text: formatValue(value) })),
    };
  });
  return { 'text/html': gridHtml(transposedIfWide(columns)), 'text/plain': gridText(columns) };
}
