// Kučera, Motyčková, Markopoulos and Haslinger, section 38.3: the semismooth Newton method (38.7), with u eliminated.
// The slanting function of the projection onto a disc makes its systems unsymmetric.
import { type DualProblem, gradientAt } from '../formulations/dual/dual.js';
import { bicgstabInPlace } from '../linalg/bicgstab.js';
import { add, norm, subtract } from '../linalg/vector.js';
import { projectedIterate } from './steps/minimize-on-face.js';
import { type Iterate, type Method, type MethodSettings, rhoOf } from './method.js';
import { adaptivePrecision, errorAtZero } from './steps/inner-precision.js';

function* iterate(problem: DualProblem, settings: MethodSettings, start?: Float64Array): Generator<Iterate> {
  const { dimension, A, b, Lambda } = problem;
  const { rTol = 0.01, cFact = 0.5, scaled = true } = settings;
  const ρ = rhoOf(problem, settings, 4);
  const precision = adaptivePrecision(rTol, cFact, errorAtZero(problem, ρ));
  const λ = start?.slice() ?? new Float64Array(b.length);
  let current = projectedIterate(problem, λ, ρ);
  yield { ...current, kind: 'start', choices: { rho: ρ } };

  for (;;) {
    // Linearise λ = P_Λ(z) at z = λ − ρ r:   (I − P°(I − ρA)) λ⁺ = P_Λ(z) − P°(z − ρb).
    const z = add(λ, -ρ, gradientAt(problem, λ));
    const P = Lambda.project(z);
    const slant = Lambda.slantAt(z);
    const active = Lambda.activeAt(z, 'closed');
    // The active rows say B u = c times ρ, which puts them on a par with the rest. Without that, BiCGSTAB is far slower.
    const rows = (y: Float64Array): Float64Array => (scaled ? y : y.map((value, j) => (active[j] ? value / ρ : value)));
    const apply = (x: Float64Array): Float64Array => rows(subtract(x, slant(add(x, -ρ, A.apply(x)))));
    const tolerance = precision(current.residual) * norm(rows(subtract(P, slant(add(z, -ρ, b)))));

    const innerProducts = bicgstabInPlace({ size: A.size, apply }, λ, rows(subtract(P, λ)), tolerance);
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
  orthotropy: true,
  formulation: 'dual',
  settings: ['rho', 'rhoFactor', 'rTol', 'cFact', 'scaled'],
  maxIterations: 1000,
  iterate,
};
