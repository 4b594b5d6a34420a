// Whether contact can balance the loads on the bodies that only it holds. If not, a rigid motion proves it: the loads
// do more work on it than contact can take up. This is Farkas's lemma, found by non-negative least squares.
import { leastSquares } from '../../linalg/dense-small.js';
import { addInPlace, block, dot, norm, normalize, range, ratio, scale, subtract } from '../../linalg/vector.js';
import { combine } from '../../mesh/mesh.js';
import { floatingModes } from './floating-bodies.js';
import { semiAxesAt } from '../../formulations/dual/local.js';
import type { ContactProblem } from '../problem.js';

/** A share of the load that is left unbalanced. Anything less is for the solver and its certificate to judge. */
const UNBALANCED = 1e-7;

/** The force on the rim of an ellipse that works hardest along a slip. */
function hardest([a, b]: readonly number[], [p, q = 0]: Float64Array): number[] {
  const reach = Math.hypot(a * p, b * q);
  return [ratio(a * a * p, reach), ratio(b * b * q, reach)];
}

/** Lawson and Hanson's inner loop: the nearest point to `target` in the cone of some rays, from a feasible guess. */
function nearestInCone(
  rays: Float64Array[],
  weights: Float64Array,
  target: Float64Array,
): [Float64Array[], Float64Array] {
  for (;;) {
    const wanted = leastSquares(rays, target);
    const steps = wanted.map((weight, k) => (weight > 0 ? 1 : ratio(weights[k], weights[k] - weight)));
    if (wanted.every((weight) => weight > 0)) return [rays, wanted];
    const first = steps.indexOf(Math.min(...steps));
    if (first < 0) return [[], new Float64Array()];
    weights = addInPlace(weights, steps[first], subtract(wanted, weights)).filter((_, k) => k !== first);
    rays = rays.toSpliced(first, 1);
  }
}

/** A motion that the loads drive and contact cannot stop, by its body and its largest part; if there is one. */
export function escape(problem: ContactProblem): { body: number; name: string } | undefined {
  const { dimension: d, friction } = problem;
  const modes = floatingModes(problem);
  const load = norm(modes.map(({ work }) => work));
  if (load === 0) return undefined;
  // Tresca's forces are bounded. A last coordinate, which must come to 1, makes a cone of them too.
  const target = Float64Array.from([...modes.map(({ work }) => work / load), 1]);
  const coulomb = { ...friction, bound: scale(0, friction.bound) };

  /** The contact forces that work hardest along a motion, as the loads that they balance. */
  function raysAlong(motion: Float64Array): Float64Array[] {
    const jump = combine(motion, [...modes.map(({ BR }) => BR), scale(0, modes[0].BR)]);
    const tresca = new Float64Array(target.length).fill(1, -1);
    const cones = range(friction.bound.length).map((i) => {
      const balances = (force: number[]): number[] => [...modes.map(({ BR }) => dot(block(BR, d, i), force)), 0];
      const slip = block(jump, d, i).subarray(1);
      addInPlace(tresca, 1 / load, balances([0, ...hardest(semiAxesAt(friction, d, i, 0), slip)]));
      return Float64Array.from(balances([1, ...hardest(semiAxesAt(coulomb, d, i, 1), slip)]));
    });
    return [tresca, ...cones].filter((ray) => norm(ray) > 1e-10).map(normalize);
  }

  let rays: Float64Array[] = [];
  let weights: Float64Array = new Float64Array();
  for (let step = 0; step < 300; step++) {
    const rest = rays.length > 0 ? subtract(target, combine(weights, rays)) : target;
    if (!(norm(rest) > UNBALANCED)) return undefined;
    const best = raysAlong(rest).reduce((a, b) => (dot(b, rest) > dot(a, rest) ? b : a));
    // Only forces a million times the load could still help.
    if (dot(best, rest) <= 1e-6 * dot(rest, rest) + 1e-15) {
      const sizes = modes.map((_, m) => Math.abs(rest[m]));
      return modes[sizes.indexOf(Math.max(...sizes))];
    }
    [rays, weights] = nearestInCone([...rays, best], Float64Array.from([...weights, 0]), target);
  }
  return undefined;
}
