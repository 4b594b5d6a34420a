// Kučera, Motyčková, Markopoulos and Haslinger, sections 38.3.1 and 38.4: MSSN and its inexact form IMSSN.
// Leaving out the slanting function of the discs (38.9) makes the systems symmetric, and the convergence linear.
import { type DualProblem, gradientAt } from '../formulations/dual/dual.js';
import { norm } from '../linalg/vector.js';
import { faceAt, minimizeOnFace, projectedIterate } from './steps/minimize-on-face.js';
import { type Iterate, type Method, rhoOf } from './method.js';
import { adaptivePrecision, errorAtZero, exactPrecision, type Precision } from './steps/inner-precision.js';

/** Forces overshoot sooner along the flat side of an ellipse than around a disc. */
const defaultRhoFactor = ({ Lambda }: DualProblem): number => (Lambda.axes ? 1.9 : 6);

function* modified(problem: DualProblem, ρ: number, precision: Precision, start?: Float64Array): Generator<Iterate> {
  let λ = start ?? new Float64Array(problem.b.length);
  let r = gradientAt(problem, λ);
  let current = projectedIterate(problem, λ, ρ);
  yield { ...current, kind: 'start', choices: { rho: ρ } };

  for (;;) {
    // Step 2: the sets (38.12), (38.13).
    const { active, projected } = faceAt(problem, λ, r, ρ, 'closed');

    // Step 3: minimise q subject to (38.11).
    const tolerance = precision(current.residual) * norm(problem.b);
    const next = minimizeOnFace(problem, active, projected, { tolerance });
    ({ lambda: λ, gradient: r } = next);

    // Step 4
    current = projectedIterate(problem, λ, ρ);
    yield { ...current, kind: 'Newton', active, innerProducts: next.innerProducts };
  }
}

export const mssn: Method = {
  name: 'mssn',
  summary: 'Symmetrized semismooth Newton, with exact inner solves (Kučera, Motyčková, Markopoulos and Haslinger)',
  law: 'tresca',
  dimensions: [2, 3],
  orthotropy: true,
  formulation: 'dual',
  settings: ['rho', 'rhoFactor'],
  maxIterations: 4000,
  iterate: (problem, settings, start) =>
    modified(problem, rhoOf(problem, settings, defaultRhoFactor(problem)), exactPrecision, start),
};

export const imssn: Method = {
  ...mssn,
  name: 'imssn',
  summary: 'MSSN with adaptive inner precision',
  settings: ['rho', 'rhoFactor', 'rTol', 'cFact'],
  iterate(problem, settings, start) {
    const { rTol = 0.1, cFact = 0.8 } = settings;
    const ρ = rhoOf(problem, settings, defaultRhoFactor(problem));
    return modified(problem, ρ, adaptivePrecision(rTol, cFact, errorAtZero(problem, ρ)), start);
  },
};
