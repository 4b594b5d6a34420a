import type { Formulations } from '../formulations/index.js';
import type { IdleMotion } from '../contact/rigid-modes/unresisted-motions.js';
import type { Diagnostic } from '../runtime/diagnostic.js';
import { requireKind } from '../runtime/errors.js';
import type { Task } from '../runtime/task.js';
import type { Discretization } from '../model/discretization.js';
import type { SolverSettings } from '../model/model.js';

/** A model that is meshed and assembled. It keeps the factors and grids that its solves build, for the next ones. */
export interface Prepared extends Discretization {
  /** @internal */
  readonly forms: Formulations;
  /** The rigid motions that nothing resists. `forms` has them pinned. @internal */
  readonly idle: readonly IdleMotion[];
  /** What a solution says of them, if it has an equilibrium. @internal */
  readonly idleDiagnostics: readonly Diagnostic[];
  /** Those of the model. @internal */
  readonly settings: SolverSettings;
  /** @internal */
  readonly assemblySeconds: number;
  /** The same model on the next coarser level of its meshes, if any has one. @internal */
  coarser(): Task<Prepared | undefined>;
  /** Frees the factors and grids now, without waiting for the garbage collector. */
  release(): void;
}

export function requirePrepared(value: Prepared): void {
  requireKind(value, 'forms', 'a prepared model, as await prepare(model) makes');
}
