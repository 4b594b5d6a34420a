// Newton's linearisation of the friction law at a slipping node, which is the Robin condition  −λ_τ + L u_τ = r.
// S. Hüeber, G. Stadler and B. I. Wohlmuth, "A primal-dual active set algorithm for three-dimensional contact problems
// with Coulomb friction", SIAM J. Sci. Comput. 30 (2008), 572–596, doi:10.1137/060671061, section 3.
//
//   λ, u       the last iterate's friction force and slip
//   g, c       the slip bound, and the weight c_τ
//   z          λ + c u, the trial force
//   e          g / ‖z‖
//   F          a matrix that tends to the projector onto the direction of slip. It is no friction coefficient
//   α          the cosine between λ and z, which tends to 1
//   δ          min(1, ‖λ‖ / g)
//   β          a scaling that keeps L positive definite, and tends to 1
import { invertSmall } from '../../linalg/dense-small.js';
import { add, dot, norm, type Numbers, range, ratio } from '../../linalg/vector.js';
import type { MethodSettings } from '../method.js';

export interface Robin {
  readonly L: number[][];
  readonly r: number[];
  /** How the condition moves with the slip bound, which section 7 needs. */
  readonly v: number[];
  readonly alpha: number;
  readonly beta: number;
}

interface Linearization {
  readonly F: (i: number, j: number) => number;
  readonly β: number;
}

function linearization(λ: Numbers, z: Numbers, g: number, α: number, settings: MethodSettings): Linearization {
  const { modification = 1, complementarity = 'product' } = settings;
  // From the law as a projection (3.14), instead of as the product (3.1).
  if (complementarity === 'projection') return { F: (i, j) => (z[i] * z[j]) / dot(z, z), β: 1 };

  const radius = Math.max(g, norm(λ));
  const δ = norm(λ) / radius;
  switch (modification) {
    case 0: // Newton's own (3.6)
      return { F: (i, j) => (λ[i] * z[j]) / (g * norm(z)), β: 1 };
    case 1: // (3.11): λ is first projected into its disc
      return { F: (i, j) => (λ[i] * z[j]) / (radius * norm(z)), β: α < 0 ? 1 / (1 - α * δ) : 1 };
    case 2: // (3.12): the symmetric part of that
      return { F: (i, j) => (λ[i] * z[j] + z[i] * λ[j]) / (2 * radius * norm(z)), β: 2 / (2 - (α - 1) * δ) };
    case 3: // (3.13): λ stands in for z too
      return { F: (i, j) => (λ[i] * λ[j]) / radius ** 2, β: 1 };
  }
}

/** The node must slip: ‖λ + c u‖ > g > 0. */
export function robinAt(λ: Numbers, u: Numbers, g: number, c: number, settings: MethodSettings): Robin {
  const z = add(λ, c, u);
  const e = g / norm(z);
  const α = ratio(dot(λ, z), norm(λ) * norm(z));
  const { F, β } = linearization(λ, z, g, α, settings);

  const axes = range(z.length);
  const matrix = (entry: (i: number, j: number) => number): number[][] => axes.map((i) => axes.map((j) => entry(i, j)));
  const I = (i: number, j: number): number => Number(i === j);

  // With M = e (I − F), h = e F z and W = (I − β M)⁻¹:  L = c (W − I)  and  r = −W h  (3.10),  and v = W z / ‖z‖  (7.3).
  const h = matrix(F).map((row) => e * dot(row, z));
  const W = invertSmall(matrix((i, j) => I(i, j) - β * e * (I(i, j) - F(i, j))));
  return {
    L: matrix((i, j) => c * (W[i][j] - I(i, j))),
    r: W.map((row) => -dot(row, h)),
    v: W.map((row) => dot(row, z) / norm(z)),
    alpha: α,
    beta: β,
  };
}
