// The full Newton method on Coulomb's law (7.1). The slip bound is linearised too, which ties friction to λ_n.
// S. Hüeber, G. Stadler and B. I. Wohlmuth, "A primal-dual active set algorithm for three-dimensional contact problems
// with Coulomb friction", SIAM J. Sci. Comput. 30 (2008), 572–596, doi:10.1137/060671061, section 7.
//
//   p          a contact node
//   u_n, u_τ   its normal displacement and its slip, against the master
//   d          its gap
//   λ_n, λ_τ   its normal force and its friction force
//   g          its slip bound
//   g_C        the part of g that is Coulomb's. In the paper that is all of it
//   L, r, v    the Robin condition of a node that slips, and how it moves with g: see steps/robin-condition.ts
//   F          its friction coefficient
//   c_n, c_τ   the weights of displacements against forces in the sets
//   ⁺          marks the unknowns of a step. All else is from the last iterate
//
// The loop has no stopping test. The driver ends it by the certificate or, under `paperTolerance`, when `residual` is small.
import { noConditions, type PrimalProblem, type State } from '../formulations/primal/nodal-conditions.js';
import { add, concatenate, norm, relativeDistance } from '../linalg/vector.js';
import { type Iterate, type MethodSettings, type PrimalMethod, weightsOf } from './method.js';
import { contactNodesAt, iterateAt, setContact, setSlip, setStick } from './steps/primal-nodes.js';
import { robinAt } from './steps/robin-condition.js';

function* iterate(problem: PrimalProblem, settings: MethodSettings, start: State): Generator<Iterate> {
  const { bound, coefficient } = problem.friction;
  const { cN, cTau } = weightsOf({ cN: problem.nodalStiffness, cTau: problem.nodalStiffness }, settings);
  let state = start;
  yield { ...iterateAt(problem, start), residual: 1, choices: { cN, cTau } };

  for (;;) {
    // The sets, and the condition that each gives a node. On I_n, the open nodes, that is λ_n⁺ = 0.
    const conditions = noConditions(problem);
    for (const { p, un, uτ, d, λn, λτ } of contactNodesAt(problem, state)) {
      // A_n: contact, u_n⁺ = d, where λ_n + c_n (u_n − d) > 0.
      const trialForce = λn + cN * (un - d);
      const touches = trialForce > 0;
      if (touches) setContact(conditions, p, d);

      // g = F max(0, λ_n + c_n (u_n − d)). We add the given bound of Tresca's law, which the paper has not got here.
      const F = touches ? coefficient[p] : 0;
      const g = bound[p] + F * trialForce;
      const gCoulomb = g - bound[p];
      if (g === 0) continue;

      if (norm(add(λτ, cTau, uτ)) > g) {
        // A_τ: slip (7.3):  −λ_τ⁺ + L u_τ⁺ + F v λ_n⁺ = r + g_C v.
        const { L, r, v } = robinAt(λτ, uτ, g, cTau, settings);
        setSlip(conditions, p, { L, kappa: v.map((vk) => F * vk), r: add(r, gCoulomb, v) });
      } else {
        // I_τ: stick (7.2):  u_τ⁺ + (F u_τ / g) λ_n⁺ = (g_C / g) u_τ.
        setStick(conditions, p, { kappa: uτ.map((uk) => (F * uk) / g), r: uτ.map((uk) => (gCoulomb * uk) / g) });
      }
    }

    // Solve the linear problem exactly.
    const previous = state;
    state = problem.solve(conditions, state, Infinity);

    // The error is the relative change in u.
    const residual = relativeDistance(concatenate(state.displacements), concatenate(previous.displacements));
    yield { ...iterateAt(problem, state, conditions), residual };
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
  settings: ['cN', 'cTau', 'cNFactor', 'cTauFactor', 'modification', 'complementarity'],
  maxIterations: 500,
  iterate,
};
