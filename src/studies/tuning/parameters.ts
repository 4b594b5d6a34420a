// The parameters that can be tuned: which of them a method has, their defaults on a problem, and their proven limits.
import { lawsOf } from '../../contact/problem.js';
import { startMethod } from '../../driver/start.js';
import type { SolverSettings } from '../../model/model.js';
import type { Task } from '../../runtime/task.js';
import type { Prepared } from '../../solve/prepared.js';
import type { AnyMethod, Choices, Iterate } from '../../solvers/method.js';
import { PENALTY } from '../../solvers/smalse-m.js';

/** All are free of units. c_τ comes before c_n, since it matters more and is therefore searched first. */
export const TUNED_KEYS = ['rhoFactor', 'cTauFactor', 'cNFactor', 'penalty'] as const;

export type TunedKey = (typeof TUNED_KEYS)[number];

/** The same parameters as stiffnesses, too. */
export const PARAMETER_KEYS = [...TUNED_KEYS, 'rho', 'cTau', 'cN'] as const;

export type ParameterKey = (typeof PARAMETER_KEYS)[number];

export type ParameterValues = Partial<Record<ParameterKey, number>>;

export interface Landmarks {
  /** What the method takes if it is given nothing. */
  readonly defaults: ParameterValues;
  /** Up to where its convergence is proved, if theory has such a limit. */
  readonly limits: ParameterValues;
  readonly linearSolver?: string;
}

/** A projected gradient step of the length ρ lowers the energy only if ρ σ_max is below this. */
const GRADIENT_STEP_LIMIT = 2;
/** ρ σ_max is rounded to so many digits, so that a default of 6 does not read 5.999999999999999. */
const DEFAULT_DIGITS = 8;

/** Whether the proof of the method's convergence rests on such steps. */
function takesGradientSteps({ name }: AnyMethod, { variant }: SolverSettings): boolean {
  return ['mprgp', 'kprgp', 'gimssn'].includes(name) || (name === 'snm' && variant === 4);
}

/** The parameters that have an effect on the method, on this problem. */
export function parametersOf(method: AnyMethod, prepared: Prepared): TunedKey[] {
  const { anyFriction } = prepared;
  const hasFriction = !lawsOf(anyFriction).includes('frictionless');
  const keys = TUNED_KEYS.filter((key) => method.settings.includes(key));
  // A method that has c_n and c_τ takes ρ only as another way to give both.
  const hasWeights = keys.includes('cNFactor');
  return keys.filter((key) => !(key === 'rhoFactor' && hasWeights) && !(key === 'cTauFactor' && !hasFriction));
}

/** Starts the method with none of its parameters given, and reads what it chose. It takes no step. */
export function* landmarksOf(prepared: Prepared, method: AnyMethod, settings: SolverSettings): Task<Landmarks> {
  const { forms } = prepared;
  const others = Object.entries(settings).filter(([key]) => ![...PARAMETER_KEYS, 'start'].includes(key));
  const started = yield* startMethod(forms, method, Object.fromEntries(others));
  const first = started.iterates.next().value as Iterate | undefined;
  const { rho, cN, cTau, linearSolver }: Partial<Choices> = { ...started.choices, ...first?.choices };
  if (method.settings.includes('penalty')) return { defaults: { penalty: PENALTY }, limits: {} };
  if (cN !== undefined) return { defaults: { cN, cTau, cNFactor: 1, cTauFactor: 1 }, limits: {}, linearSolver };
  if (rho === undefined) return { defaults: {}, limits: {} };

  const { sigmaMax } = yield* forms.dual(settings.threads);
  const rhoFactor = Number((rho * sigmaMax).toPrecision(DEFAULT_DIGITS));
  const limits = { rho: GRADIENT_STEP_LIMIT / sigmaMax, rhoFactor: GRADIENT_STEP_LIMIT };
  return { defaults: { rho, rhoFactor }, limits: takesGradientSteps(method, settings) ? limits : {} };
}
