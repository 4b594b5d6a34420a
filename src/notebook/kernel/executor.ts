// Runs cells with tslab, and turns their failures into Jupyter's error messages.
import { format, inspect, types } from 'node:util';
import { createConverter } from 'tslab/dist/converter.js';
import { createExecutor, type Executor } from 'tslab/dist/executor.js';
import { lateDisplaysShown, showLastValue } from '../show.js';
import { explainTypeError } from '../type-errors.js';
import { withoutShorthand } from './shorthand.js';

/** Why a cell failed, in the protocol's words. */
export interface Failure {
  readonly ename: string;
  readonly evalue: string;
  readonly traceback: string[];
}

export interface ExplainingExecutor extends Executor {
  /** Why the last cell to fail did so. */
  lastFailure(): Failure;
}

const KERNEL_FRAME = /^\s+at .*(node:|[\\/]tslab[\\/]dist[\\/]|[\\/]notebook[\\/]kernel[\\/])/;
/** Node quotes the line that threw, but from the compiled cell, whose line numbers mean nothing to its author. */
const COMPILED_EXCERPT = /^evalmachine\.<anonymous>:\d+\n.*\n.*\n\n/;

/** Our words for an interrupt, tslab's and Node's. */
const INTERRUPTED = /^Interrupted( asynchronously)?$|^Script execution was interrupted/;

/** tslab reports each line of a complaint by itself, with the complaint's place first and the text last. */
function complaintsOf(reports: unknown[][]): string[] {
  const chains = new Map<string, string[]>();
  for (const report of reports) {
    const place = format(...report.slice(0, -1), '');
    chains.set(place, [...(chains.get(place) ?? []), String(report.at(-1))]);
  }
  return [...chains].flatMap(([place, chain]) => explainTypeError(chain).map((line) => place + line));
}

/** tslab reports what a cell threw as one value, and each complaint of the compiler as a format and its values. */
function failureOf(reports: unknown[][]): Failure {
  const [thrown, ...rest] = reports[0] ?? [];
  if (rest.length > 0) {
    const lines = complaintsOf(reports);
    return { ename: 'CompileError', evalue: lines.join('\n'), traceback: lines };
  }
  if (!types.isNativeError(thrown)) return { ename: 'Error', evalue: format(thrown), traceback: [format(thrown)] };
  if (INTERRUPTED.test(thrown.message)) return { ename: 'Error', evalue: 'Interrupted', traceback: ['Interrupted'] };
  // An InputError says all there is to say: its stack would only bury the message.
  const text = thrown.name === 'InputError' ? String(thrown) : inspect(thrown);
  const traceback = text
    .replace(COMPILED_EXCERPT, '')
    .split('\n')
    .filter((line) => !KERNEL_FRAME.test(line));
  return { ename: thrown.name, evalue: thrown.message, traceback };
}

/** tslab's executor, keeping the reason for a failure instead of printing it. */
export function createExplainingExecutor(): ExplainingExecutor {
  const converter = createConverter({ isJS: false, isBrowser: false });
  const converters = { node: converter, browser: converter, close: () => converter.close() };
  const reports: unknown[][] = [];
  const executor = createExecutor(process.cwd(), converters, {
    log: showLastValue,
    error: (...report: unknown[]) => void reports.push(report),
  });
  let failure = failureOf([]);
  function fail(error: unknown): false {
    reports.push([error]);
    return false;
  }
  return {
    ...executor,
    lastFailure: () => failure,
    async execute(source) {
      let succeeded = await executor.execute(withoutShorthand(source)).catch(fail); // showing the last value may throw
      succeeded = await lateDisplaysShown().then(() => succeeded, fail);
      if (succeeded) for (const report of reports.splice(0)) console.error(...report);
      else failure = failureOf(reports.splice(0));
      return succeeded;
    },
  };
}
