// Total FETI: the bodies are torn into subdomains, which multipliers glue, support and hold apart. SMALSE-M finds those.
// J. Haslinger, R. Kučera and T. Kozubek, "Convex programming with separable ellipsoidal constraints: application in
// contact problems with orthotropic friction", in Optimization with PDE Constraints, Springer, 2014,
// doi:10.1007/978-3-319-08025-3_7, Remark 3.4.
//
//   λ          all multipliers: those of contact first, and then those of gluing and of the supports
//   Λ(g)       the λ with λ_ν ≥ 0, and λ_τ in its ellipse for the slip bounds g
//   G λ = e    the equilibrium of each subdomain as a whole
//   K⁺         a generalised inverse of the subdomains' singular stiffness matrices
//   R, α       their rigid motions, and the amplitudes of those
//
// For Coulomb's law the successive approximations are inexact: each outer step of SMALSE-M works on Λ(g) with the slip
// bounds g that the normal forces of the step before allow, which is what `problem.LambdaAt(λ)` gives.
import type { TornProblem } from '../formulations/feti/dual.js';
import type { Iterate, MethodSettings, TornMethod } from './method.js';
import { smalseSteps } from './smalse-m.js';

function* iterate(problem: TornProblem, settings: MethodSettings, start?: Float64Array): Generator<Iterate> {
  const zero = new Float64Array(problem.b.length);
  const λ = start ? problem.fromForces(start) : zero;
  yield { ...problem.recover(λ, zero), residual: 1, kind: 'start', choices: { linearSolver: 'KPRGP' } };

  for (const step of smalseSteps(problem, settings, λ)) {
    // Back from the subdomains: u = K⁺(f − Bᵀλ) + R α, and the contact forces alone.
    const recovered = problem.recover(step.lambda, step.gradient);
    yield { ...step, ...recovered, active: step.active?.slice(0, recovered.lambda.length) };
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
