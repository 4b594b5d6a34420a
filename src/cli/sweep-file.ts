// The work of `stickslip sweep`.
import { basename, dirname } from 'node:path';
import { columnTitle } from '../figures/rows.js';
import { toCsv } from '../formats/csv.js';
import { resultJson } from '../formats/results.js';
import '../node/platform.js';
import { fileIn, kindOfFile, readUnchecked } from '../node/read-problem.js';
import { slurmArray } from '../node/slurm.js';
import { warn, warningPrinter } from '../runtime/warnings.js';
import { warningsOfRows } from '../studies/study-warnings.js';
import { tableBundle } from '../views/table.js';
import { at, InputError, matchName, withPlace } from '../runtime/errors.js';
import { type Changes, linearRange, logRange, type Parameter } from '../studies/grid.js';
import { sweepBy, SWEPT_NUMBERS } from '../studies/sweep.js';
import { requireOutputs, writeOutputs } from './outputs.js';

export { runTask } from '../node/slurm.js';

export interface SweepFlags {
  readonly vary: readonly string[];
  readonly method?: string;
  readonly tolerance?: number;
  readonly out?: readonly string[];
  readonly plot: string;
  readonly workers?: number;
  readonly records: string;
  readonly slurm?: boolean;
  readonly json?: boolean;
}

/** A number or other JSON, or else the text itself: a name or a formula. */
function valueOf(text: string): unknown {
  if (!text) throw new InputError('A value is empty.');
  try {
    return Number.isFinite(Number(text)) ? Number(text) : JSON.parse(text);
  } catch {
    return text;
  }
}

function valuesOf(text: string): unknown[] {
  if (/^\s*(log:)?[^:,?"]*(:[^:,?"]*)+$/i.test(text)) {
    const numbers = text
      .replace(/^\s*log:/i, '')
      .split(':')
      .map((part) => Number(part.trim() || NaN));
    if (numbers.length !== 3) throw new InputError('A range is FROM:TO:COUNT, or log:FROM:TO:COUNT.');
    return (/^\s*log:/i.test(text) ? logRange : linearRange)(numbers[0], numbers[1], numbers[2]);
  }
  const values = [''];
  let depth = 0;
  for (const letter of text) {
    depth += Number('([{'.includes(letter)) - Number(')]}'.includes(letter));
    if (letter === ',' && depth === 0) values.push('');
    else values[values.length - 1] += letter;
  }
  return values.map((value) => valueOf(value.trim()));
}

/** Whether a list reads as numbers with decimal commas: 0,1,0,3 or 0,05, or 0,1;0,3 with another separator as well. */
function hasDecimalCommas(text: string): boolean {
  if (/^(log:)?[-+\de,;:\s]+$/i.test(text) && /\d,\d/.test(text) && /[;:]|,\s/.test(text)) return true;
  const parts = text.split(',');
  if (parts.length < 2 || !parts.every((part) => /^[-+]?\d+(e[-+]?\d+)?$/i.test(part))) return false;
  // A list of whole numbers that is meant as one runs up or down, without a repeat.
  const directions = new Set(parts.slice(1).map((part, k) => Math.sign(Number(part) - Number(parts[k]))));
  const hasRepeat = new Set(parts.map(Number)).size < parts.length;
  return hasRepeat || parts.some((part) => /^0\d/.test(part)) || (directions.size > 1 && parts.length % 2 === 0);
}

function gridOf(specifications: readonly string[], folder: string): Record<string, Parameter> {
  const grid: Record<string, Parameter> = {};
  for (const specification of specifications) {
    at(`--vary ${specification}`, () => {
      const [, key, text] = /^\s*([^=]+?)\s*=(.*)$/s.exec(specification) ?? [];
      if (!key) throw new InputError('Write KEY=VALUES, such as solver.cTau=1,10,100.');
      if (Object.hasOwn(grid, key)) throw new InputError('This key is varied twice.');
      const set = (value: unknown): Changes => ({ [key]: /\.file$/i.test(key) ? fileIn(folder, value) : value });
      const values = valuesOf(text);
      grid[key] = { values, set };
      if (!hasDecimalCommas(text.trim())) return;
      const message =
        `--vary ${specification}: Commas separate the values, so these are ${values.length} cases: ` +
        `${values.map(String).join(' | ')}. For decimals write a point, as in 0.1,0.3.`;
      warn({ code: 'doubtful-input', message });
    });
  }
  return grid;
}

export async function sweepFile(path: string, flags: SweepFlags): Promise<void> {
  const { method, tolerance, out = [], workers, records, json } = flags;
  if (kindOfFile(path) !== 'problem') throw new InputError(`${path}: A sweep takes a problem file in JSON.`);
  requireOutputs(out, ['.csv', '.json', '.html'], path);
  const plotted = at('--plot', () => matchName('column', flags.plot, SWEPT_NUMBERS));
  const [model, grid, settings] = [readUnchecked(path), gridOf(flags.vary, dirname(path)), { method, tolerance }];
  const delegate = flags.slurm
    ? slurmArray([model, flags.vary, settings], { records, workers, tell: console.error })
    : undefined;
  const table = await sweepBy(model, grid, settings, { workers, records, delegate }).catch((error) =>
    Promise.reject(withPlace(path, error)),
  );

  const rows = table.objects() as Record<string, unknown>[];
  const methods = new Set(rows.flatMap((row) => row.method ?? [])).size > 1 ? ['method'] : [];
  const counts = ['iterations', 'products', 'certificate', 'seconds'];
  const brief = [
    ...new Set([...Object.keys(grid), 'status', ...methods, ...counts, plotted, 'warnings', 'diagnostics']),
  ];
  const titles = brief.map((column): [string, string] => [column, columnTitle(rows, column)]);
  if (json) process.stdout.write(resultJson({ kind: 'sweep', rows }));
  else console.log(tableBundle(table.select(brief).rename(Object.fromEntries(titles)))['text/plain']);
  warningPrinter()(warningsOfRows(rows, Object.keys(grid)));
  await writeOutputs(out, {
    '.csv': () => toCsv(rows, table.columnNames()),
    '.json': () => resultJson({ kind: 'sweep', rows }, 2),
    '.html': async () =>
      (await import('../views/report.js')).sweepHtml(basename(path), table, Object.keys(grid), plotted),
  });
}
