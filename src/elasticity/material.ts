// Isotropic linear elasticity, in space, in plane strain and in plane stress.

export type Plane = 'stress' | 'strain';

/** An isotropic material by its Lamé constants: σ = λ tr(ε) I + 2 μ ε. */
export interface Material {
  readonly lambda: number;
  readonly mu: number;
  /** σ_zz = this · tr(ε) in a plane problem. */
  readonly outOfPlane: number;
}

export function isotropic(young: number, poisson: number, plane?: Plane): Material {
  const mu = young / (2 + 2 * poisson);
  if (plane === 'stress') return { lambda: (young * poisson) / (1 - poisson ** 2), mu, outOfPlane: 0 };
  const lambda = (young * poisson) / ((1 + poisson) * (1 - 2 * poisson));
  return { lambda, mu, outOfPlane: lambda };
}
