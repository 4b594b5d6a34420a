// Hüeber, Stadler and Wohlmuth, Algorithms 1 and 2: the inexact primal-dual active set strategy.
// Under Tresca's law the slip bounds never change, and Algorithm 2 is Algorithm 1.
import type { PrimalProblem, State } from '../formulations/primal/nodal-conditions.js';
import { slipBounds } from '../contact/problem.js';
import { concatenate, relativeDistance } from '../linalg/vector.js';
import type { Iterate, MethodSettings, PrimalMethod } from './method.js';
import { conditionsAt, iterateOf } from './steps/hueber-active-sets.js';

function* iterate(problem: PrimalProblem, settings: MethodSettings, start: State): Generator<Iterate> {
  const { cycles = 1, boundInterval: kf = 1 } = settings;
  const m = cycles === 'exact' ? Infinity : cycles;
  const { cN = problem.nodalStiffness, cTau = problem.nodalStiffness } = settings;
  let state = start;
  let atLastBound = start;
  yield { ...iterateOf(problem, start), residual: 1, choices: { cN, cTau } };

  for (let k = 1; ; k++) {
    // (1) Every k_f steps, the bounds follow the normal forces.
    if ((k - 1) % kf === 0) atLastBound = state;
    const g = slipBounds(problem.friction, atLastBound.lambda);

    // (2) The sets.   (3) m multigrid cycles.   (4) λ = f − K u.
    const conditions = conditionsAt(problem, state, { g }, settings);
    const next = problem.solve(conditions, state, m);
    state = next;

    // (5)
    const residual = relativeDistance(concatenate(state.displacements), concatenate(atLastBound.displacements));
    yield { ...iterateOf(problem, state, conditions), residual, innerProducts: next.cycles };
  }
}

export const pdas: PrimalMethod = {
  name: 'pdas',
  summary: 'Primal-dual active sets with Robin conditions and multigrid (Hüeber, Stadler and Wohlmuth)',
  law: 'both',
  dimensions: [2, 3],
  floating: true,
  formulation: 'primal',
  settings: ['cN', 'cTau', 'modification', 'complementarity', 'cycles', 'boundInterval', 'linearSolver'],
  maxIterations: 1000,
  iterate,
};
