// A model at the end of one step: its equilibrium, and what friction has done up to then. A static solve is one step from rest.
import type { Past } from '../contact/problem.js';
import type { Observed } from '../driver/run-method.js';
import { add, block, dot } from '../linalg/vector.js';
import type { SolverSettings } from '../model/model.js';
import type { Task } from '../runtime/task.js';
import { closedNodes } from './diagnostics/answer.js';
import { findEquilibrium } from './equilibrium.js';
import type { Attempt } from './fallback.js';
import { pinnedAgainstIdleMotions } from './free-motions.js';
import type { Prepared } from './prepared.js';

export interface State {
  /** The model with the data of this step. */
  readonly prepared: Prepared;
  /** Its `jump` holds the slips of this step alone. */
  readonly run: Attempt;
  /** The slips of all steps so far, in the places of the tangential multipliers. */
  readonly slip: Float64Array;
  /** Of each contact, over all steps so far. */
  readonly dissipation: readonly number[];
  readonly past: Past;
}

/** The model at t. Friction there acts on the slip since the state `before`, whether or not a node was open then. */
export function preparedAt(prepared: Prepared, t: number, before?: State): Prepared {
  const instant = prepared.instantAt(t);
  let { problem } = instant;
  if (before) {
    const slipOrigin = problem.slipOrigin ? add(problem.slipOrigin, 1, before.slip) : before.slip;
    problem = { ...problem, slipOrigin, past: before.past };
  }
  return { ...prepared, ...instant, ...pinnedAgainstIdleMotions({ ...instant, problem }, prepared.forms) };
}

/** Solves one step. `prepared` has its data. */
export function* takeStep(prepared: Prepared, settings: SolverSettings & Observed, before?: State): Task<State> {
  const { problem, nodes, contacts } = prepared;
  const d = problem.dimension;
  const run = yield* findEquilibrium(prepared, settings);
  const { lambda, jump, deformations, scales } = run;
  const stepSlip = jump.map((value, j) => (j % d === 0 ? 0 : value));

  // Backward Euler: the friction force at the end of the step works along all of the step's slip.
  const dissipation = contacts.map((_, c) => before?.dissipation[c] ?? 0);
  nodes.forEach(({ contact }, i) => {
    dissipation[contact] += Math.abs(dot(block(lambda, d, i), block(stepSlip, d, i)));
  });
  const past = {
    deformations,
    displacements: run.displacements,
    isClosed: closedNodes(d, lambda, scales),
    force: Math.max(scales.force, before?.past.force ?? 0),
    length: Math.max(scales.length, before?.past.length ?? 0),
  };
  return { prepared, run, slip: before ? add(before.slip, 1, stepSlip) : stepSlip, dissipation, past };
}

/** B u − c, with the slips of all steps. */
export function totalJump({ prepared, run, slip }: State): Float64Array {
  return slip.map((value, j) => (j % prepared.problem.dimension === 0 ? run.jump[j] : value));
}
