// The result of a tuning, as plain data.
import type { Ending } from '../../driver/stop-reasons.js';
import type { SolverSettings } from '../../model/model.js';
import type { Diagnostic } from '../../runtime/diagnostic.js';
import type { Solution } from '../../solve/solution.js';
import type { CostMeasure } from './cost.js';
import type { TunedKey } from './parameters.js';

/** The units of each cost, in words. */
export const COST_NAMES: Readonly<Record<CostMeasure, string>> = { iterations: 'steps', products: 'products' };

export interface TunedParameter {
  readonly key: TunedKey;
  readonly default: number;
  /** Null if no run converged. */
  readonly best: number | null;
  /** Around the best, with the other parameters at theirs: the values whose runs cost at most twice the best. */
  readonly range: readonly [number, number] | null;
  /** The least and the greatest value that the search could have tried. */
  readonly searched: readonly [number, number];
  /** Up to where convergence is proved, if theory has such a limit. */
  readonly limit?: number;
}

/** One run, with the value of each varied parameter. */
export interface TuningRow extends Partial<Record<TunedKey, number>> {
  readonly status: Solution['status'];
  /** A run is given up once it has cost twice as much as the best before it. */
  readonly stoppedBy: Ending | 'given up';
  /** Null unless the run converged. */
  readonly cost: number | null;
}

export interface Tuning {
  readonly method: string;
  readonly parameters: readonly TunedParameter[];
  /** `measure` names the number of a solution that is its cost. A cost is null where the method did not converge. */
  readonly cost: { readonly measure: CostMeasure; readonly default: number | null; readonly best: number | null };
  /** The settings of the best run, for `solve` or for the `solver` of a problem file. */
  readonly solver: SolverSettings | null;
  /** In the order in which they ran. The first is the default's. */
  readonly rows: readonly TuningRow[];
  readonly warnings: readonly string[];
  /** The same warnings, with their codes. */
  readonly diagnostics: readonly Diagnostic[];
}
