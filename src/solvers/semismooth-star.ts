// Gfrerer, Outrata and Valdman, section 4: the semismooth* Newton method for the generalised equation (7).
// Its unknowns are the relative displacement x = B u and the normal multiplier μ. Forces are divided by ρ.
import { type DualProblem, gradientAt } from '../formulations/dual/dual.js';
import type { SymmetricMatrix } from '../linalg/dense-symmetric.js';
import { add, indicesWhere, norm, range, scale, subtract } from '../linalg/vector.js';
import { finish } from '../runtime/task.js';
import { type Iterate, type Method, type MethodSettings, rhoOf } from './method.js';

/** The contact force that holds the nodes at x is λ = s − S x. */
interface Condensed extends DualProblem {
  readonly S: SymmetricMatrix;
  readonly s: Float64Array;
  readonly ρ: number;
}

/** A point, with the outcome of the approximation step there. */
interface Point {
  readonly x: Float64Array;
  readonly μ: Float64Array;
  readonly λ: Float64Array;
  /** v̂, in the places of x and in those of μ. */
  readonly v: Float64Array;
  readonly vμ: Float64Array;
  readonly residual: number;
  /** 1 for the components of x that contact or stick prescribes. */
  readonly active: Uint8Array;
}

/** The approximation step: problems (i) to (iii) in closed form. */
function approximate({ dimension: d, S, s, c, Lambda, ρ }: Condensed, x: Float64Array, μ: Float64Array): Point {
  const λ = subtract(s, S.apply(x));
  const v = new Float64Array(x.length);
  const vμ = new Float64Array(μ.length);
  const active = new Uint8Array(x.length);
  Lambda.bounds.forEach((bound, i) => {
    const n = d * i;
    const φ = bound / ρ;
    const slip = Lambda.tangential(x, i);
    const force = scale(1 / ρ, Lambda.tangential(λ, i));
    const w = add(slip, 1, force);
    const sticks = φ > 0 && norm(w) <= φ;
    v.set(sticks ? scale(-1, slip) : add(force, φ && -φ / norm(w), w), n + 1); // (i)
    v[n] = λ[n] / ρ - μ[i]; // (ii)
    vμ[i] = Math.max(x[n] - c[n], -μ[i]); // (iii)
    active.fill(Number(sticks), n + 1, n + d)[n] = Number(x[n] - c[n] > -μ[i]);
  });
  return { x, μ, λ, v, vμ, active, residual: Math.hypot(norm(v), norm(vμ)) };
}

/** The Newton step (9), as (G ∇f + H) Δ = (G + H) v̂. Without μ and the prescribed components it is symmetric. */
function newtonStep(
  { dimension: d, S, Lambda, ρ }: Condensed,
  { x, v, vμ, active }: Point,
): [Float64Array, Float64Array] {
  const Δx = v.map((value, j) => (!active[j] ? 0 : j % d ? value : -vμ[j / d]));
  const side = subtract(scale(ρ, v), S.apply(Δx));
  const free = indicesWhere(x.length, (j) => !active[j]);
  const matrix = S.submatrix(free);
  free.forEach((j, k) => {
    const i = Math.floor(j / d);
    if (j % d === 0) side[j] -= ρ * vμ[i];
    if (j % d !== 1 || d === 2 || Lambda.bounds[i] === 0) return;
    // H = φ/‖d̂‖³ · e eᵀ, where e is d̂ = x + v̂ turned by a right angle.
    const e = [x[j + 1] + v[j + 1], -(x[j] + v[j])];
    const H = (p: number, q: number): number => (Lambda.bounds[i] / norm(e) ** 3) * e[p] * e[q];
    for (const p of [0, 1]) {
      side[j + p] += H(p, 0) * v[j] + H(p, 1) * v[j + 1];
      for (const q of range(p + 1)) matrix.add(k + p, k + q, H(p, q));
    }
  });
  matrix.solveAndRelease(Float64Array.from(free, (j) => side[j])).forEach((value, k) => (Δx[free[k]] = value));
  const SΔx = S.apply(Δx);
  return [Δx, vμ.map((value, i) => (active[d * i] ? v[d * i] - SΔx[d * i] / ρ : value))];
}

const DAMPED_LENGTHS = [1 / 2, 1 / 4, 1 / 8, 1 / 16];

/** The longest damped step that lowers the residual, if any does. */
function firstBetter(along: (t: number) => Point, from: Point): Point | undefined {
  for (const t of DAMPED_LENGTHS) {
    const point = along(t);
    if (point.residual < from.residual) return point;
  }
  return undefined;
}

function* iterate(problem: DualProblem, settings: MethodSettings, start?: Float64Array): Generator<Iterate> {
  const { dimension: d, b, c, sigmaMax } = problem;
  const { scaled = true } = settings;
  const S = finish(problem.condense());
  // Half-way, on a logarithmic scale, between a single node's stiffness and that of the softest motion.
  const typicalFactor = Math.sqrt(S.diagonal().sort()[S.size >> 1] * sigmaMax);
  const ρ = rhoOf(problem, settings, scaled ? typicalFactor : sigmaMax);
  let condensed = { ...problem, S, s: S.apply(add(b, 1, c)), ρ };

  const x0 = start ? subtract(c, gradientAt(problem, start)) : new Float64Array(b.length);
  const μ0 = problem.Lambda.bounds.map((_, i) => (start ? start[d * i] / ρ : 0));
  let point = approximate(condensed, x0, μ0);

  for (let step: Pick<Iterate, 'kind' | 'active'> = { kind: 'start' }; ;) {
    const from = point;
    yield {
      lambda: from.λ,
      gradient: subtract(c, from.x),
      residual: from.residual,
      choices: { rho: condensed.ρ },
      ...step,
    };
    const [Δx, Δμ] = newtonStep(condensed, from);
    const along = (t: number): Point => approximate(condensed, add(from.x, t, Δx), add(from.μ, t, Δμ));
    // Full steps of the scaled method can cycle.
    const full = along(1);
    const damped = scaled && !(full.residual < from.residual) ? firstBetter(along, from) : undefined;
    point = damped ?? full;
    if (scaled && !(point.residual < from.residual)) {
      // No halving helps on a kink of ‖v̂‖. A full step leaves it, and a lower ρ moves it out of the way.
      const lower = Math.max(condensed.ρ / 4, 1 / sigmaMax);
      point = approximate({ ...condensed, ρ: lower }, point.x, scale(condensed.ρ / lower, point.μ));
      condensed = { ...condensed, ρ: lower };
    }
    step = { kind: damped ? 'damped Newton' : 'Newton', active: from.active };
  }
}

export const semismoothStar: Method = {
  name: 'semismooth-star',
  summary: 'Semismooth* Newton on the Schur complement, with dense direct solves (Gfrerer, Outrata and Valdman)',
  law: 'tresca',
  dimensions: [2, 3],
  formulation: 'condensed',
  settings: ['scaled', 'rho', 'rhoFactor'],
  maxIterations: 1000,
  iterate,
};
