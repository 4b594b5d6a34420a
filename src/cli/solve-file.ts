// The work of `stickslip solve`.
import { basename } from 'node:path';
import { contactsCsv, historyCsv, incrementsCsv } from '../formats/csv.js';
import { solveFclib } from '../solve/fclib.js';
import { requireFclibFit, toFclib } from '../formats/fclib/write.js';
import { isResult, type ResultContents, resultJson } from '../formats/results.js';
import { toVtu } from '../formats/vtu.js';
import { preparing } from '../solve/prepare.js';
import { checkModel } from '../model/check-model.js';
import { toPvd } from '../formats/pvd.js';
import { writeWhole } from '../node/files.js';
import { heldIncrements } from '../solve/increment-rows.js';
import { type Solution, summarize } from '../solve/solution.js';
import { solve, type SolveOptions } from '../solve/solve.js';
import '../node/platform.js';
import { readFclibFile, readUnchecked } from '../files/read-problem.js';
import { kindOfFile } from '../node/user-paths.js';
import { type Line, linesText, summaryLines } from '../views/summary.js';
import { InputError, withPlace } from '../runtime/errors.js';
import { run } from '../runtime/task.js';
import { textOf } from '../runtime/warnings.js';
import { methodNamed } from '../driver/auto.js';
import { EXIT } from './exit.js';
import { endingOf, requireOutputs, writeOutputs, type Writers } from './outputs.js';

export interface Flags {
  readonly method?: string;
  readonly tolerance?: number;
  readonly threads?: number;
  readonly out?: readonly string[];
  readonly json?: boolean;
}

interface Solved {
  readonly result: Extract<ResultContents, { status: string }>;
  readonly lines: readonly Line[];
  readonly writers: Writers;
}

const FCLIB_ENDINGS = ['.hdf5', '.h5'];
const ENDINGS = {
  fclib: ['.json', 'history.csv'],
  problem: ['.json', 'history.csv', '.csv', '.vtu', '.pvd', '.html', ...FCLIB_ENDINGS],
};

/** Writes the increments' VTU files beside `path`, and gives the list of them that belongs there. */
async function writeSeries(path: string, solution: Solution): Promise<string | undefined> {
  if (heldIncrements(solution).length === 0) return undefined;
  for (const { name, contents } of toPvd(solution, path.slice(0, -'.pvd'.length))) {
    if (name.endsWith('.pvd')) return contents;
    await writeWhole(name, contents);
  }
  return undefined;
}

async function solveProblem(path: string, options: SolveOptions, out: readonly string[]): Promise<Solved> {
  const given = readUnchecked(path);
  try {
    if (isResult(given)) throw new InputError('This is a result, not a problem. To read it: stickslip inspect');
    const model = await checkModel(given);
    const prepared = await run(preparing(model, options.method ?? model.solver.method));
    if (out.some((file) => endingOf(file, FCLIB_ENDINGS))) requireFclibFit(prepared);
    const wantsSeries = out.some((file) => endingOf(file, ['.pvd']));
    if (wantsSeries && !prepared.increments) {
      throw new InputError(
        'A .pvd file is the time series of a load history, and this problem has no increments. Write .vtu.',
      );
    }
    const solution = await solve(prepared, wantsSeries ? { ...options, keepFields: true } : options);
    const isSolved = solution.status === 'converged';
    const fclib = (): Promise<Uint8Array> | undefined =>
      isSolved || prepared.problem.bodies.every(({ motions }) => motions.length === 0)
        ? toFclib(prepared, solution, { title: basename(path) })
        : undefined;
    const writers = {
      'history.csv': () => historyCsv(solution),
      ...(solution.increments && { 'increments.csv': () => incrementsCsv(solution) }),
      '.pvd': (path: string) => writeSeries(path, solution),
      '.csv': () => (isSolved ? contactsCsv(solution) : undefined),
      '.vtu': () => (isSolved ? toVtu(solution) : undefined),
      '.html': async () => (await import('../node/report.js')).reportHtml(basename(path), prepared, solution),
      '.hdf5': fclib,
      '.h5': fclib,
    };
    return { result: { kind: 'solution', ...summarize(solution) }, lines: summaryLines(solution), writers };
  } catch (error) {
    throw withPlace(path, error);
  }
}

async function solveLocal(path: string, options: SolveOptions): Promise<Solved> {
  const problem = await readFclibFile(path);
  const solution = await solveFclib(problem, options).catch((error) => Promise.reject(withPlace(path, error)));
  const { status, method, iterations, residual, seconds, warnings, diagnostics, reactions, velocities } = solution;
  const result = {
    kind: 'fclib-solution' as const,
    status,
    method,
    iterations,
    residual,
    seconds,
    warnings,
    diagnostics,
    reactions: [...reactions],
    velocities: [...velocities],
  };
  const lines: Line[] = [
    [
      'status',
      `${status}: ${method}, ${iterations} iterations, ${problem.mu.length} contacts, ${seconds.toFixed(2)} s`,
    ],
    ['residual', residual.toExponential(1)],
  ];
  return { result, lines, writers: { 'history.csv': () => historyCsv(solution) } };
}

export async function solveFile(path: string, { method, tolerance, threads, out = [], json }: Flags): Promise<void> {
  const options = { method: method === undefined ? undefined : methodNamed(method), tolerance, threads };
  const kind = kindOfFile(path);
  if (kind === 'mesh') {
    throw new InputError(`${path}: This is a mesh. Name it as mesh.file in a problem file, and solve that.`);
  }
  requireOutputs(out, ENDINGS[kind], path);
  const { result, lines, writers } = await (kind === 'fclib'
    ? solveLocal(path, options)
    : solveProblem(path, options, out));
  process.stdout.write(json ? resultJson(result) : `${linesText(lines)}\n`);
  for (const warning of result.diagnostics) console.error(`warning: ${textOf(warning)}`);
  if (result.status !== 'converged') process.exitCode = EXIT.notConverged;
  await writeOutputs(out, { '.json': () => resultJson(result, 2), ...writers });
}
