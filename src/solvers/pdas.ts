// The inexact primal-dual active set strategy. Each step is a linear elasticity problem, of which a few multigrid cycles
// are taken, or which is solved directly. The steps are Algorithm 2's. Under Tresca's law g is fixed, and it is Algorithm 1.
// S. Hüeber, G. Stadler and B. I. Wohlmuth, "A primal-dual active set algorithm for three-dimensional contact problems
// with Coulomb friction", SIAM J. Sci. Comput. 30 (2008), 572–596, doi:10.1137/060671061, Algorithms 1 and 2.
//
//   p          a contact node
//   u_n, u_τ   its normal displacement and its slip, against the master
//   d          its gap
//   λ_n, λ_τ   its normal force and its friction force
//   g          its slip bound
//   F          its friction coefficient
//   c_n, c_τ   the weights of displacements against forces in the sets
//   L, r       the matrix and the vector of the Robin condition, which linearises the friction law at a node that slips
//   m          the multigrid cycles in each step
//   k_f        the steps between updates of g
//
// The loop has no stopping test. The driver ends it by the certificate or, under `paperTolerance`, when `residual` is small.
import { lawsOf, slipBounds } from '../contact/problem.js';
import { noConditions, type PrimalProblem, type State } from '../formulations/primal/nodal-conditions.js';
import { add, concatenate, norm, relativeDistance } from '../linalg/vector.js';
import { type Iterate, type MethodSettings, type PrimalMethod, weightsOf } from './method.js';
import { contactNodesAt, iterateAt, setContact, setSlip, setStick } from './steps/primal-nodes.js';
import { robinAt } from './steps/robin-condition.js';

function* iterate(problem: PrimalProblem, settings: MethodSettings, start: State): Generator<Iterate> {
  // Step 0. Choose c_n, c_τ, m and k_f, and a first u and λ.
  const { cN, cTau } = weightsOf({ cN: problem.nodalStiffness, cTau: problem.nodalStiffness }, settings);
  const { cycles = 1, boundInterval: kf = 1 } = settings;
  const m = cycles === 'exact' ? Infinity : cycles;
  const hasCoulomb = lawsOf(problem.friction).includes('coulomb');
  let state = start;
  let atLastUpdate = start;
  yield { ...iterateAt(problem, start), residual: 1, choices: { cN, cTau } };

  for (let k = 1; ; k++) {
    // Step 1. Every k_f steps, g ← F max(0, λ_n).
    if ((k - 1) % kf === 0) atLastUpdate = state;
    const g = slipBounds(problem.friction, atLastUpdate.lambda);

    // Step 2. The sets, and the condition that each gives a node. On I_n that is λ_n = 0.
    const conditions = noConditions(problem);
    for (const { p, un, uτ, d, λn, λτ } of contactNodesAt(problem, state)) {
      // A_n: contact, u_n = d.
      if (λn + cN * (un - d) > 0) setContact(conditions, p, d);
      // With g = 0 there is no friction force (section 3.3).
      if (g[p] === 0) continue;
      if (norm(add(λτ, cTau, uτ)) > g[p]) {
        // A_τ: slip, with the Robin condition −λ_τ + L u_τ = r (3.8). By default L is modified, as (3.10) with (3.11).
        setSlip(conditions, p, robinAt(λτ, uτ, g[p], cTau, settings));
      } else {
        // I_τ: stick, u_τ = 0 (3.5a).
        setStick(conditions, p);
      }
    }

    // Step 3. Take m multigrid cycles from the last u.
    // Step 4. λ = f − K u at the contact nodes. λ is a nodal force, the paper's scaled multiplier, so D⁻¹ drops out.
    const next = problem.solve(conditions, state, m, settings.coarseRule);
    state = next;

    // Step 5. The error is the relative change in u since g was last updated. Algorithm 2 may stop only for k > k_f.
    const residual = relativeDistance(concatenate(state.displacements), concatenate(atLastUpdate.displacements));
    const isTooEarly = hasCoulomb && k <= kf;
    yield { ...iterateAt(problem, state, conditions), residual, isTooEarly, innerProducts: next.cycles };
  }
}

export const pdas: PrimalMethod = {
  name: 'pdas',
  summary: 'Primal-dual active sets with Robin conditions and multigrid (Hüeber, Stadler and Wohlmuth)',
  law: 'both',
  dimensions: [2, 3],
  floating: true,
  formulation: 'primal',
  settings: [
    'cN',
    'cTau',
    'cNFactor',
    'cTauFactor',
    'modification',
    'complementarity',
    'cycles',
    'coarseRule',
    'boundInterval',
    'linearSolver',
  ],
  maxIterations: 1000,
  iterate,
};
