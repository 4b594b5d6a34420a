import type { Dualized } from '../contact/dual.js';
import type { Discretization } from './discretization.js';
import type { SolverSettings } from './model.js';

/** A model that is meshed, assembled and factored, so that each further solve is cheap. */
export interface Prepared extends Discretization, Dualized {
  /** Those of the model. */
  readonly settings: SolverSettings;
  readonly timings: { readonly assembly: number; readonly factorization: number };
}
