// Tunes each method on seeded problems, to see how near its default comes to the best.
import type { ColumnTable } from 'arquero';
import { whyUnsuitable } from '../../driver/auto.js';
import { checkModel } from '../../model/check-model.js';
import type { SolverSettings } from '../../model/model.js';
import { InputError, matchName, requireKeys } from '../../runtime/errors.js';
import { type Monitor, MONITOR_KEYS, run, watched } from '../../runtime/task.js';
import { preparing } from '../../solve/prepare.js';
import { METHODS } from '../../solvers/index.js';
import type { AnyMethod } from '../../solvers/method.js';
import { tableOf } from '../study.js';
import { TUNED_KEYS } from './parameters.js';
import { type SurveyProblem, surveyProblem } from './survey-problems.js';
import { tuning } from './tune.js';
import type { Tuning } from './tuning.js';

export interface SurveyOptions extends Monitor {
  /** The names of the methods. Default: all that have a parameter. */
  readonly methods?: readonly string[];
  /** The problems for each method: the first so many that it handles. Default 30. */
  readonly count?: number;
  /** Default 1001. The defaults were set on the problems from 1 on, and are judged on these others. */
  readonly firstSeed?: number;
}

/** One method on one problem. Each parameter adds the columns `KEY default`, `KEY best`, `KEY low` and `KEY high`. */
export interface SurveyRow extends Omit<SurveyProblem, 'model'> {
  readonly method: string;
  readonly defaultStoppedBy: string;
  readonly defaultCost: number | null;
  readonly bestCost: number | null;
  readonly runs: number;
}

const TUNABLE = METHODS.filter(({ settings }) => TUNED_KEYS.some((key) => settings.includes(key)));

/** A box has multigrid levels only if its cell counts happen to be even. The direct solver treats all problems alike. */
function settingsFor(method: AnyMethod): SolverSettings {
  return method.settings.includes('linearSolver') ? { method, linearSolver: 'direct' } : { method };
}

function rowOf(problem: SurveyProblem, { method, parameters, cost, rows }: Tuning): SurveyRow {
  const { seed, shape, dimension, law, stiffnessRatio } = problem;
  const values = parameters.flatMap(({ key, best, range, ...parameter }): [string, number | null][] => [
    [`${key} default`, parameter.default],
    [`${key} best`, best],
    [`${key} low`, range && range[0]],
    [`${key} high`, range && range[1]],
  ]);
  return {
    method,
    seed,
    shape,
    dimension,
    law,
    stiffnessRatio,
    defaultStoppedBy: rows[0].stoppedBy,
    defaultCost: cost.default,
    bestCost: cost.best,
    runs: rows.length,
    ...Object.fromEntries(values),
  };
}

/** Tunes each method on seeded problems that are none of the papers'. The table has a row for each such tuning. */
export async function surveyDefaults(options: SurveyOptions = {}): Promise<ColumnTable> {
  requireKeys(options, ['methods', 'count', 'firstSeed', ...MONITOR_KEYS]);
  const names = TUNABLE.map(({ name }) => name);
  const { count = 30, firstSeed = 1001, methods: given = names } = options;
  for (const [key, value] of Object.entries({ count, firstSeed })) {
    if (!(Number.isSafeInteger(value) && value >= 1)) throw new InputError(`${key}: Give a whole number from 1.`);
  }
  const chosen = [given].flat().map((name) => matchName('method with a parameter', name, names));
  const methods = TUNABLE.filter(({ name }) => chosen.includes(name));
  const rows: SurveyRow[] = [];
  const total = count * methods.length;

  await watched(options, async ({ signal, onProgress }) => {
    for (let seed = firstSeed; rows.length < total; seed++) {
      const problem = surveyProblem(seed);
      const report = (): void => onProgress?.({ stage: `problem ${seed}`, fraction: rows.length / total });
      const monitor = { signal, onProgress: report };
      const prepared = await run(preparing(await checkModel(problem.model)), monitor);
      try {
        for (const method of methods) {
          const isDone = rows.filter((row) => row.method === method.name).length === count;
          if (isDone || whyUnsuitable(method, prepared.forms.problem)) continue;
          rows.push(rowOf(problem, await run(tuning(prepared, settingsFor(method)), monitor)));
        }
      } finally {
        prepared.release();
      }
    }
  });
  return tableOf(methods.flatMap(({ name }) => rows.filter((row) => row.method === name)));
}
