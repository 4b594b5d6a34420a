// The active sets of Hüeber, Stadler and Wohlmuth, and the linear condition that each node gets from them.
import {
  type Conditions,
  isNeumann,
  noConditions,
  type PrimalProblem,
  type State,
} from '../../formulations/primal/nodal-conditions.js';
import { gapVector } from '../../contact/problem.js';
import { add, block, norm, subtract } from '../../linalg/vector.js';
import type { Iterate, MethodSettings } from '../method.js';
import { robinAt } from './robin-condition.js';

/** λ_n + c_n (u_n − d) at each node. Where it is positive, the node is taken to touch (4.1). */
export function trialForces(
  problem: PrimalProblem,
  { lambda, displacements }: State,
  settings: MethodSettings,
): Float64Array {
  const { dimension: d, gap, nodalStiffness } = problem;
  const w = problem.relative(displacements);
  return gap.map((distance, i) => lambda[d * i] + (settings.cN ?? nodalStiffness) * (w[d * i] - distance));
}

/** The slip bounds of a step. Where `slope` is not 0, the step also linearises g in λ_n: g⁺ = bound + slope · λ_n⁺. */
export interface Bounds {
  readonly g: Float64Array;
  readonly slope?: Float64Array;
}

export function conditionsAt(
  problem: PrimalProblem,
  state: State,
  bounds: Bounds,
  settings: MethodSettings,
): Conditions {
  const { dimension: d, gap, friction } = problem;
  const { cTau = problem.nodalStiffness } = settings;
  const w = problem.relative(state.displacements);
  const conditions = noConditions(w.length, d);
  const { held, L, kappa, r } = conditions;

  trialForces(problem, state, settings).forEach((trial, i) => {
    const n = d * i;
    const g = bounds.g[i];
    const slope = bounds.slope?.[i] ?? 0;
    if (trial > 0) {
      held[n] = 1;
      r[n] = gap[i];
    }
    if (g === 0) return; // section 3.3: no friction force

    const [l, u] = [state.lambda, w].map((x) => block(x, d, i).subarray(1));
    const moving = slope && g - friction.bound[i]; // the part of g that follows λ_n
    const robin = norm(add(l, cTau, u)) > g ? robinAt(l, u, g, cTau, settings) : undefined;
    u.forEach((slip, k) => {
      const t = n + 1 + k;
      // Stick: (3.5a), or (7.2). Slip: (3.8), or (7.3).
      if (!robin) {
        held[t] = 1;
        kappa[t] = (slope * slip) / g;
        r[t] = (moving * slip) / g;
      } else {
        kappa[t] = slope * robin.v[k];
        r[t] = robin.r[k] + moving * robin.v[k];
      }
      if (robin) L.set(robin.L[k], d * t + 1);
    });
  });
  return conditions;
}

/** What a primal method yields. An inexact solve leaves a trace of force on free surfaces, which is not reported. */
export function iterateOf(
  problem: PrimalProblem,
  { lambda, displacements }: State,
  conditions?: Conditions,
): Omit<Iterate, 'residual'> {
  const gradient = subtract(gapVector(problem), problem.relative(displacements));
  if (!conditions) return { lambda, gradient, displacements, kind: 'start' };
  const reported = lambda.map((value, j) => (isNeumann(conditions, j) ? 0 - conditions.r[j] : value));
  return { lambda: reported, gradient, displacements, kind: 'Newton', active: conditions.held };
}
