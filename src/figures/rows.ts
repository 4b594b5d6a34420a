// The rows of a table that a figure draws.
import type { Table } from 'arquero';
import { type UnitNames, unitNames } from '../model/unit-names.js';
import { InputError, requireKind, unknownName } from '../runtime/errors.js';
import { checkOptions } from '../runtime/options.js';
import { convertedColumn } from '../studies/columns.js';
import { FIGURE_KINDS } from './options.js';

export type Row = Readonly<Record<string, unknown>>;

/** Checks the first argument of the figure `name`, and gives the options that can be used. */
export function checkTableFigure<Options extends object>(
  name: string,
  table: Table,
  options: Options,
  keys: readonly (keyof Options & string)[],
): Options {
  requireKind(table, 'columnNames', 'an arquero table, as await sweep(…) makes');
  if (options === undefined) throw new InputError(`${name} needs options that name its columns: ${keys.join(', ')}.`);
  return checkOptions(name, options, keys, FIGURE_KINDS);
}

/** `columns` holds the names that each option gives. */
export function tableRows(table: Table, columns: Readonly<Record<string, string | readonly string[]>>): Row[] {
  const known = table.columnNames();
  for (const [key, names] of Object.entries(columns)) {
    if (names === undefined) throw new InputError(`${key}: Name a column. Choose from: ${known.join(', ')}.`);
    const missing = [names].flat().find((name) => !known.includes(name));
    if (missing !== undefined) throw unknownName('column', missing, known);
  }
  return table.objects() as Row[];
}

/** The rows with numbers in place of a sweep's quantities such as "70 GPa", so that an axis can measure them. */
export function withNumbersAlong(column: string, rows: readonly Row[]): Row[] {
  return rows.map((row) => ({ ...row, [column]: row[convertedColumn(column)] ?? row[column] }));
}

/** What the columns of sweeps and studies measure, be they results or varied keys. */
const MEASURES: readonly (readonly [RegExp, keyof UnitNames])[] = [
  [/^(normal|friction)Force$|\.nodalBound$/, 'force'],
  [/^maxPressure$|\.(young|pressure|bound|traction\W\d\]?)$/, 'stress'],
  [/^(maxDisplacement|probe\d+[xyz])$|\.(clearance|(displacement|point|min|max)\W\d\]?)$/, 'length'],
  [/^strainEnergy$/, 'energy'],
  [/^(solver\.)?(rho|cN|cTau)( default| limit)?$/, 'stiffness'],
];

/** The name of a column, with its unit if the rows have one and the same. Text such as "2 GPa" brings its own. */
export function columnTitle(rows: readonly Row[], column: string): string {
  const measure = MEASURES.find(([pattern]) => pattern.test(column))?.[1];
  const filled = rows.filter((row) => row.status !== 'failed' && row[column] !== null && row[column] !== undefined);
  const units = filled.map(({ lengthUnit: length, forceUnit: force, [column]: value }) =>
    measure && typeof value === 'number' && typeof length === 'string' && typeof force === 'string'
      ? unitNames({ length, force })[measure]
      : undefined,
  );
  return units[0] && units.every((unit) => unit === units[0]) ? `${column} (${units[0]})` : column;
}

/** Whether the row is that of a run which met no stopping rule. */
export function hasFailed({ stoppedBy }: Row): boolean {
  return stoppedBy !== undefined && stoppedBy !== 'certificate' && stoppedBy !== 'paper rule';
}
