// Haslinger, Kučera and Kozubek, Remark 3.4: SMALSE-M around KPRGP, on the Total FETI problem. One outer loop updates
// both the multipliers μ of G λ = e and Coulomb's slip bounds. The paper only cites SMALSE-M: see docs/methods.md.
import type { TornProblem } from '../formulations/feti/dual.js';
import { add, addInPlace, dot, norm, ratio, subtract } from '../linalg/vector.js';
import { kprgpSteps } from './kprgp.js';
import type { Iterate, MethodSettings, StepCounts, TornMethod } from './method.js';

const β = 2;
/** However well G λ = e holds, an inner solve ends after this gain or this many steps. Its slip bounds are stale by then. */
const ENOUGH_GAIN = 1e-3;
const ENOUGH_STEPS = 500;

/** Runs KPRGP for one step at least, and then until its reduced gradient meets the goal. */
function innerSolve(steps: Generator<Iterate, void>, goal: (λ: Float64Array) => number): Iterate {
  const innerSteps: StepCounts = {};
  const first = steps.next().value as Iterate;
  let last = first;
  let count = 0;
  for (last of steps) {
    innerSteps[last.kind] = (innerSteps[last.kind] ?? 0) + 1;
    if (last.residual <= Math.max(goal(last.lambda), ENOUGH_GAIN * first.residual) || ++count === ENOUGH_STEPS) break;
  }
  return { ...last, innerSteps };
}

function* iterate(problem: TornProblem, settings: MethodSettings, start?: Float64Array): Generator<Iterate> {
  const { F, Q, b, lambda0: λ0, sigmaMax: σ, LambdaAt, recover } = problem;
  const { penalty = 2, boundaryStep, paperTolerance = 0 } = settings;
  const ρ = penalty * σ;
  const size = norm(b) || σ * norm(λ0);
  const η = size / 10;
  const finalPrecision = (paperTolerance * size) / 2;
  const violation = (λ: Float64Array): Float64Array => subtract(Q(λ), λ0);
  /** The Hessian of the augmented Lagrangian, P F P + ρ Q. */
  function apply(x: Float64Array): Float64Array {
    const Qx = Q(x);
    const y = F.apply(subtract(x, Qx));
    return addInPlace(addInPlace(y, -1, Q(y)), ρ, Qx);
  }

  let μ: Float64Array = new Float64Array(b.length);
  let λ = start ? problem.fromForces(start) : μ;
  yield { ...recover(λ, μ), residual: 1, kind: 'start', choices: { linearSolver: 'KPRGP' } };

  for (let [M, lastL] = [σ, -Infinity]; ;) {
    // 1. Minimise the augmented Lagrangian over Λ(g), as exactly as G λ = e holds.
    const side = addInPlace(add(b, ρ, λ0), -1, μ);
    const program = { A: { size: b.length, apply }, b: side, Lambda: LambdaAt(λ), sigmaMax: Math.max(σ, ρ) };
    const goal = (x: Float64Array): number => Math.max(Math.min(M * norm(violation(x)), η), finalPrecision);
    const { lambda, gradient, active, innerSteps } = innerSolve(kprgpSteps(program, { boundaryStep }, λ), goal);
    λ = lambda;

    // 2. Update μ.   3. Ask for more precision if the Lagrangian has not grown enough.
    const v = violation(λ);
    const L = dot(λ, subtract(gradient, side)) / 2 - dot(μ, λ0) + (ρ / 2) * dot(λ0, λ0);
    if (L < lastL + (ρ / 2) * dot(v, v)) M /= β;
    μ = add(μ, ρ, v);
    lastL = L;

    // 4. g ← λ_n. The reduced gradient for the new bounds also shows how far they have moved.
    const reduced = LambdaAt(λ).reducedGradient(λ, gradient, 1 / σ);
    const residual = ratio(Math.max(norm(reduced), σ * norm(v)), size);
    const recovered = recover(λ, gradient);
    yield { ...recovered, residual, kind: 'outer', innerSteps, active: active?.slice(0, recovered.lambda.length) };
  }
}

export const tfeti: TornMethod = {
  name: 'tfeti',
  summary: 'Total FETI, with SMALSE-M around KPRGP (Haslinger, Kučera and Kozubek)',
  law: 'both',
  dimensions: [2, 3],
  orthotropy: true,
  floating: true,
  formulation: 'torn',
  settings: ['subdomainCells', 'penalty', 'boundaryStep', 'circles'],
  maxIterations: 1000,
  iterate,
};
