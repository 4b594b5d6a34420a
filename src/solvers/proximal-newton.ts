// Newton's method on the equation of Alart and Curnier,  x = Π(x − ρ (H x − h)).  Where plain steps fail, as they do
// if H is singular, it solves a run of easier problems, each with  σ (x − anchor)  added to H x − h.
import { type Balanced, balanced } from '../formulations/dual/nodal-scaling.js';
import { admissible, type LocalProblem } from '../formulations/dual/local.js';
import { add, median, norm, ratio, scale, subtract } from '../linalg/vector.js';
import { type Iterate, type LocalMethod, type MethodSettings, rhoOf } from './method.js';
import { type Linearized, NewtonSystems } from './steps/newton-system.js';

/** The default ρ, as a share of a node's stiffness. With all of it, nodes jump from one slip bound to the other. */
const SHARE = 0.05;
/** σ for plain steps, which only keeps the systems regular, and the first σ after they have failed. */
const PLAIN = 1e-13;
const FIRST = 1e-2;

interface Point {
  readonly x: Float64Array;
  /** H x − h */
  readonly excess: Float64Array;
}

function linearize(problem: Balanced, { x, excess }: Point, ρ: Float64Array, σ = 0, anchor = x): Linearized {
  const weights = scale(1 / (1 + σ), ρ);
  const z = x.map((value, j) => value - weights[j] * (excess[j] + σ * (value - anchor[j])));
  const { forces, slopes } = admissible(problem.dimension, problem.friction, z);
  return { Φ: subtract(x, forces), slopes, weights, σ };
}

/** The term in σ takes a part in a rigid motion if it balances more than this share of the unbalanced load. */
const HELD_BY_SIGMA = 1e-4;

/**
 * While all contact nodes of a floating body are open or slip, only σ resists its rigid motion, and a step is 1/σ times
 * too long. The far point would pass for a solution of the eased problem, and the body would drift from there. Such a
 * step is cut to the length `reach`, which is enough to shut any gap or to turn any slip. The first fall of a loaded
 * body is given that length however small its load is.
 */
function withinReach(
  step: Float64Array,
  { Φ, weights, σ }: Linearized,
  nodes: number,
  reach: number,
  isFall: boolean,
): Float64Array {
  const motion = step.subarray(nodes);
  const isUnheld = σ * weights[nodes] * norm(motion) > HELD_BY_SIGMA * norm(Φ.subarray(nodes));
  if (isUnheld && (isFall || norm(motion) > reach)) motion.set(scale(reach / norm(motion), motion));
  return step;
}

function* iterate(local: LocalProblem, settings: MethodSettings, start?: Float64Array): Generator<Iterate> {
  const problem = balanced(local);
  const { dimension: d, H, h, stiffnesses } = problem;
  const both = settings.rho ?? (settings.rhoFactor && rhoOf(local, settings, 1));
  const c = stiffnesses.map((own, j) => (j % d ? settings.cTau : settings.cN) ?? both ?? SHARE * own);
  const ρ = h.map((_, j) => (j < c.length ? c[j] / stiffnesses[j] : SHARE));
  const [cN, cTau] = [0, 1].map((k) => median(c.filter((_, j) => j % d === k)));
  const size = norm(h.map((value, j) => ρ[j] * value));
  const pointAt = (x: Float64Array): Point => ({ x, excess: subtract(H(x), h) });
  const systems = new NewtonSystems(problem);

  const nodes = c.length;
  let anchor = pointAt(problem.fromForces(start));
  yield { ...problem.recover(anchor), residual: ratio(norm(linearize(problem, anchor, ρ).Φ), size), kind: 'start' };
  for (let σ = PLAIN; ;) {
    let point = anchor;
    let near = linearize(problem, anchor, ρ, σ);
    for (let [steps, least, idle] = [1, Infinity, 0]; ; steps++) {
      const step = systems.solve(near, Math.max(1e-7, Math.min(1e-3, norm(near.Φ) / size)));
      const reach = σ > PLAIN ? Infinity : 2 * Math.max(norm(h), norm(point.excess));
      const isFall = σ === PLAIN && norm(point.x) === 0;
      point = pointAt(add(point.x, 1, withinReach(step, near, nodes, reach, isFall)));
      near = linearize(problem, point, ρ, σ, anchor.x);
      const inner = norm(near.Φ);
      const outer = norm(linearize(problem, point, ρ).Φ);
      const kind = σ > PLAIN ? 'proximal Newton' : 'Newton';
      const choices = { linearSolver: systems.solver, cN, cTau };
      yield { ...problem.recover(point), residual: ratio(outer, size), kind, choices };
      if (outer <= 1e-16 * norm(point.x)) return;

      if ((1 + σ) * inner <= outer / 5) {
        // This problem is solved well enough. The quicker that went, the bolder the next.
        anchor = point;
        σ = Math.max(PLAIN, σ / (steps <= 2 ? 5 : steps <= 5 ? 2 : 1));
        break;
      }
      [least, idle] = inner < 0.9 * least ? [inner, 0] : [least, idle + 1];
      if (idle >= (σ > PLAIN ? 5 : 8) || steps >= 30) {
        σ = Math.max(FIRST, 5 * σ);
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
  settings: ['rho', 'rhoFactor', 'cN', 'cTau'],
  maxIterations: 4000,
  iterate,
};
