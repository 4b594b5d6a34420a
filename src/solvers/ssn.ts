// Kučera, Motyčková, Markopoulos and Haslinger, section 38.3: the semismooth Newton method (38.7), with u eliminated.
// The slanting function of the projection onto a disc makes its systems unsymmetric.
import { type DualProblem, gradientAt } from '../contact/dual.js';
import { bicgstabInPlace } from '../linalg/bicgstab.js';
import { add, norm, subtract } from '../linalg/vector.js';
import { projectedIterate } from './face.js';
import { type Iterate, type Method, type MethodSettings, rhoOf } from './method.js';
import { adaptivePrecision, errorAtZero } from './precision.js';

function* iterate(problem: DualProblem, settings: MethodSettings, start?: Float64Array): Generator<Iterate> {
  const { dimension, A, b, Lambda } = problem;
  const { rTol = 0.01, cFact = 0.5 } = settings;
  const ρ = rhoOf(problem, settings, 5);
  const precision = adaptivePrecision(rTol, cFact, errorAtZero(problem, ρ));
  const λ = start?.slice() ?? new Float64Array(b.length);
  let current = projectedIterate(problem, λ, ρ);
  yield { ...current, kind: 'start' };

  for (;;) {
    // Linearise λ = P_Λ(z) at z = λ − ρ r:   (I − P°(I − ρA)) λ⁺ = P_Λ(z) − P°(z − ρb).
    const z = add(λ, -ρ, gradientAt(problem, λ));
    const [P, slant, active] = [Lambda.project(z), Lambda.slantAt(z), Lambda.activeAt(z, 'closed')];
    const jacobian = {
      size: A.size,
      apply: (x: Float64Array): Float64Array => subtract(x, slant(add(x, -ρ, A.apply(x)))),
    };
    const side = subtract(P, slant(add(z, -ρ, b)));

    const innerProducts = bicgstabInPlace(jacobian, λ, subtract(P, λ), precision(current.residual) * norm(side));
    for (let n = 0; n < λ.length; n += dimension) if (!active[n]) λ[n] = 0; // exactly, however loose the inner solve

    current = projectedIterate(problem, λ, ρ);
    yield { ...current, kind: 'Newton', active, innerProducts };
  }
}

export const ssn: Method = {
  name: 'ssn',
  summary: 'Semismooth Newton with BiCGSTAB (Kučera, Motyčková, Markopoulos and Haslinger)',
  law: 'tresca',
  dimensions: [2, 3],
  formulation: 'dual',
  settings: ['rho', 'rhoFactor', 'rTol', 'cFact'],
  maxIterations: 1000,
  iterate,
};
