import type { DualProblem } from '../contact/dual.js';
import type { Law } from '../contact/problem.js';

/** The settings that belong to one method or another. Each method lists those it reads. */
export interface MethodSettings {
  /** ρ, a nodal force per length. It weighs displacements against forces in the active sets and projections. */
  readonly rho?: number;
  /** ρ as a multiple of 1/σ_max, where σ_max is the largest eigenvalue of A. */
  readonly rhoFactor?: number;
  /** Which of SNM1 to SNM4. Default 3. */
  readonly variant?: 1 | 2 | 3 | 4;
  /** The inner precision follows the outer error by the factor `rTol`, and shrinks by `cFact` or more at each step. */
  readonly rTol?: number;
  readonly cFact?: number;
  /** False leaves forces and lengths in the model's units, as the papers do; semismooth* then takes full steps. */
  readonly scaled?: boolean;
  /** Stop by the rule of the method's paper, at this threshold, whatever the certificate says. */
  readonly paperTolerance?: number;
}

export interface Iterate {
  readonly lambda: Float64Array;
  /** A λ − b, which is c − B u. */
  readonly gradient: Float64Array;
  /** What the paper's stopping rule measures. */
  readonly residual: number;
  /** The kind of step that led here. An iterate of kind 'start' is not counted as a step. */
  readonly kind: string;
  /** 1 for each multiplier that the step treated as unknown: contact, and stick. */
  readonly active?: Uint8Array;
  /** The products with A that the step's inner solver took. */
  readonly innerProducts?: number;
  /** Under successive approximations, the number of the Tresca problem. */
  readonly trescaSolve?: number;
}

/** Yields its start, and then one iterate per step for as long as it is asked. It may end if it can do no better. */
export type Algorithm = (
  problem: DualProblem,
  settings: MethodSettings,
  start?: Float64Array,
) => Generator<Iterate, void, void>;

export interface Method {
  readonly name: string;
  readonly summary: string;
  /** The law it solves itself. Successive approximations extend a Tresca method to Coulomb's law. */
  readonly law: Exclude<Law, 'frictionless'>;
  /** The dimensions in which it handles friction. Every method handles frictionless contact in both. */
  readonly dimensions: readonly number[];
  readonly formulation: 'dual' | 'primal-dual' | 'condensed';
  readonly settings: readonly (keyof MethodSettings)[];
  /** The default limit on its steps. After a twentieth of them without progress, it has stalled. */
  readonly maxIterations: number;
  readonly iterate: Algorithm;
}

/** ρ as the settings give it, or else as `defaultFactor` / σ_max. */
export function rhoOf({ sigmaMax }: DualProblem, { rho, rhoFactor }: MethodSettings, defaultFactor: number): number {
  return rho ?? (rhoFactor ?? defaultFactor) / sigmaMax;
}
