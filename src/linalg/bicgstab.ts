import { add, addInPlace, dot, norm, type Operator, ratio } from './vector.js';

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
  while (norm(r) > tolerance && products < 20 * M.size) {
    const v = M.apply(p);
    const alpha = rho / dot(shadow, v);
    products++;
    if (!Number.isFinite(alpha) || alpha === 0) break;
    addInPlace(x, alpha, p);
    const s = add(r, -alpha, v);
    if (norm(s) <= tolerance) break;

    const t = M.apply(s);
    const omega = ratio(dot(t, s), dot(t, t));
    products++;
    if (omega === 0) break;
    addInPlace(x, omega, s);
    r = add(s, -omega, t);
    const previous = rho;
    rho = dot(shadow, r);
    p = add(r, (rho / previous) * (alpha / omega), add(p, -omega, v));
  }
  return products;
}
