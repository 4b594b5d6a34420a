// The work of `stickslip sweep`.
import { basename, dirname } from 'node:path';
import { columnTitle } from '../figures/rows.js';
import { toCsv } from '../formats/csv.js';
import { resultJson } from '../formats/results.js';
import '../node/platform.js';
import { readUnchecked } from '../files/read-problem.js';
import { kindOfFile } from '../node/user-paths.js';
import { slurmArray } from '../node/slurm.js';
import { warningPrinter } from '../runtime/warnings.js';
import { landmarkColumn } from '../studies/columns.js';
import { warningsOfRows } from '../studies/study-warnings.js';
import { tableBundle } from '../views/table.js';
import { at, InputError, matchName, withPlace } from '../runtime/errors.js';
import { sweepBy, SWEPT_NUMBERS } from '../studies/sweep.js';
import { requireOutputs, writeOutputs } from './outputs.js';
import { gridOf } from './vary.js';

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

export async function sweepFile(path: string, flags: SweepFlags): Promise<void> {
  const { method, tolerance, out = [], workers, records, json } = flags;
  if (kindOfFile(path) !== 'problem') throw new InputError(`${path}: A sweep takes a problem file in JSON.`);
  requireOutputs(out, ['.csv', '.json', '.html'], path);
  const plotted = at('--plot', () => matchName('column', flags.plot, SWEPT_NUMBERS));
  const model = readUnchecked(path);
  const { grid, diagnostics } = gridOf(flags.vary, dirname(path));
  const settings = { method, tolerance };
  const printWarnings = warningPrinter();
  printWarnings(diagnostics); // now, while a long sweep over the wrong values can still be stopped
  const delegate = flags.slurm
    ? slurmArray([model, flags.vary, settings], { records, workers, tell: console.error })
    : undefined;
  const table = await sweepBy(model, grid, settings, { workers, records, delegate, diagnostics }).catch((error) =>
    Promise.reject(withPlace(path, error)),
  );

  const rows = table.objects() as Record<string, unknown>[];
  const methods = new Set(rows.flatMap((row) => row.method ?? [])).size > 1 ? ['method'] : [];
  const counts = ['iterations', 'products', 'certificate', 'seconds'];
  const defaults = table.columnNames((name) =>
    Object.keys(grid).some((key) => name === landmarkColumn(key, 'default')),
  );
  const brief = [
    ...new Set([
      ...Object.keys(grid),
      ...defaults,
      'status',
      ...methods,
      ...counts,
      plotted,
      'warnings',
      'diagnostics',
    ]),
  ];
  const titles = brief.map((column): [string, string] => [column, columnTitle(rows, column)]);
  if (json) process.stdout.write(resultJson({ kind: 'sweep', rows }));
  else console.log(tableBundle(table.select(brief).rename(Object.fromEntries(titles)))['text/plain']);
  printWarnings(warningsOfRows(rows, Object.keys(grid)));
  await writeOutputs(out, {
    '.csv': () => toCsv(rows, table.columnNames()),
    '.json': () => resultJson({ kind: 'sweep', rows }, 2),
    '.html': async () =>
      (await import('../node/report.js')).sweepHtml(basename(path), table, Object.keys(grid), plotted),
  });
}
