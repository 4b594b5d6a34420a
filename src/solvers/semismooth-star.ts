// The semismooth* Newton method, for Tresca friction as the generalised equation (7), 0 ∈ f(x, μ) + Q(x, μ).
// H. Gfrerer, J. V. Outrata and J. Valdman, "On the solution of contact problems with Tresca friction by the semismooth*
// Newton method", Algorithm 1, as section 4 applies it to contact.
//
//   x          B u: for each node the normal displacement x_ν, and then the slip x_τ. The paper has −x₃ and x₁₂
//   μ          the multiplier of non-penetration at each node, the paper's x₄
//   c          the gaps
//   S, s       the stiffness and the load, condensed onto the contact nodes: the paper's Ã and b̃
//   λ          s − S x, the contact force that holds the nodes at x
//   φ          the slip bound of each node
//   f, Q       the smooth part, (S x − s + μ e_ν, c − x_ν), and the set-valued part: φ ∂‖x_τ‖, and the normal cone to μ ≥ 0
//   G, H       matrices whose rows describe the graph of Q near the point of the approximation step
//   v, vμ      the outcome v̂ of the approximation step, in the places of x and in those of μ. It is 0 at the solution
//   ρ          a stiffness, by which all forces are divided. The paper has ρ = 1
//
// The loop has no stopping test. The driver ends it by the certificate or, under `paperTolerance`, when `residual` is small.
import { type DualProblem, gradientAt } from '../formulations/dual/dual.js';
import type { SymmetricMatrix } from '../linalg/dense-symmetric.js';
import { add, indicesWhere, median, norm, scale, subtract } from '../linalg/vector.js';
import { finish } from '../runtime/task.js';
import { type Iterate, type Method, rhoOf } from './method.js';
import { dampedStep, fullStep, type StepRule } from './steps/line-search.js';

interface Condensed extends DualProblem {
  readonly S: SymmetricMatrix;
  readonly s: Float64Array;
}

/** A point, with the outcome of the approximation step there. */
interface Point {
  readonly x: Float64Array;
  readonly μ: Float64Array;
  readonly ρ: number;
  readonly λ: Float64Array;
  readonly v: Float64Array;
  readonly vμ: Float64Array;
  /** ‖v̂‖ */
  readonly residual: number;
  /** 1 for each component of x that contact or stick prescribes. */
  readonly active: Uint8Array;
}

/** Step 3, the approximation step: three small convex problems at each node, solved in closed form. */
function approximationStep(problem: Condensed, x: Float64Array, μ: Float64Array, ρ: number): Point {
  const { dimension: d, S, s, c, Lambda } = problem;
  const λ = subtract(s, S.apply(x));
  const v = new Float64Array(x.length);
  const vμ = new Float64Array(μ.length);
  const active = new Uint8Array(x.length);

  Lambda.bounds.forEach((bound, i) => {
    const ν = d * i;
    const φ = bound / ρ;
    const xτ = Lambda.tangential(x, i);
    const λτ = scale(1 / ρ, Lambda.tangential(λ, i));

    // Problem (i), friction. With w = x_τ + λ_τ:  v_τ = −x_τ if ‖w‖ ≤ φ (stick),  and else λ_τ − φ w / ‖w‖ (slip).
    const w = add(xτ, 1, λτ);
    const sticks = φ > 0 && norm(w) <= φ;
    if (sticks) v.set(scale(-1, xτ), ν + 1);
    else if (φ > 0) v.set(add(λτ, -φ / norm(w), w), ν + 1);
    else v.set(λτ, ν + 1);
    active.fill(Number(sticks), ν + 1, ν + d);

    // Problem (ii), normal equilibrium:  v_ν = λ_ν − μ.
    v[ν] = λ[ν] / ρ - μ[i];

    // Problem (iii), non-penetration:  v_μ = max(x_ν − c, −μ). The node touches if the first is the larger.
    // The printed problem lacks the gap and the bound μ + v_μ ≥ 0. data/published/gfrerer.md lists this and other errata.
    const penetration = x[ν] - c[ν];
    vμ[i] = Math.max(penetration, -μ[i]);
    active[ν] = Number(penetration > -μ[i]);
  });
  return { x, μ, ρ, λ, v, vμ, active, residual: Math.hypot(norm(v), norm(vμ)) };
}

/** The block of H at a node that slips in 3D:  φ e eᵀ / ‖e‖³,  where e is x_τ + v_τ, the paper's d̂₁₂, turned by a right angle. */
function frictionHessian(φ: number, slip: Float64Array): number[][] {
  const e = [slip[1], -slip[0]];
  const factor = φ / norm(e) ** 3;
  return e.map((ep) => e.map((eq) => factor * ep * eq));
}

/**
 * Step 4, the Newton step (9), reduced to (G ∇f + H) Δ = (G + H) v̂. G is 0 for the prescribed components and 1 for the
 * others. Without the prescribed ones and μ the system is symmetric, with the matrix S + H.
 */
function newtonStep(problem: Condensed, point: Point): { Δx: Float64Array; Δμ: Float64Array } {
  const { dimension: d, S, Lambda } = problem;
  const { x, ρ, v, vμ, active } = point;

  // A node that touches moves onto the obstacle, Δx_ν = −v_μ. One that sticks loses its slip, Δx_τ = v_τ.
  const Δx = new Float64Array(x.length);
  for (const j of indicesWhere(x.length, (j) => active[j] === 1)) Δx[j] = j % d === 0 ? -vμ[j / d] : v[j];

  const free = indicesWhere(x.length, (j) => !active[j]);
  const matrix = S.submatrix(free);
  const rhs = subtract(scale(ρ, v), S.apply(Δx));
  free.forEach((j, row) => {
    const i = Math.floor(j / d);
    // An open node has Δμ = v_μ, which goes to the right-hand side.
    if (j % d === 0) rhs[j] -= ρ * vμ[i];
    // With one tangent the friction force of a slipping node is constant, and H is 0.
    if (d === 3 && j % d === 1 && Lambda.bounds[i] > 0) {
      const H = frictionHessian(Lambda.bounds[i], add(Lambda.tangential(x, i), 1, Lambda.tangential(v, i)));
      matrix.add(row, row, H[0][0]);
      matrix.add(row + 1, row, H[1][0]);
      matrix.add(row + 1, row + 1, H[1][1]);
      rhs[j] += H[0][0] * v[j] + H[0][1] * v[j + 1];
      rhs[j + 1] += H[1][0] * v[j] + H[1][1] * v[j + 1];
    }
  });
  const solved = matrix.solveAndRelease(Float64Array.from(free, (j) => rhs[j]));
  for (const [row, j] of free.entries()) Δx[j] = solved[row];

  // At a node that touches, normal equilibrium gives Δμ = v_ν − (S Δx)_ν.
  const SΔx = S.apply(Δx);
  const Δμ = vμ.map((value, i) => (active[d * i] ? v[d * i] - SΔx[d * i] / ρ : value));
  return { Δx, Δμ };
}

function* semismoothStarSteps(problem: Condensed, ρ: number, take: StepRule, start?: Float64Array): Generator<Iterate> {
  const { dimension: d, c, Lambda } = problem;
  function iterateAt({ λ, x, residual, ρ }: Point): Omit<Iterate, 'kind'> {
    return { lambda: λ, gradient: subtract(c, x), residual, choices: { rho: ρ } };
  }

  // Step 1. Start at 0, or from given forces.
  const x0 = start ? subtract(c, gradientAt(problem, start)) : new Float64Array(c.length);
  const μ0 = Lambda.bounds.map((_, i) => (start ? start[d * i] / ρ : 0));
  let point = approximationStep(problem, x0, μ0, ρ);
  yield { ...iterateAt(point), kind: 'start' };

  for (;;) {
    // Step 4. (x, μ) ← (x, μ) + t (Δx, Δμ), and step 3 at the new point. The paper always takes t = 1, and keeps ρ.
    const from = point;
    const { Δx, Δμ } = newtonStep(problem, from);
    const step = take(from, (t, newρ) => {
      const μ = scale(from.ρ / newρ, add(from.μ, t, Δμ)); // μ is in units of ρ
      return approximationStep(problem, add(from.x, t, Δx), μ, newρ);
    });
    point = step.point;

    // Step 2. The paper stops here if ‖v̂‖ is small.
    yield { ...iterateAt(point), kind: step.kind, active: from.active };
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
  iterate(dual, settings, start) {
    const { b, c, sigmaMax } = dual;
    const S = finish(dual.condense());
    const problem = { ...dual, S, s: S.apply(add(b, 1, c)) };
    const givenRho = rhoOf(dual, settings);
    if (settings.scaled === false) return semismoothStarSteps(problem, givenRho ?? 1, fullStep, start);

    // Ours: ρ is the geometric mean of a node's stiffness and that of the softest motion, 1/σ_max, so that the units do
    // not matter. Full steps can then cycle, and are damped.
    const ρ = givenRho ?? Math.sqrt(median(S.diagonal()) * sigmaMax) / sigmaMax;
    return semismoothStarSteps(problem, ρ, dampedStep(1 / sigmaMax), start);
  },
};
