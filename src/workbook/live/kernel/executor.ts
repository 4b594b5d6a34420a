// Runs compiled cells, keeps their variables, and says in which line of which cell an error arose.
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import * as arquero from 'arquero';
import { format } from 'node-inspect-extracted';
import * as files from '../../../browser/io.js';
import * as papers from '../../../browser/papers.js';
import * as figures from '../../../figures/index.js';
import * as stickslip from '../../../index.js';
import * as notebook from '../../../notebook/index.js';
import { lateDisplaysShown, showLastValue } from '../../../notebook/show.js';
import { InputError } from '../../../runtime/errors.js';
import * as algorithms from '../../../solvers/helpers.js';
import { loadLibrary } from './libraries.js';
import { EARLIER_CELLS, type Execution, noModuleMessage, type Thrown } from './messages.js';

type Variables = Record<string, unknown>;

/** What a compiled cell tells as it runs: the line of its statement, and the value of its last one. */
interface Trace {
  line: number;
  value?: unknown;
}

type Body = (exports: Variables, require: (name: string) => unknown, trace: Trace) => Promise<void>;

/** Each cell keeps its own, so that a name means the nearest declaration above, in whatever order the cells were run. */
const variablesByCell = new Map<string, Variables>();
let owners: Execution['owners'] = new Map();
const holderOf = (name: string): Variables => variablesByCell.get(owners.get(name) ?? '') ?? {};

const earlierCells = new Proxy<Variables>(
  {},
  {
    get: (_, name: string) => holderOf(name)[name],
    set: (_, name: string, value) => Reflect.set(holderOf(name), name, value),
  },
);

const modules = new Map<string, unknown>([
  [EARLIER_CELLS, earlierCells],
  ['stickslip', stickslip],
  ['stickslip/figures', figures],
  ['stickslip/papers', papers],
  ['stickslip/files', files],
  ['stickslip/notebook', notebook],
  ['stickslip/algorithms', algorithms],
  ['arquero', arquero],
]);

function importModule(name: string): unknown {
  if (!modules.has(name)) throw new InputError(noModuleMessage(name));
  return modules.get(name);
}

/** A function may outlive the run that made it, so every run stays known, by the number in its script's name. */
const executions: Execution[] = [];
const FRAME = /cell-run-(\d+)\.js:(\d+):(\d+)/g;

function framesOf(stack: string): Thrown['frames'] {
  return [...stack.matchAll(FRAME)].flatMap(([, run, row, column]) => {
    const { cell, sourceMap } = executions[Number(run)];
    // The first row is the head of the function around the cell.
    const { line } = originalPositionFor(new TraceMap(sourceMap), {
      line: Number(row) - 1,
      column: Number(column) - 1,
    });
    return line === null ? [] : { cell, line };
  });
}

function describeThrown(error: unknown, cell: string, line: number): Thrown {
  const { name, message, stack = '' } = error instanceof Error ? error : { name: 'Error', message: format(error) };
  const frames = framesOf(stack);
  // After a wait, a stack may have lost the cell.
  const hasCell = frames.some((frame) => frame.cell === cell);
  return { name, message, frames: hasCell || line === 0 ? frames : [...frames, { cell, line }] };
}

/** Gives what the cell threw, if it did. */
export async function execute(execution: Execution): Promise<Thrown | undefined> {
  const { cell, code } = execution;
  const trace: Trace = { line: 0 };
  const variables: Variables = {};
  variablesByCell.set(cell, variables);
  owners = execution.owners;
  const script = `cell-run-${executions.push(execution) - 1}.js`;
  try {
    if (execution.modules.includes('mathjs')) modules.set('mathjs', await loadLibrary('mathjs'));
    const body = globalThis.eval(
      `(async function (exports, require, $cell) {\n${code}\n})\n//# sourceURL=${script}`,
    ) as Body;
    await body(variables, importModule, trace);
    if (trace.value !== undefined && trace.value !== null) showLastValue(trace.value);
    trace.line = 0; // which line showed a model is not known
    await lateDisplaysShown();
    return undefined;
  } catch (error) {
    await lateDisplaysShown().catch(() => undefined); // the cell's own error came first
    return describeThrown(error, cell, trace.line);
  }
}
