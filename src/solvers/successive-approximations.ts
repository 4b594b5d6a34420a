// Coulomb friction as a fixed point, scheme (6) of Motyčková and Kučera: solve with given slip bounds, then g ← F λ_n.
import type { DualProblem } from '../formulations/dual/dual.js';
import { slipBounds } from '../contact/problem.js';
import { relativeDistance } from '../linalg/vector.js';
import { reducedError } from './steps/minimize-on-face.js';
import type { Algorithm, Iterate } from './method.js';

/** An error in the reduced gradient, relative to b, below which rounding may be all there is. */
const ROUNDING = 1e-14;

/** Each Tresca problem is solved until its error has fallen by the factor `reduction`, from the last one's solution. */
export function successiveApproximations(tresca: Algorithm, reduction: number): Algorithm {
  return function* (problem, settings, start): Generator<Iterate, void> {
    let λ = start;
    let g = slipBounds(problem.friction, λ ?? new Float64Array(problem.b.length));
    let change = 1;
    let target = Infinity;

    for (let trescaSolve = 1; ; trescaSolve++) {
      const given: DualProblem = { ...problem, Lambda: problem.Lambda.withBounds(g) };
      let isSolved = false;
      for (const iterate of tresca(given, { ...settings, paperTolerance: undefined }, λ)) {
        const error = reducedError(given, iterate.lambda, iterate.gradient, 1 / problem.sigmaMax);
        λ = iterate.lambda;
        // The targets must fall even where the errors do not, or loose solves could keep up a cycle.
        if (iterate.kind === 'start') target = Math.max(Math.min(reduction * error, target / 2), ROUNDING);
        isSolved = iterate.kind !== 'start' && error <= target;
        if (isSolved) change = relativeDistance(slipBounds(problem.friction, λ), g);
        if (iterate.kind !== 'start' || trescaSolve === 1) yield { ...iterate, residual: change, trescaSolve };
        if (isSolved) break;
      }
      const previous = g;
      g = λ ? slipBounds(problem.friction, λ) : g;
      if (relativeDistance(g, previous) === 0 && (!isSolved || target === ROUNDING)) return;
    }
  };
}
