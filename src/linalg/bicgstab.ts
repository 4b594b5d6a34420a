// BiCGSTAB, the stabilised biconjugate gradient method for unsymmetric systems.
import { add, addInPlace, dot, norm, type Operator, ratio } from './vector.js';

/** Exact arithmetic would end within two products per unknown. After this many, the tolerance is out of reach. */
const MAX_PRODUCTS_PER_UNKNOWN = 20;

/**
 * Improves x, whose residual in an unsymmetric system with matrix M is given, by van der Vorst's BiCGSTAB, until the
 * residual's norm is at most `tolerance`, the method breaks down, or rounding keeps it from getting there.
 * Returns the number of products with M.
 */
export function bicgstabInPlace(M: Operator, x: Float64Array, residual: Float64Array, tolerance: number): number {
  const shadow = residual;
  let r = residual;
  let p = residual;
  let rho = dot(shadow, r);
  let products = 0;
  while (norm(r) > tolerance && products < MAX_PRODUCTS_PER_UNKNOWN * M.size) {
    // The biconjugate gradient step: s = r − α M p is orthogonal to the shadow residual.
    const v = M.apply(p);
    const alpha = rho / dot(shadow, v);
    products++;
    if (!Number.isFinite(alpha) || alpha === 0) break;
    addInPlace(x, alpha, p);
    const s = add(r, -alpha, v);
    if (norm(s) <= tolerance) break;

    // The stabilising step: ω minimises ‖s − ω M s‖.
    const t = M.apply(s);
    const omega = ratio(dot(t, s), dot(t, t));
    products++;
    if (omega === 0) break;
    addInPlace(x, omega, s);
    r = add(s, -omega, t);

    // The next direction: p ← r + β (p − ω M p).
    const previousRho = rho;
    rho = dot(shadow, r);
    const beta = (rho / previousRho) * (alpha / omega);
    p = add(r, beta, add(p, -omega, v));
  }
  return products;
}
