// Successive approximations: Coulomb's law as a fixed point of Tresca problems. It extends any Tresca method.
// K. Motyčková and R. Kučera, "Semi-smooth Newton method for solving 2D contact problems with Tresca and Coulomb
// friction", scheme (6).
//
//   λ          the contact forces, of which λ_ν are the normal ones
//   F          the friction coefficient of each node
//   g          the slip bound of each node
import { slipBounds } from '../contact/problem.js';
import { relativeDistance } from '../linalg/vector.js';
import type { Algorithm, Iterate } from './method.js';
import { inexactTresca } from './steps/inexact-tresca.js';

/** The paper solves each Tresca problem. We only lower its error by the factor `reduction`, as its bounds soon change. */
export function successiveApproximations(tresca: Algorithm, reduction: number): Algorithm {
  return function* (problem, settings, start): Generator<Iterate, void> {
    const solveTresca = inexactTresca(tresca, problem, settings, reduction);
    let λ = start;
    let g = slipBounds(problem.friction, λ ?? new Float64Array(problem.b.length));

    for (;;) {
      // λ ← the solution of Tresca's problem with the bounds g, found from the last λ.
      const { lambda, canImprove } = yield* solveTresca(g, λ);
      λ = lambda;

      // g ← Ψ(g) = F λ_ν, plus the given bound at nodes under Tresca's law. The paper stops when g hardly changes.
      const previous = g;
      g = slipBounds(problem.friction, λ);

      // At an exact fixed point, with the Tresca problem solved to rounding, no step is left to take.
      if (relativeDistance(g, previous) === 0 && !canImprove) return;
    }
  };
}
