import type { Table } from 'arquero';
import { inspect } from 'node:util';
import type { Bundle } from '../mime.js';
import { type Column, formatNumber, gridHtml, gridText } from './grid.js';

function formatValue(value: unknown): string {
  if (value === null || value === undefined) return '';
  if (typeof value === 'string') return value;
  if (typeof value === 'number') return formatNumber(value);
  if (Array.isArray(value) && typeof value[0] === 'object') return `${value.length} entries`; // such as a history
  if (Array.isArray(value) || value instanceof Float64Array) return Array.from(value, formatValue).join(', ');
  return inspect(value, { breakLength: Infinity });
}

/** Every row of an arquero table, in the table's order. */
export function tableBundle(table: Table): Bundle {
  const rows = table.objects() as Record<string, unknown>[];
  const columns = table.columnNames().map((title): Column => {
    const values = rows.map((row) => row[title]);
    return {
      title,
      align: values.some((value) => typeof value === 'number') ? 'right' : 'left',
      entries: values.map((value) => ({ text: formatValue(value) })),
    };
  });
  return { 'text/html': gridHtml(columns), 'text/plain': gridText(columns) };
}
