// The work of `stickslip tune`.
import { basename } from 'node:path';
import { readUnchecked } from '../files/read-problem.js';
import { toCsv } from '../formats/csv.js';
import { resultJson } from '../formats/results.js';
import '../node/platform.js';
import { kindOfFile } from '../node/user-paths.js';
import { InputError, withPlace } from '../runtime/errors.js';
import { warningPrinter } from '../runtime/warnings.js';
import type { Interval, Varied } from '../studies/tuning/plan.js';
import { tune } from '../studies/tuning/tune.js';
import { linesText } from '../views/summary.js';
import { costBars, tuningLines } from '../views/tuning.js';
import { EXIT } from './exit.js';
import { requireOutputs, writeOutputs } from './outputs.js';

export interface TuneFlags {
  readonly method?: string;
  readonly vary?: readonly string[];
  readonly tolerance?: number;
  readonly out?: readonly string[];
  readonly json?: boolean;
}

/** Each text is KEY=LOW:HIGH, or one or more keys with commas between them. */
function variedBy(texts: readonly string[]): Varied {
  const varied = new Map<string, Interval | null>();
  for (const text of texts.flatMap((each) => (each.includes('=') ? each : each.split(',')))) {
    const [, key, low, high] = /^\s*([^=]+?)\s*(?:=([^:]+):([^:]+))?$/.exec(text) ?? [];
    if (!key) throw new InputError(`--vary ${text}: Write KEY or KEY=LOW:HIGH, such as cTauFactor=0.1:100.`);
    if (varied.has(key)) throw new InputError(`--vary ${text}: This key is varied twice.`);
    const interval: Interval | null = low ? [Number(low), Number(high)] : null;
    if (interval?.some(Number.isNaN)) {
      throw new InputError(`--vary ${text}: LOW and HIGH are plain numbers, and decimals take a point, as in 0.5:2.`);
    }
    varied.set(key, interval);
  }
  return Object.fromEntries(varied);
}

export async function tuneFile(path: string, { method, vary, tolerance, out = [], json }: TuneFlags): Promise<void> {
  if (kindOfFile(path) !== 'problem') throw new InputError(`${path}: tune takes a problem file in JSON.`);
  requireOutputs(out, ['.csv', '.json', '.html'], path);
  const options = { method, tolerance, vary: vary && variedBy(vary) };
  const tuning = await tune(readUnchecked(path), options).catch((error) => Promise.reject(withPlace(path, error)));

  if (json) process.stdout.write(resultJson({ kind: 'tuning', ...tuning }));
  else console.log(`${costBars(tuning)}\n\n${linesText(tuningLines(tuning))}`);
  warningPrinter()(tuning.diagnostics);
  if (!tuning.solver) process.exitCode = EXIT.notConverged;
  const rows = tuning.rows.map((row) => ({ ...row }));
  await writeOutputs(out, {
    '.csv': () => toCsv(rows, Object.keys(rows[0])),
    '.json': () => resultJson({ kind: 'tuning', ...tuning }, 2),
    '.html': async () => (await import('../node/report.js')).tuningHtml(basename(path), tuning),
  });
}
