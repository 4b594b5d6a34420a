// Hüeber, Stadler and Wohlmuth, section 7: Newton's method on (7.1), in which the slip bound is part of the unknown.
import type { PrimalProblem, State } from '../formulations/primal/nodal-conditions.js';
import { concatenate, relativeDistance } from '../linalg/vector.js';
import type { Iterate, MethodSettings, PrimalMethod } from './method.js';
import { conditionsAt, iterateOf, trialForces } from './steps/hueber-active-sets.js';

function* iterate(problem: PrimalProblem, settings: MethodSettings, start: State): Generator<Iterate> {
  const { bound, coefficient: F } = problem.friction;
  const { cN = problem.nodalStiffness, cTau = problem.nodalStiffness } = settings;
  yield { ...iterateOf(problem, start), residual: 1, choices: { cN, cTau } };

  for (let state = start; ;) {
    // g = F max(0, λ_n + c_n (u_n − d)), and its derivative.
    const trial = trialForces(problem, state, settings);
    const slope = F.map((coefficient, i) => (trial[i] > 0 ? coefficient : 0));
    const g = bound.map((given, i) => given + slope[i] * trial[i]);

    const conditions = conditionsAt(problem, state, { g, slope }, settings);
    const previous = state;
    state = problem.solve(conditions, state, Infinity);

    const residual = relativeDistance(concatenate(state.displacements), concatenate(previous.displacements));
    yield { ...iterateOf(problem, state, conditions), residual };
  }
}

export const fullNewton: PrimalMethod = {
  name: 'full-newton',
  summary: "Newton's method on Coulomb's law itself, with direct solves (Hüeber, Stadler and Wohlmuth)",
  law: 'both',
  dimensions: [2, 3],
  floating: true,
  formulation: 'primal',
  // Its conditions tie the tangential rows to λ_n, which the multigrid solver does not provide for.
  linearSolver: 'direct',
  settings: ['cN', 'cTau', 'modification', 'complementarity'],
  maxIterations: 500,
  iterate,
};
