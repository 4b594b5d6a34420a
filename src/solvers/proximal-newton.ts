// Newton's method on the equation of Alart and Curnier, Φ(x) = 0, inside a proximal point loop. Where plain Newton steps
// fail, as they do if H is singular, it solves a run of easier problems, in which a spring ties x to the last solution.
// The combination is ours, and is in none of the five papers. Its parts are from
// P. Alart and A. Curnier, "A mixed formulation for frictional contact problems prone to Newton like solution methods",
// Comput. Methods Appl. Mech. Engrg. 92 (1991), 353–375, and
// R. T. Rockafellar, "Monotone operators and the proximal point algorithm", SIAM J. Control Optim. 14 (1976), 877–898.
//
//   x          the contact forces, and then the rigid motions of the bodies that only contact holds, all without units
//   H x − h    the gaps and the slips with their sign turned, and then the unbalanced loads. H is 1 on the forces' diagonal
//   Π          cuts normal forces off at 0, and projects friction forces into the sets that this leaves
//   ρ          the weight of H x − h against x, row by row: c_n or c_τ over the node's stiffness
//   Φ(x)       x − Π(x − ρ (H x − h))
//   σ, anchor  the proximal problem has σ (x − anchor) added to H x − h, and ρ / (1 + σ) in place of ρ
import { admissible } from '../contact/alart-curnier.js';
import type { LocalProblem } from '../formulations/dual/local.js';
import { type ScaledProblem, scaledByNodes } from '../formulations/dual/nodal-scaling.js';
import { add, median, norm, ratio, scale, subtract } from '../linalg/vector.js';
import { type Iterate, type LocalMethod, type MethodSettings, rhoOf } from './method.js';
import { type Linearized, NewtonSystems } from './steps/newton-system.js';
import { MIN_SIGMA, NewtonProgress } from './steps/proximal-parameter.js';
import { withinReach } from './steps/rigid-step-limit.js';

/** The default c_n and c_τ, as a share of a node's stiffness. With all of it, nodes jump from one slip bound to the other. */
const STIFFNESS_SHARE = 0.2;
/** ρ in the rows of the rigid motions. It only weighs their unbalanced loads in the error. */
const BALANCE_WEIGHT = 0.05;
/** A proximal problem is solved well enough when its residual is so many times smaller than that of the true problem. */
const INNER_GAIN = 5;
/** Below this share of ‖x‖, Φ is the rounding of x. */
const ROUNDING = 1e-16;

interface Point {
  readonly x: Float64Array;
  /** H x − h */
  readonly excess: Float64Array;
}

/** Φ and its derivative at a point, for the proximal problem. With σ = 0 that is the true problem. */
function linearize(problem: ScaledProblem, { x, excess }: Point, ρ: Float64Array, σ = 0, anchor = x): Linearized {
  const weights = scale(1 / (1 + σ), ρ);
  const z = x.map((value, j) => value - weights[j] * (excess[j] + σ * (value - anchor[j])));
  const { forces, slopes } = admissible(problem.dimension, problem.friction, z);
  return { Φ: subtract(x, forces), slopes, weights, σ };
}

/** `c` is c_n or c_τ for each contact force, as a force per length. */
function* proximalNewtonSteps(problem: ScaledProblem, c: Float64Array, start?: Float64Array): Generator<Iterate> {
  const { dimension: d, H, h, stiffnesses } = problem;
  const ρ = h.map((_, j) => (j < c.length ? c[j] / stiffnesses[j] : BALANCE_WEIGHT));
  const cN = median(c.filter((_, j) => j % d === 0));
  const cTau = median(c.filter((_, j) => j % d === 1));
  const size = norm(h.map((value, j) => ρ[j] * value));
  const pointAt = (x: Float64Array): Point => ({ x, excess: subtract(H(x), h) });
  const errorAt = (point: Point): number => norm(linearize(problem, point, ρ).Φ);
  const systems = new NewtonSystems(problem);

  let anchor = pointAt(problem.fromForces(start));
  let σ = MIN_SIGMA;
  yield { ...problem.recover(anchor), residual: ratio(errorAt(anchor), size), kind: 'start', choices: { cN, cTau } };

  // The proximal loop. Each pass tries Newton's method on one proximal problem, from its anchor.
  for (;;) {
    const isPlain = σ === MIN_SIGMA;
    const progress = new NewtonProgress(σ);
    let point = anchor;
    let proximal = linearize(problem, point, ρ, σ);

    for (;;) {
      // Newton step: solve Φ′ Δ = −Φ, and x ← x + Δ. withinReach cuts a rigid motion that nothing holds yet.
      const Δ = systems.solve(proximal, norm(proximal.Φ) / size);
      point = pointAt(add(point.x, 1, withinReach(Δ, problem, point, proximal)));
      proximal = linearize(problem, point, ρ, σ, anchor.x);

      // The error is ‖Φ‖ of the true problem.
      const error = errorAt(point);
      const kind = isPlain ? 'Newton' : 'proximal Newton';
      const choices = { linearSolver: systems.solver };
      yield { ...problem.recover(point), residual: ratio(error, size), kind, choices };
      if (error <= ROUNDING * norm(point.x)) return;

      // The proximal problem's weights are 1 + σ times smaller, which is undone before the two errors are compared.
      const proximalError = norm(proximal.Φ);
      progress.record(proximalError);
      if ((1 + σ) * proximalError <= error / INNER_GAIN) {
        // Success: the solution is the next anchor, and the spring is weakened.
        anchor = point;
        σ = progress.sigmaAfterSuccess();
        break;
      }
      if (progress.hasStalled()) {
        // Failure: start from the same anchor again, with a stiffer spring.
        σ = progress.sigmaAfterFailure();
        break;
      }
    }
  }
}

export const proximalNewton: LocalMethod = {
  name: 'proximal-newton',
  summary: "Newton's method on the function of Alart and Curnier, in a proximal loop where it needs one",
  law: 'both',
  dimensions: [2, 3],
  orthotropy: true,
  floating: true,
  breaksCycles: true,
  formulation: 'local',
  settings: ['rho', 'rhoFactor', 'cN', 'cTau', 'cNFactor', 'cTauFactor'],
  maxIterations: 4000,
  iterate(local: LocalProblem, settings: MethodSettings, start?: Float64Array) {
    const problem = scaledByNodes(local);
    const givenRho = rhoOf(local, settings);
    const c = problem.stiffnesses.map((stiffness, j) => {
      const isNormal = j % problem.dimension === 0;
      const given = isNormal ? settings.cN : settings.cTau;
      const factor = isNormal ? settings.cNFactor : settings.cTauFactor;
      const byDefault = STIFFNESS_SHARE * stiffness;
      return given ?? (factor && factor * byDefault) ?? givenRho ?? byDefault;
    });
    return proximalNewtonSteps(problem, c, start);
  },
};
