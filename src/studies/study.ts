// Runs a study: independent cases, each a model with settings, that give one row of a table each.
import type { ColumnTable } from 'arquero';
import { checkSettings } from '../model/schema.js';
import { dataTest, snapshot } from '../model/snapshot.js';
import { at, InputError, requireKeys, requireKind, withPlace } from '../runtime/errors.js';
import { host, type Records, type Workers } from '../runtime/host.js';
import { warnOfIgnored } from '../runtime/options.js';
import { type Monitor, MONITOR_KEYS, watched } from '../runtime/task.js';
import { type Case, CaseRunner, type Report } from './case.js';
import { describe, warningsOfCases } from './study-warnings.js';

export interface StudyOptions extends Monitor {
  /** Also solve each model tightly, and give each case's true error. Default true; false in a sweep. */
  readonly trueError?: boolean;
  /** In Node: a folder. Each finished case is written there at once, and is not run again by this build. */
  readonly records?: string;
  /** In Node: how many cases run at once. Default 1; in a sweep, one for each core after the first second. */
  readonly workers?: number;
}

export const STUDY_KEYS: readonly string[] = ['trueError', 'records', 'workers', ...MONITOR_KEYS];

export interface Plan extends StudyOptions {
  /** Where cases run in place of the host's worker threads, such as on a cluster. */
  readonly delegate?: Workers<Case, Report>;
  /** Work here for so long before the rest is delegated. */
  readonly secondsHere?: number;
  /** Whether a case that fails leaves the others to run. */
  readonly keepGoing?: boolean;
  /** Whether the records are the only result, so that it is no use going on without them. */
  readonly needsRecords?: boolean;
}

async function openRecords({ records: folder }: Plan): Promise<Records<Case, Report> | undefined> {
  if (folder === undefined) return undefined;
  return (await host.openRecords?.(folder)) as Records<Case, Report> | undefined;
}

async function chooseDelegate({ delegate, workers = 1 }: Plan): Promise<Workers<Case, Report> | undefined> {
  if (delegate || workers === 1) return delegate;
  return (await host.workerPool?.(workers)) as Workers<Case, Report> | undefined;
}

/** The report of each case: from the records, from this thread or from the delegate. The cases are a snapshot. */
export async function reportsOf(given: readonly Case[], plan: Plan): Promise<Report[]> {
  const { trueError = true, workers = 1, secondsHere = 0 } = plan;
  if (!(Number.isInteger(workers) && workers >= 1)) throw new InputError('workers: Give a whole number from 1.');
  const cases = given.map((each) => ({ ...each, trueError: trueError && (each.trueError ?? true) }));
  const isData = dataTest();
  const records = await openRecords(plan);
  if (plan.records !== undefined && !(records && cases.every(isData))) {
    throw new InputError('records: These need Node, and cases that hold formulas in place of functions.');
  }
  const reports = new Map<Case, Report>();
  for (const each of cases) {
    const found = records?.find(each);
    if (found && found.status !== 'failed') reports.set(each, found);
  }

  let isRecording = true;
  async function record(each: Case, report: Report): Promise<void> {
    try {
      if (isRecording) await records?.add(each, report);
    } catch (error) {
      if (plan.needsRecords) throw error;
      const consequence =
        'The cases go on without records, and would run again after an interruption. Make room, or keep the records elsewhere.';
      // Several records may fail at once, and only the first of them warns.
      if (isRecording) warnOfIgnored('records', `${(error as Error).message} ${consequence}`);
      isRecording = false;
    }
  }

  const recorded = reports.size > 0 ? ` (${reports.size} from records)` : '';
  await watched(plan, async ({ signal, onProgress }) => {
    const tell = (stage: string): void => onProgress?.({ stage, fraction: reports.size / cases.length });
    async function onReport(each: Case, report: Report): Promise<void> {
      if (report.status === 'failed' && !plan.keepGoing) {
        throw new (report.isBadInput ? InputError : Error)(`${describe(each.labels)}: ${report.message}`);
      }
      await record(each, report);
      reports.set(each, report);
      tell(`${reports.size} of ${cases.length} cases${recorded}`);
    }
    const left = (): Case[] => cases.filter((each) => !reports.has(each));
    const delegate = await chooseDelegate(plan);
    const runner = new CaseRunner();
    const deadline = performance.now() + 1000 * secondsHere;
    try {
      for (const each of left()) {
        if (delegate && performance.now() >= deadline && isData(each)) continue;
        const monitor: Monitor = { signal, onProgress: ({ stage }) => tell(`${describe(each.labels)}: ${stage}`) };
        await onReport(each, await runner.run(each, monitor));
      }
    } finally {
      runner.release();
    }
    if (reports.size < cases.length) await delegate?.run(left(), onReport, signal);
  });
  return cases.map((each) => reports.get(each) as Report);
}

const LAST_COLUMNS = ['lengthUnit', 'forceUnit', 'warnings', 'diagnostics'];

/** A column that only some rows have is kept too. */
export async function tableOf(rows: readonly object[]): Promise<ColumnTable> {
  const { from } = await import('arquero');
  const columns = [...new Set(rows.flatMap((row) => Object.keys(row)))];
  return from(
    rows,
    columns.sort((a, b) => LAST_COLUMNS.indexOf(a) - LAST_COLUMNS.indexOf(b)),
  );
}

/** Runs the cases. The table has their labels, and then the columns of `Outcome`. Bad input in any of them rejects. */
export async function runStudy(cases: readonly Case[], options: StudyOptions = {}): Promise<ColumnTable> {
  requireKind(cases, 'entries', 'a list of cases');
  cases = snapshot(cases);
  at('options', () => requireKeys(options, STUDY_KEYS));
  for (const [k, each] of cases.entries()) {
    at(`cases[${k}]`, () => {
      requireKind(each, 'labels', 'each case its labels and its model');
      requireKeys(each, ['labels', 'model', 'settings', 'trueError']);
    });
    await checkSettings(each.settings ?? {}).catch((error) => Promise.reject(withPlace(describe(each.labels), error)));
  }
  const reports = await reportsOf(cases, options);
  host.showWarnings?.(warningsOfCases(cases.map(({ labels }, k) => ({ ...reports[k], labels }))));
  return tableOf(cases.map(({ labels }, k) => ({ ...labels, ...reports[k], ...labels })));
}
