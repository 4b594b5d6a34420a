// Motyčková and Kučera, sections 5 to 7: ActiveSetTresca in its dual form, with conjugate gradients inside.
//   SNM1  ρ = 1, exact inner solves        SNM3  ρ = 1/σ_max, adaptive precision
//   SNM2  ρ = 1, adaptive precision        SNM4  globalised: GIMSSN with one tangent
import { type DualProblem, gradientAt } from '../formulations/dual/dual.js';
import { masked, norm, relativeDistance } from '../linalg/vector.js';
import { faceAt, minimizeOnFace, reducedError } from './steps/minimize-on-face.js';
import { globalized } from './gimssn.js';
import { type Iterate, type Method, type MethodSettings, rhoOf } from './method.js';
import { adaptivePrecision, errorAtZero, exactPrecision } from './steps/inner-precision.js';

function* iterate(problem: DualProblem, settings: MethodSettings, start?: Float64Array): Generator<Iterate> {
  const { variant = 3, rTol = 0.01, cFact = 0.5 } = settings;
  if (variant === 4) return yield* globalized(problem, settings, start, 'open');
  const ρ = rhoOf(problem, settings, variant === 3 ? 1 : problem.sigmaMax);
  // The paper measures the change in λ, which is also 0 when CG merely takes no step. The reduced gradient cannot be
  // deceived so, and steers the precision unless the paper's rule is asked for.
  const asPrinted = settings.paperTolerance !== undefined;
  const α = 1 / problem.sigmaMax;
  const precision =
    variant === 1 ? exactPrecision : adaptivePrecision(rTol, cFact, asPrinted ? 1 : errorAtZero(problem, α));

  let λ = start ?? new Float64Array(problem.b.length);
  let r = gradientAt(problem, λ);
  let err = 1;
  yield { lambda: λ, gradient: r, residual: err, kind: 'start', choices: { rho: ρ } };

  for (;;) {
    // (1) The sets, by Lemma 2.
    const { active, nearest } = faceAt(problem, λ, r, ρ, 'open');

    // (2) Minimise q subject to (25), to a precision relative to the right-hand side b̂ of (23).
    const settled = nearest.map((value, j) => (active[j] ? 0 : value));
    const size = norm(masked(gradientAt(problem, settled), active));
    const tolerance = size * precision(asPrinted ? err : reducedError(problem, λ, r, α));
    const next = minimizeOnFace(problem, active, nearest, { tolerance });

    // (3)
    err = relativeDistance(next.lambda, λ);
    ({ lambda: λ, gradient: r } = next);
    yield { ...next, residual: err, kind: 'Newton', active };
  }
}

export const snm: Method = {
  name: 'snm',
  summary: 'Dual active sets with conjugate gradients: SNM1 to SNM4 (Motyčková and Kučera)',
  law: 'tresca',
  dimensions: [2],
  formulation: 'dual',
  settings: ['variant', 'rho', 'rhoFactor', 'rTol', 'cFact'],
  maxIterations: 4000,
  iterate,
};
